"""Proves the conjectures that a goal needs."""
