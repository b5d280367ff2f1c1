"""Your stock: the one place that advises on her records."""
