"""From a result to its paper and its other files."""
