"""Every steady state, and whether it is stable."""
