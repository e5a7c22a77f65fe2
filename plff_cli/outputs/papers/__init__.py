"""The papers as HTML and PDF, with their charts."""
