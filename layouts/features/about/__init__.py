"""About: what a model is, and where it comes from."""
