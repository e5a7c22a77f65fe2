"""Settings, column schemas, results, findings and errors: the types that every layer shares."""
