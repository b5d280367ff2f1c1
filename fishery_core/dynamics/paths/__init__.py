"""How the stocks move from a start: one run, or thousands at once."""
