"""A paper's text as issued, reading a PDF back, and signatures. It knows no run."""
