"""A year's load, built from demand history."""
