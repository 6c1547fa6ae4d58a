"""What users bring, from the files that they write to the `Case` that every method takes."""
