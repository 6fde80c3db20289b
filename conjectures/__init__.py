"""Proposes statements and tests them. It proves nothing."""
