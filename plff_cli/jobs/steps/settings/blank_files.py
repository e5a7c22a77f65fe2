"""The files that `init --for` writes for the calculations other than PLFF."""

from pathlib import Path

from plff_cli.model.columns import Schema
from plff_cli.model.columns import studies as tables

COMMANDS = ("derate", "delivery", "lolp", "fpf")

_FPF = """\
# Settings for plff fpf. Keys are the flags' names, a flag beats a key, and paths are relative to this file.

[year.{year}]
units = "units.csv"                # a row for each unit; leave the outage rate empty for wind
system = "system.csv"              # a row for each half hour of whole months
availability = "availability.csv"  # a row for each unit in each of those half hours
# annual-sum = ...                 # in euro. Give this or pots, and remove the first #
# pots = "pots.csv"
# lolp = "lolp.csv"                # without it, the table is built from the units
# factor = 0.35                    # the value to propose
# current-factor = 0.35            # the value in force
# organisation = "Your organisation"
# reasons = "Why you propose that value, for the conclusion."
# fairness = "Your view, for section 4.3."
# gaming = "Your view, for section 4.4."
# summary = "summary.md"           # Markdown: your own opening
# commentary = "commentary.md"     # Markdown: a section of your own
"""


def blank_files(command: str, year: int | None) -> dict[Path, bytes]:
    """The first file is the one that the command is given."""
    if command == "derate":
        return {Path("derate.csv"): _header(tables.DERATING)}
    if command == "delivery":
        alternatives = [column.or_else for column in tables.DELIVERY.columns]
        return {Path("delivery.csv"): _header(tables.DELIVERY, *alternatives)}
    if command == "lolp":
        return {
            Path("lolp-units.csv"): _header(tables.UNITS, "conventional"),
            Path("lolp-load.csv"): b"timestamp,load_mw\n",
        }
    files = {
        "plff.toml": _FPF.format(year=year).encode(),
        "units.csv": _header(tables.UNITS, "number_of_units"),
        "system.csv": _header(tables.SYSTEM),
        "availability.csv": _header(tables.AVAILABILITY),
        "pots.csv": _header(tables.POTS),
        "lolp.csv": _header(tables.LOLP_TABLE, "output_lolp"),
    }
    return {Path(f"fpf-{year}") / name: content for name, content in files.items()}


def _header(schema: Schema, *without: str) -> bytes:
    return (",".join(column.name for column in schema.columns if column.name not in without) + "\n").encode()
