"""Runs suites of theories through the product and keeps the current figures."""
