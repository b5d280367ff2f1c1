"""What is on screen. Everything here is a pure function of results from the core."""
