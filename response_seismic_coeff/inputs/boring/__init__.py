"""Boring logs in the national XML format, and the strata that they give."""
