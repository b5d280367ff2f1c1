"""Any model, fitted to observed series of its states."""
