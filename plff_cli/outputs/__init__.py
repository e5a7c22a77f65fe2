"""Results as files. Numbers are formatted here and never calculated."""
