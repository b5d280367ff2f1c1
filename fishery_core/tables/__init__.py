"""From the bytes of an office's files to records. Nothing here knows of fitting."""
