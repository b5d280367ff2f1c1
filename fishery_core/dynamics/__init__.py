"""Paths, equilibria and long-run outcomes, for any model."""
