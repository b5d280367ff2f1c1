"""From an office's spreadsheet to a fitted stock: reading tables, fitting, checks and advice."""
