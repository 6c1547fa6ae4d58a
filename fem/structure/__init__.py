"""The structure as members between joints."""
