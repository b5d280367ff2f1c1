"""A scenario's equations, values and start, for other tools."""
