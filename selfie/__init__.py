"""The SeLFiE language, its bundled heuristics and the ranking of inductions."""
