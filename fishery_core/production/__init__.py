"""The surplus-production curve, written once."""
