"""Our soil, members and loads in a user's own OpenSees model."""
