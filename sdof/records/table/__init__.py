"""From lines of text to a table of numbers with its headings, whatever the numbers mean."""
