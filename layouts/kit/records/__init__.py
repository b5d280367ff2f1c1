"""The user's files: the box that takes them, and what was read from them."""
