"""The simple fit by maximum likelihood, which serves the `fit` command alone."""
