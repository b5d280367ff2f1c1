"""A folder for each feature, with its view, figures, words and export."""
