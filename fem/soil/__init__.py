"""Soil curves and the layered site."""
