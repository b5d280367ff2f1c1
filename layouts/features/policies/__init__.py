"""Policies: measures and their risk."""
