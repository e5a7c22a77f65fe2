"""The version of the program, and of what it stores."""

VERSION = "1.1.0"
FORMAT = 1  # of the manifest and the PDF's attachments
JSON_FORMAT = 1  # of the JSON output, which only gains keys
