"""The capacity register. Each table is what its own columns make it, and together they give one list of entries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from plff_cli.inputs.readers.records import Records, to_records
from plff_cli.inputs.readers.register.checks import checked
from plff_cli.inputs.table import Row, Table, cell, cures
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.columns import header_score, is_loss_adjusted, is_worded_as, match_columns, rank
from plff_cli.inputs.table.opening import check_sheets_named, read_tables
from plff_cli.model import limits
from plff_cli.model.columns import Schema
from plff_cli.model.columns.register import AMENDED, AMENDMENTS, ENTRIES, PRIMARY_SIDES, TRADES
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding
from plff_cli.model.method import MethodVersion
from plff_cli.model.places import cited
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.reading import Reading
from plff_cli.model.settings.register import RegisterSettings
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted
from plff_cli.rules.amendments import amended
from plff_cli.rules.entries import Entry, is_of_year, relisted, rows_of

_ADDED = dict.fromkeys(("origin", "counterparty", "file", "sheet", "amended"), pl.String())


@dataclass(frozen=True)
class RegisterRead:
    sources: Sequence[Source]
    tables: list[Records]
    entries: pl.DataFrame  # as amended. A field that nothing gave is null
    filtered: pl.DataFrame | None  # the entries that `--where` left out
    findings: list[Finding]

    @property
    def is_sound(self) -> bool:
        return all(records.sound.all() for records in self.tables)


def read_register(sources: Sequence[Source], settings: Settings | RegisterSettings) -> RegisterRead:
    year, basis, version = settings.year, settings.basis, settings.method_version
    tables = _tables(sources, year, settings.reading, version)
    rows = [_rows(records, records.frame.filter(records.sound)) for records in tables]
    entries: list[Entry] = []
    amendments: list[Entry] = []
    for records, own in zip(tables, rows, strict=True):
        (amendments if records.schema is AMENDMENTS else entries).extend(own)
    listing = [one for one in tables if one.schema is not AMENDMENTS]
    filtered = [row for one in listing for row in _rows(one, one.filtered.filter(pl.col("capacity_mw").is_finite()))]
    if version > 1:
        entries, filtered = (_with_trades_marked(some, tables, entries) for some in (entries, filtered))
    gone = {entry.unit for entry in filtered} - {entry.unit for entry in entries}
    entries, findings = amended(entries, [one for one in amendments if one.unit not in gone], year)
    entries = relisted(_with_units_factors(entries, year), year)

    tables = [checked(records, own, entries, year, basis) for records, own in zip(tables, rows, strict=True)]
    unsound = {_place(one, line) for one in tables for line in one.frame["line"].filter(~one.sound)}
    entries = [entry for entry in entries if entry.place not in unsound]
    types = next(one.frame.schema for one in tables if one.schema.title == ENTRIES.title) | _ADDED

    def frame(some: list[Entry]) -> pl.DataFrame:
        return pl.DataFrame({name: [entry.given(name) for entry in some] for name in types}, types)

    findings = [*(one for records in tables for one in records.findings), *(() if unsound else findings)]
    return RegisterRead(sources, tables, frame(entries), frame(filtered) if version > 1 else None, findings)


def _place(records: Records, line: int) -> str:
    return cited(records.table.file, records.table.sheet, line)


def _rows(records: Records, frame: pl.DataFrame) -> list[Entry]:
    """A trade is two entries. A quantity that is adjusted for losses already has a factor of 1."""
    table = records.table
    frame = frame.with_columns(file=pl.lit(table.file), sheet=pl.lit(table.sheet, pl.String))
    if "capacity_mw" in records.found and is_loss_adjusted(table.header[records.found["capacity_mw"]]):
        frame = frame.with_columns(pl.col("loss_factor").fill_null(1.0))
    if records.schema is TRADES:
        sides = [
            frame.with_columns(cmu=own, counterparty=other, side=pl.lit(side), origin=pl.lit("secondary"))
            for side, own, other in (("sell", "seller", "buyer"), ("buy", "buyer", "seller"))
        ]
        frame = pl.concat(sides).sort("line", maintain_order=True)
    return rows_of(frame.drop_nulls("cmu").fill_nan(None))


def _with_trades_marked(some: list[Entry], tables: list[Records], entries: list[Entry]) -> list[Entry]:
    """An entry with no origin is a trade if it has a side where others have none. "Primary" is no side."""
    primary = {
        _place(one, line)
        for one in tables
        if "side" in one.found
        for line, text in zip(one.cells["line"], as_text(one.cells[cell(one.found["side"])]), strict=True)
        if text.casefold() in PRIMARY_SIDES
    }

    def has_side(entry: Entry) -> bool:
        return entry.side is not None and entry.origin != "primary" and entry.place not in primary

    if all(map(has_side, entries)):
        return some
    return [
        replace(one, origin="secondary", blank=one.blank - {"origin"}) if has_side(one) and not one.origin else one
        for one in some
    ]


def _with_units_factors(entries: list[Entry], year: int) -> list[Entry]:
    """A trade with no loss factor takes its unit's, if that unit's awards for the year all have the same."""
    awards: dict[str, dict[float, Entry]] = defaultdict(dict)
    for entry in entries:
        if not entry.is_trade and is_of_year(entry, year) and entry.given("loss_factor"):
            awards[entry.unit].setdefault(entry.loss_factor, entry)
    return [
        entry.with_field("loss_factor", *next(iter(awards[entry.unit].items())))
        if entry.is_trade and not entry.given("loss_factor") and len(awards[entry.unit]) == 1
        else entry
        for entry in entries
    ]


def _tables(sources: Sequence[Source], year: int, reading: Reading, version: MethodVersion) -> list[Records]:
    """Version 1 of the method knew only tables of entries, and no origin."""
    entries = replace(ENTRIES, year=year)
    tables = [one for at, source in enumerate(sources) for one in _opened(source, entries, reading, is_first=not at)]
    if version == 1:
        tables = [table for table in tables if 2 * table.fit > max(one.fit for one in tables)] or tables
        columns = tuple(one for one in entries.columns if one.name != "origin")
        schemas = [replace(entries, columns=columns)] * len(tables)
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
    check_sheets_named(tables)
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
    raise InputRefused([table.at_header("missing-column", text, f"Pass {listed(flags, 'or')}.")])


def _read(table: Table, schema: Schema, reading: Reading) -> Records:
    records = to_records(table, schema, reading, limits.LIST_ROWS)
    if schema is not AMENDMENTS or records.found.keys() & {"terminated_mw", *AMENDED}:
        return records
    text = f"there is neither a quantity nor anything to amend; it has {table.listed_header()}."
    cure = 'Say what a column is, as in --map "capacity_mw=HEADER" or --map "terminated_mw=HEADER".'
    raise InputRefused([*records.raised, table.at_header("missing-column", text, cure)])
