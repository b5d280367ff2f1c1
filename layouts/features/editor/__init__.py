"""The editor of typed models."""
