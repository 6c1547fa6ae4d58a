"""What the structure carries before the earthquake, and what carries it."""
