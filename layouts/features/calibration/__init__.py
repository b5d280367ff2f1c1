"""Calibrate: a model fitted to observed series of its stocks."""
