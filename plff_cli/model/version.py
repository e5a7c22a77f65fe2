"""The version of the program, and of what it stores."""

VERSION = "1.0.0"
FORMAT = 1  # of the manifest, the PDF's attachments and the JSON output
