"""The 2D model and its results as plain data, whatever solves it."""
