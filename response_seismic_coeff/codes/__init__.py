"""Design rules, a file per code or topic, each with its source. Mechanics are in `fem`."""
