"""Imported once by the process that long jobs are forked from, so that they share what it loads."""

import gc

import scipy.stats  # noqa: F401

import callbacks.streamed  # noqa: F401

gc.freeze()
