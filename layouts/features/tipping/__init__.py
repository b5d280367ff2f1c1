"""Tipping points: how far the edge is."""
