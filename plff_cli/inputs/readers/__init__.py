"""One reader for each table."""
