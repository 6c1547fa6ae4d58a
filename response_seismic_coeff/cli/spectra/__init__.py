"""The parts of `rsc spectrum`."""
