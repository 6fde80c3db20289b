"""The built-in back end, for the functional-programming part of HOL."""
