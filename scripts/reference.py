"""Write what is generated from the code: three pages of the manual, and the types of the public API."""

import os
import sys
from pathlib import Path

os.environ["TYPER_USE_RICH"] = "0"  # plain help, the same at any terminal width

from typer.testing import CliRunner

from plff_cli.cli.app import build_app
from plff_cli.cli.commands import COMMANDS, PUBLIC
from plff_cli.model import limits
from plff_cli.model.codes import CODES
from plff_cli.model.columns import register, series, studies
from plff_cli.model.text import listed

NOTICE = "<!-- Written by `make docs`. Edit the code, not this page. -->"


def mib(size: int) -> str:
    return f"{size // limits.MIB:,} MiB"


LIMITS = {
    "A CSV or Parquet file": mib(limits.FILE_BYTES),
    "Any other table's file": mib(limits.UNSTREAMED_BYTES),
    "The table in a zip or gzip file, unpacked": mib(limits.UNPACKED_BYTES),
    "A sheet of xlsx or xlsb, or all of an ods file, unpacked": mib(limits.UNPACKED_BYTES),
    "An xls file": mib(limits.XLS_BYTES),
    "A workbook's shared texts, unpacked": mib(limits.XLS_BYTES),
    "A workbook's styles, unpacked": mib(limits.PART_BYTES),
    "Sheets": f"{limits.SHEETS}",
    "A JSON file": f"{mib(limits.JSON_BYTES)}, {limits.JSON_VALUES:,} values, {limits.XML_DEPTH} levels deep",
    "A Parquet file": (
        f"{limits.PARQUET_CELLS:,} cells; {limits.SERIES_ROWS:,} rows plus {limits.PARQUET_ROWS_IN_BYTE} for each byte"
    ),
    "The memory to unpack a Parquet file": f"{mib(limits.PARQUET_MEMORY)} plus {limits.PARQUET_RATIO} times its size",
    "A sheet, rows × columns": f"{limits.SHEET_CELLS:,} cells",
    "An XML file": f"{mib(limits.XML_BYTES)}, {limits.XML_DEPTH} levels deep",
    "Columns": f"{limits.COLUMNS:,}",
    "A cell": f"{limits.CELL_CHARACTERS:,} characters",
    "Supplier units or availability": f"{limits.UNIT_ROWS:,} rows",
    "Any other series": f"{limits.SERIES_ROWS:,} rows",
    "A register or other list": f"{limits.LIST_ROWS:,} rows",
    "A fleet": f"{limits.FLEET_UNITS:,} units, {limits.FLEET_MW:,} MW",
    "A fleet whose LOLP table is written as a workbook": f"{limits.WORKBOOK_FLEET_MW:,} MW",
    "Scenarios in one call": f"{limits.SCENARIOS:,}",
    "plff.toml": f"{limits.SETTINGS_BYTES // 1024} KiB",
    "A PDF": f"{mib(limits.PDF_BYTES)}, {limits.PDF_PAGES:,} pages",
    "A PDF's pages and fonts, unpacked": f"{mib(limits.DRAWING_BYTES)} in all",
    "A PDF's attachments, unpacked": f"{mib(limits.ATTACHMENT_BYTES)} in all",
    "A logo": f"{mib(limits.BRANDING_BYTES)}, {limits.LOGO_PIXELS:,} pixels, {limits.SVG_ELEMENTS:,} elements of SVG",
    "A folder of templates": mib(limits.BRANDING_BYTES),
    "A key or a certificate": mib(limits.KEY_BYTES),
    "A Markdown file": f"{limits.MARKDOWN_BYTES // 1024} KiB",
    "A manifest": mib(limits.MANIFEST_BYTES),
    "The text of a Word file, unpacked": mib(limits.WORD_TEXT_BYTES),
}
TABLES = {
    "`--register`": register.REGISTER,
    "`--forecast`, as supplier units": series.SUPPLIER_UNITS,
    "Weekly values, for `diff`, `--compare-with` and `--against`": series.WEEKLY_VALUES,
    "`derate`": studies.DERATING,
    "`delivery`": studies.DELIVERY,
    "`lolp` and `fpf --units`": studies.UNITS,
    "`lolp --load`": studies.LOAD_SERIES,
    "`fpf --system`": studies.SYSTEM,
    "`fpf --availability`": studies.AVAILABILITY,
    "`fpf --lolp`": studies.LOLP_TABLE,
    "`fpf --pots`": studies.POTS,
}


def commands() -> list[str]:
    app = build_app()
    lines = ["# Commands", "", "Settings, exit codes and JSON are in [interface.md](interface.md)."]
    for words in [[], *([name] for name in COMMANDS)]:
        shown = CliRunner().invoke(app, [*words, "--help"], prog_name="plff", terminal_width=116).stdout
        lines += ["", f"## {' '.join(['plff', *words])}", "", "```text", shown.rstrip(), "```"]
    return lines


def findings() -> list[str]:
    lines = ["# Finding codes", ""]
    passing = listed(f"`{name}`" for name, code in sorted(CODES.items()) if code.passes_strict)
    lines += [
        "An error refuses the run. So does a doubt, until a reading flag, `plff confirm` or `--accept` settles it.",
        "In JSON a doubt has the severity `warning`, and `stops` is true until then. With a warning the result is",
        f"right as asked, and only `--strict` refuses it, though it lets {passing} pass. A note is printed with `-v`.",
    ]
    for wanted in ("error", "doubt", "warning", "note"):
        lines += ["", f"## {wanted.title()}s", "", "| Code | Meaning |", "|---|---|"]
        lines += [f"| `{code}` | {meaning} |" for code, (kind, meaning, _) in sorted(CODES.items()) if kind == wanted]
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
    lines += ["", "## Descriptive columns", ""]
    lines += [
        "A column that only describes a row raises no doubt. Its header has a key word of one of these fields, and"
    ]
    lines += [
        "no word but that field's own. An auction is descriptive only where every entry has its year, and a de-rating"
    ]
    lines += ["factor only beside a quantity that is headed as awarded or de-rated.", ""]
    lines += ["| Field | Key words | Other words | In |", "|---|---|---|---|"]
    for field in dict.fromkeys(one for schema in TABLES.values() for one in schema.descriptive):
        titles = ", ".join(schema.title for schema in TABLES.values() if field in schema.descriptive)
        lines.append(f"| {field.name[0].upper()}{field.name[1:]} | {field.keys} | {field.others} | {titles} |")
    lines += ["", "## Limits", "", "| What | At most |", "|---|---|"]
    return lines + [f"| {what} | {limit} |" for what, limit in LIMITS.items()]


def stub() -> list[str]:
    imports = [
        f"from plff_cli.{module} import {name} as {name}" for module, name in sorted((m, n) for n, m in PUBLIC.items())
    ]
    return [
        "# Written by `make docs` from plff_cli/cli/commands.py.",
        *imports,
        "",
        "__version__: str",
    ]


if __name__ == "__main__":
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    pages = {"commands": commands(), "findings": findings(), "columns": tables()}
    files = {f"docs/{name}.md": [NOTICE, *page] for name, page in pages.items()} | {"plff_cli/__init__.pyi": stub()}
    for name, lines in files.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_bytes("\n".join([*lines, ""]).encode())
