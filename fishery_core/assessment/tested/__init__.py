"""The tested method: fishing is a state, and the model admits that it may be wrong. See docs/assessment.md."""
