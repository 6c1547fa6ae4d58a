"""The compiled loops of the plane-sections solver. They import nothing from above."""
