"""Results in sentences and tables, shared by the views and the exports."""
