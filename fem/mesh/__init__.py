"""The 2D mesh: made automatically, or read from Gmsh."""
