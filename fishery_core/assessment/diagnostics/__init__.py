"""The checks that an assessment must pass."""
