"""A light dynamic model: the yielding frame in linear soil, carried along by the ground's 1D response."""
