"""What is said of an assessed stock: its status, the catch and the one green light."""
