from plff_cli.inputs.table import Note

__all__ = ["Note"]
