"""Every setting. Each is declared once, as a field of a class in this package."""
