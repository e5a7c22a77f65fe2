"""A thin adapter for each kind of file: from bytes to sheets of cells, with their lines and marks."""
