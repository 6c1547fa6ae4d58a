"""A member between its joints: its faces, the places where it can yield, its strength and its ductility."""
