"""Charts that several features draw."""
