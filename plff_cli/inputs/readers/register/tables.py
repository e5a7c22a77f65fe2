"""The tables of a register. Each is matched on its own headers, and is what its columns make it."""

from collections.abc import Sequence
from dataclasses import replace

from plff_cli.inputs.readers.records import Records, to_records
from plff_cli.inputs.refusals import which_sheet
from plff_cli.inputs.table import Row, Table, cures
from plff_cli.inputs.table.columns import header_score, match_columns, rank
from plff_cli.inputs.table.likely_columns import is_worded_as
from plff_cli.inputs.table.opening import read_tables
from plff_cli.model import limits
from plff_cli.model.columns import Schema
from plff_cli.model.columns.register import AMENDED, AMENDMENTS, ENTRIES, TRADES
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding
from plff_cli.model.method import MethodVersion
from plff_cli.model.settings.reading import Reading
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted


def register_tables(sources: Sequence[Source], year: int, reading: Reading, version: MethodVersion) -> list[Records]:
    """Version 1 of the method knew only tables of entries, and no origin."""
    entries = replace(ENTRIES, year=year)
    tables = [
        table for at, source in enumerate(sources) for table in _opened(source, entries, reading, is_first=not at)
    ]
    if version == 1:
        tables = [table for table in tables if 2 * table.fit > max(one.fit for one in tables)] or tables
        schemas = [replace(entries, columns=tuple(one for one in entries.columns if one.name != "origin"))] * len(
            tables
        )
    else:
        schemas = [_schema(table, entries, is_alone=len(tables) == 1) for table in tables]
    if all(schema.title != entries.title for schema in schemas):
        schemas[0] = entries  # which is then refused, for the column that it lacks
    return [_read(table, schema, reading) for table, schema in zip(tables, schemas, strict=True)]


def _opened(source: Source, entries: Schema, reading: Reading, *, is_first: bool) -> list[Table]:
    """A sheet of trades is no rival to the first file's entries, unless it is asked for."""
    is_named = bool(reading.for_file(source.name).sheet)
    scores = [header_score(one) for one in ([entries] if is_first and not is_named else [entries, TRADES])]

    def score(row: Row) -> int:
        return max(one(row) for one in scores)

    tables = read_tables(source, score, reading, is_list=True)
    if len(tables) > 1 and not is_named:
        raise which_sheet(
            source.name, "has several sheets that could hold the table.", [one.sheet or "" for one in tables]
        )
    return tables


def _schema(table: Table, entries: Schema, *, is_alone: bool) -> Schema:
    def has(schema: Schema, name: str) -> bool:
        headers = (text for index, text in enumerate(table.header) if index not in table.ignored)
        return table.mapped(name) is not None or any(rank(text, schema[name]) is not None for text in headers)

    if has(TRADES, "seller") and has(TRADES, "buyer") and not has(entries, "cmu"):
        return TRADES
    try:
        found, findings = match_columns(table, entries)
    except InputRefused as refused:
        return AMENDMENTS if any(one.code == "missing-column" for one in refused.findings) else entries
    index = found["capacity_mw"]
    is_named = has(entries, "capacity_mw") or is_worded_as(table.header[index], entries["capacity_mw"])
    if is_alone or is_named or not any(one.code == "column-inferred" for one in findings):
        return entries
    flags = (cures.to_map(table, index, name) for name in ("capacity_mw", "terminated_mw", "loss_factor"))
    text = f"{quoted(table.label(index))} could hold awards, or amend them."
    raise InputRefused([_header_fault(table, text, f"Pass {listed(flags, 'or')}.")])


def _read(table: Table, schema: Schema, reading: Reading) -> Records:
    records = to_records(table, schema, reading, limits.LIST_ROWS)
    if schema is not AMENDMENTS or records.found.keys() & {"terminated_mw", *AMENDED}:
        return records
    text = f"there is neither a quantity nor anything to amend; it has {table.listed_header()}."
    cure = 'Say what a column is, as in --map "capacity_mw=HEADER" or --map "terminated_mw=HEADER".'
    raise InputRefused([*records.remarks, _header_fault(table, text, cure)])


def _header_fault(table: Table, text: str, cure: str) -> Finding:
    return table.places.at_lines("missing-column", [table.header_line or 1], text, cure)
