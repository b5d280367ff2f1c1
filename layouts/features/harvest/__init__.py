"""Harvest: what should be caught."""
