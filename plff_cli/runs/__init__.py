"""The run folder: its manifest, publishing it whole, and reading it or its PDF back."""
