"""Finished runs: finding them, opening them, and what the record says of them."""
