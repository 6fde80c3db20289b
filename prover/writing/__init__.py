"""Puts proofs back into the user's files."""
