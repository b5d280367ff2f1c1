"""How the stable states change with the parameters, and with the start."""
