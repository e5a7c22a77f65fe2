"""One reader for each table other than the load."""
