"""What a solver records, and the one `Result` that every method makes of it."""
