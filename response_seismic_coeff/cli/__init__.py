"""The `rsc` command, and what its sub-commands share."""
