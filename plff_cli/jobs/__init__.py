"""One module for each job: settle the settings, read, check, calculate, publish."""
