"""A process for each user that keeps Isabelle running between commands."""
