"""Turns what the methods did into a certificate. Nothing here is trusted: a fault can only make the checker refuse."""
