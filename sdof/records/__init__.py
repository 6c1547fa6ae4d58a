"""Readers of strong-motion records, one file a format."""
