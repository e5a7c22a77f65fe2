"""The capacity register. Each table is what its own columns make it, and together they give one list of entries.

The checks that need a table's own cells and headers are here, and the others are among the rules.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from plff_cli.inputs.readers.records import Records, to_records
from plff_cli.inputs.table import Table, cell, cures
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.columns import header_score, is_loss_adjusted, is_worded_as, match_columns, rank, year_named
from plff_cli.inputs.table.opening import check_sheets_named, read_tables
from plff_cli.inputs.unread.listing import Scope
from plff_cli.model import limits
from plff_cli.model.columns import Schema
from plff_cli.model.columns.register import AMENDED, AMENDMENTS, DATES, ENTRIES, PRIMARY_SIDES, TRADES
from plff_cli.model.findings import Finding, InputRefused, cited
from plff_cli.model.method import Basis, MethodVersion
from plff_cli.model.settings.plff import RegisterSettings, Settings
from plff_cli.model.settings.reading import Reading, folded
from plff_cli.model.source import Source
from plff_cli.model.text import day, listed, quoted, year_label
from plff_cli.rules import entries as rules
from plff_cli.rules.amendments import amended
from plff_cli.rules.entries import Entry, Fault, counted_days, exclusion, is_of_year, remaining, settled_on, units_of
from plff_cli.rules.register_checks import is_possible, needs_date, repeats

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
    entries = rules.relisted(_with_units_factors(entries, year), year)

    tables = [_checked(records, own, entries, year, basis) for records, own in zip(tables, rows, strict=True)]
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
    return rules.rows_of(frame.drop_nulls("cmu").fill_nan(None))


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
    tables = read_tables(source, lambda row: max(score(row) for score in scores), reading, is_list=True)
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


def _checked(records: Records, rows: list[Entry], entries: list[Entry], year: int, basis: Basis) -> Records:
    """`rows` are the table's own. A date such as TBC is a fault only where it could change a verdict."""
    is_amending = records.schema is AMENDMENTS
    made = rules.grouped(entries, lambda entry: entry.unit if is_amending else entry.place)

    def bears_on(row: Entry, name: str) -> list[Entry]:
        """The entries whose verdict may hang on this cell."""
        value, own = getattr(row, name), made[row.unit if is_amending else row.place]
        own = [one for one in own if getattr(one, name) == value or (is_amending and not value)]
        return [one for one in own if needs_date(one.without(name), name, year, basis)]

    for name, lines in records.waiting.items():
        records = records.refuse_waiting(name, {row.line for row in rows if row.line in lines and bears_on(row, name)})
    for name in (name for name in DATES if name in records.found):
        records = _with_dates_doubted(records, rows, name, bears_on)
    others = tuple(one for one in records.raised if one.code != "date-order")
    if others != records.raised and not any(_turns(one, year, basis) for one in entries):
        records = replace(records, raised=others)
    own = [entry for entry in entries if entry.table == (records.table.file, records.table.sheet)]
    records = _with_headers_checked(records, own, year)
    if is_amending:  # any of its rows may bear on C
        is_dated = not records.frame["capacity_year"].has_nulls()
        scope = Scope(mw=dict.fromkeys(records.frame["line"]), year=year, is_dated=is_dated, is_whole=False)
        return replace(_with_blanks_doubted(records, rows), scope=scope)
    scope = _scope(own, year, basis, is_whole=len(own) == len(entries))
    return replace(_with_repeats_doubted(records, repeats(entries, year, basis)), scope=scope)


def _with_repeats_doubted(records: Records, twins: dict[Entry, Entry]) -> Records:
    """The cure names the cells that tell the rows apart, if any do."""
    table = records.table
    if not (own := {one.line: one for one in twins if one.table == (table.file, table.sheet)}):
        return records
    lines, first = records.cells["line"], own[min(own)]
    label = records.found[records.schema.label]
    columns = [at for at in range(len(table.header)) if at not in records.found.values()]
    texts = {at: as_text(records.cells[cell(at)]) for at in (label, *columns)}
    later = {at: sorted(set(cells.filter(lines.is_in(own)))) for at, cells in texts.items()}
    matched = {at: Counter(map(folded, cells)) for at, cells in texts.items()}  # as --where compares them
    apart = [at for at in texts if all(later[at]) and sum(matched[at][folded(one)] for one in later[at]) == len(own)]
    keys = records.frame.select("cmu", "capacity_year")
    telling = [at for at in columns if all(later[at]) and keys.with_columns(texts[at]).is_unique().all()]
    leave = f"pass {cures.to_leave_out(table, apart[0], later[apart[0]])}" if apart and len(own) < 6 else "remove it"
    tell = f"pass {cures.to_map(table, telling[0], 'entry')}" if telling else "number them in a column named entry"
    text = f"the entry seems to repeat or revise that of {twins[first].place}, and counts all the same."
    cure = f"If this one does not stand, {leave}. If both do, {tell}."
    return records.flagging("repeated-row", sorted(own), text, cure, subject=units_of(list(own.values())))


