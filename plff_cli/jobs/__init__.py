"""One module for each command: merge the settings, read, check, calculate, publish."""
