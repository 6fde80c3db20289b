"""The Python process of a run, and the others that share its work."""