def _with_dates_doubted(
    records: Records, rows: list[Entry], name: str, bears_on: Callable[[Entry, str], list[Entry]]
) -> Records:
    dated = [(row, value) for row in rows if (value := getattr(row, name))]
    unlikely = [(row, value) for row, value in dated if not is_possible(value, name, is_new=True)]
    odd = [row for row, at in unlikely if any(not is_possible(at, name, e.type == "new") for e in bears_on(row, name))]
    if not odd:
        return records
    index = records.found[name]
    said = as_text(records.cells[cell(index)]).filter(records.cells["line"] == odd[0].line)[0]
    text = f"{quoted(records.table.label(index))} is {day(getattr(odd[0], name))}, which cannot be such a date."
    cure = f"Correct it. If it stands for an empty cell, pass {cures.flag('--means', f'{said}=')}."
    lines = sorted({row.line for row in odd})
    return records.flagging("impossible-date", lines, text, cure, subject=f"{name} of {units_of(odd)}")


def _turns(entry: Entry, year: int, basis: Basis) -> bool:
    """Whether an entry would count otherwise if its dates were read with day and month the other way round."""

    def outcome(one: Entry) -> object:
        if exclusion(one, year, basis):
            return None
        first, last = counted_days(one, year, basis)
        ends = one.termination_date if one.termination_date and first < one.termination_date <= last else None
        return first, last, ends, remaining(one, settled_on(year, basis, first))

    other = entry
    for name in DATES:
        if (value := getattr(entry, name)) and value.day <= 12:
            other = replace(other, **{name: date(value.year, value.day, value.month)})  # type: ignore[arg-type]
    return outcome(other) != outcome(entry)


def _with_blanks_doubted(records: Records, rows: list[Entry]) -> Records:
    """In a list of terminations, a row that gives neither a quantity nor a date may mean the whole award."""
    endings = ("terminated_mw", "termination_date", "status")
    blank = [row for row in rows if all(row.given(name) is None for name in endings)]
    if "terminated_mw" not in records.found or 2 * len(blank) > len(rows):
        return records
    text = "the row terminates nothing, where most rows do."
    fault = Fault("blank-cell", blank, text, "Give its quantity, or 0.", "terminated_mw")
    return records.adding(*rules.reported([fault]))


def _with_headers_checked(records: Records, own: list[Entry], year: int) -> Records:
    table, line = records.table, [records.table.header_line or 1]
    headers = {name: table.header[at] for name, at in records.found.items() if name in ("capacity_mw", "loss_factor")}
    for name, header in headers.items():
        is_for_all_rows = name == "loss_factor" or "capacity_year" not in records.found
        if is_for_all_rows and (named := year_named(header)) and named != year:
            text = f"{quoted(header)} is the column for {year_label(named)}, but was read for {year_label(year)}."
            records = records.flagging("rival-title", line, text, "Check --year and --map.", subject=header)
    if is_loss_adjusted(headers.get("capacity_mw", "")) and any(entry.loss_factor != 1 for entry in own):
        text = f"{quoted(headers['capacity_mw'])} is already loss-adjusted, and the loss factors would adjust it again."
        at = records.found.get("loss_factor")
        cure = "Leave their table out." if at is None else f"Pass {cures.to_ignore(table, at)}."
        records = records.flagging("suspect-column", line, text, cure)
    return records


def _scope(own: list[Entry], year: int, basis: Basis, *, is_whole: bool) -> Scope:
    """Which of a table's rows bear on the year's C, for the inventory."""
    verdicts = [(one, exclusion(one, year, basis)) for one in own]
    counted = [(one, settled_on(year, basis, counted_days(one, year, basis)[0])) for one, out in verdicts if not out]
    counted.reverse()  # of a row's several parts, the first stands for it
    mw = {one.line: float(rules.quantity(one, settled)) for one, settled in counted}
    awarded = {one.line: one.capacity_mw for one, _ in counted}
    adjusted = {one.line: one.capacity_mw * one.loss_factor for one, _ in counted}
    worked = (mw, awarded, adjusted, {one.line: float(remaining(one, settled)) for one, settled in counted})
    held = frozenset(one.line for one, out in verdicts if out and out.verdict != "outside-year")
    is_dated = all(one.capacity_year or one.start_date or one.end_date for one, _ in counted)
    return Scope(mw=mw, held=held, year=year, is_dated=is_dated, is_whole=is_whole, worked=worked)
