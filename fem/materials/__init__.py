"""The laws of soil and of bending, as data. Each solver has its own way to follow them."""
