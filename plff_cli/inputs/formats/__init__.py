"""A thin adapter for each kind of file: bytes in, and sheets of cells out."""
