"""The command line: flags in, one job called, its result printed."""
