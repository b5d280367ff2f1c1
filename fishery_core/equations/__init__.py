"""What a model is: its declaration, its rates, and what is derived and compiled from them."""
