"""Runs definitions as Python code, to test statements. It serves both back ends and lemma discovery."""
