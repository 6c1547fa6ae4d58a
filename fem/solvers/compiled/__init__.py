"""Our own dynamic solver: assembly in numpy, and a march in numba. docs/solver.md describes it."""
