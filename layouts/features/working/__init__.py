"""The working behind a stability badge."""
