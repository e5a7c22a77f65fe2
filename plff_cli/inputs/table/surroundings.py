from plff_cli.inputs.table import Note, OtherSheet

__all__ = ["Note", "OtherSheet"]
