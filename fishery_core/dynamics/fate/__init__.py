"""Where a start ends in the long run."""
