"""The light model's compiled loops."""
