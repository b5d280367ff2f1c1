"""Elements, ids and the theme, and what several features use."""
