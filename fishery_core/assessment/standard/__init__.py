"""The standard method: a state-space production model that takes catches as exact."""
