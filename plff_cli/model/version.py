"""The version of the program, and of what it stores."""

VERSION = "2.0.0"
FORMAT = 3  # of the manifest, and of what a PDF carries
JSON_FORMAT = 1  # of the JSON output, which only gains keys
