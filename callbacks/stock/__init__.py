"""The page Your stock. Files are read once, and their records go into the address, from which all else follows."""
