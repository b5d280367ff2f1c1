"""The one gate for input: files, links, policies and uncertainty."""
