"""The verdict and the Overview."""
