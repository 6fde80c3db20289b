"""From theory files to results: the back end, each theory, each goal."""
