"""The compiled loops: a file each for a law, an element, the solve and the march. A lane is one element."""
