"""The Bayesian state-space production model, and how its posterior is drawn. See docs/methods.md."""
