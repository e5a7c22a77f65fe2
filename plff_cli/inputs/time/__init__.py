"""From date text to a clock time, then to an instant and its period."""
