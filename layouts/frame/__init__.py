"""The page around the views, and the pieces that every view is made of."""
