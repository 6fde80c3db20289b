"""The back end that drives a real Isabelle."""
