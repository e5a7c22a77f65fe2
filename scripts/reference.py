"""Write the pages of the manual that come from the code: commands, finding codes, and columns with limits."""

import os
import sys
from pathlib import Path

os.environ["TYPER_USE_RICH"] = "0"  # plain help, the same at any terminal width

from typer.testing import CliRunner

from plff_cli.cli.app import build_app
from plff_cli.model import columns, limits
from plff_cli.model.findings import CODES

NOTICE = "<!-- Written by `make docs`. Edit the code, not this page. -->"
TABLES = {
    "`--register`": columns.REGISTER,
    "`--forecast`, as supplier units": columns.SUPPLIER_UNITS,
    "Weekly values, for `diff`, `--compare-with` and `--against`": columns.WEEKLY_VALUES,
    "`derate`": columns.DERATING,
    "`delivery`": columns.DELIVERY,
    "`lolp` and `fpf --units`": columns.UNITS,
    "`lolp --load`": columns.LOAD_SERIES,
    "`fpf --system`": columns.SYSTEM,
    "`fpf --availability`": columns.AVAILABILITY,
    "`fpf --lolp`": columns.LOLP_TABLE,
    "`fpf --pots`": columns.POTS,
}
LIMITS = {
    "A file": f"{limits.FILE_BYTES // limits.MIB:,} MiB",
    "A workbook, unpacked": f"{limits.UNPACKED_BYTES // limits.MIB} MiB",
    "A sheet, rows × columns": f"{limits.SHEET_CELLS:,} cells",
    "An XML file": f"{limits.XML_BYTES // limits.MIB} MiB, {limits.XML_DEPTH} levels deep",
    "Columns": f"{limits.COLUMNS:,}",
    "A cell": f"{limits.CELL_CHARACTERS:,} characters",
    "Supplier units or availability": f"{limits.UNIT_ROWS:,} rows",
    "Any other series": f"{limits.SERIES_ROWS:,} rows",
    "A register or other list": f"{limits.LIST_ROWS:,} rows",
    "A fleet": f"{limits.FLEET_UNITS:,} units, {limits.FLEET_MW:,} MW",
}


def commands() -> list[str]:
    app = build_app()
    lines = ["# Commands", "", "Settings, exit codes and JSON are in [interface.md](interface.md)."]
    for words in [[], *([one.callback.__name__] for one in app.registered_commands if one.callback)]:
        shown = CliRunner().invoke(app, [*words, "--help"], prog_name="plff", terminal_width=116).stdout
        lines += ["", f"## {' '.join(['plff', *words])}", "", "```text", shown.rstrip(), "```"]
    return lines


def findings() -> list[str]:
    lines = ["# Finding codes", ""]
    lines += [
        "An error refuses the run. A warning is printed in the paper, and under `--strict` refuses the run unless"
    ]
    lines += ["`--accept CODE` names it. A note only informs. `claim-differs` and `no-credit` are results of `derate`"]
    lines += ["and `delivery`, not faults of their inputs, so `--strict` lets them pass."]
    for wanted in ("error", "warning", "note"):
        lines += ["", f"## {wanted.title()}s", "", "| Code | Meaning |", "|---|---|"]
        lines += [
            f"| `{code}` | {meaning} |" for code, (severity, meaning) in sorted(CODES.items()) if severity == wanted
        ]
    return lines


def tables() -> list[str]:
    lines = ["# Columns and limits", "", "Case, spacing, order and a unit in brackets do not matter in a header."]
    lines += ["Any `timestamp` may instead be a date beside a time or a settlement period."]
    for title, schema in TABLES.items():
        lines += ["", f"## {title}", "", "| Column | Needed | Meaning | Also known as |", "|---|---|---|---|"]
        for column in schema.columns:
            needed = "yes" if column.needed else "no" if column.default is None else f"default {column.default}"
            meaning = column.meaning + (f"; {column.low:g} to {column.high:g}" if column.kind == "fraction" else "")
            synonyms = "datetime, start time and the like" if column.kind == "clock" else column.synonyms
            lines.append(f"| `{column.name}` | {needed} | {meaning} | {synonyms} |")
    lines += ["", "## Limits", "", "| What | At most |", "|---|---|"]
    return lines + [f"| {what} | {limit} |" for what, limit in LIMITS.items()]


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent / "docs"
    for name, page in {"commands": commands(), "findings": findings(), "columns": tables()}.items():
        (folder / f"{name}.md").write_bytes("\n".join([NOTICE, *page, ""]).encode())
