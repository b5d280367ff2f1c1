"""Reads the address, calls the core, and hands the result to a layout.

`registry` lists what the page can ask for, and `routes` connects that to the server.
"""

from callbacks.registry import COMMANDS, PANELS

__all__ = ["COMMANDS", "PANELS"]
