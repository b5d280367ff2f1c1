"""From tables to roles, and to a value for each year."""
