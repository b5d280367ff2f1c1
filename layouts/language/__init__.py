"""Messages, numbers and the catalogue."""
