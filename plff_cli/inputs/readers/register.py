"""The capacity register."""

import re

import polars as pl

from plff_cli.inputs.table import cell, cures, header_words
from plff_cli.inputs.table.cells import as_text
from plff_cli.inputs.table.numbers import MISSING
from plff_cli.inputs.table.records import Records, read_records
from plff_cli.inputs.table.subtotals import check_unique, without_subtotals
from plff_cli.inputs.time import dates
from plff_cli.model.columns.register import REGISTER
from plff_cli.model.method import Basis
from plff_cli.model.settings.plff import Settings
from plff_cli.model.settings.register import RegisterSettings
from plff_cli.model.source import Source
from plff_cli.model.text import first_few, quoted
from plff_cli.rules.entries import entries_of
from plff_cli.rules.register_checks import needs_date

_FIRST_YEAR = pl.coalesce("capacity_year", pl.col("start_date").dt.offset_by("-9mo").dt.year())
_YEAR = re.compile(r"(?<![\d/-])(?:20)?(\d\d)[/-](?:20)?(\d\d)(?![\d/-])")
_ENDED = r"(?i)^(terminated|withdrawn|cancelled|expired|inactive)$"
# Words in the header of a column that was not understood, and the column that would have to say the same.
_TELLTALES = {"^commission|[^e]commission": "commissioning_date", "longstop": "long_stop_date"}
_CLERICAL = re.compile("updated|modified|created|published|auction|signed")


def read_register(source: Source, settings: Settings | RegisterSettings) -> Records:
    year, basis = settings.year, settings.basis
    records = without_subtotals(read_records(source, REGISTER, settings), "cmu", "capacity_mw")
    check_unique(records, ["cmu", "entry"], "Remove one, or give it its own entry.", [_FIRST_YEAR, pl.col("side")])
    records = _with_needed_dates(records, year, basis)
    _check_rows(records)
    _check_spare_columns(records)
    return records


def _with_needed_dates(records: Records, year: int, basis: Basis) -> Records:
    """A date such as TBC is a fault only where it could change the entry's verdict."""
    if not any(records.waiting.values()):
        return records
    entries = entries_of(records.frame.filter(records.sound), year)
    for name in records.waiting:
        records = records.refuse_waiting(name, {one.line for one in entries if needs_date(one, name, year, basis)})
    return records


def _check_rows(records: Records) -> None:
    award, terminated = pl.col("capacity_mw"), pl.col("terminated_mw")
    records.refuse_rows(
        (award >= 0) & (terminated > award),
        "terminated_mw, {terminated_mw:g}, is more than the award of {capacity_mw:g} MW.",
        "Correct one of them.",
    )
    records.refuse_rows(
        ((award < 0) | (pl.col("side") == "sell")) & (terminated > 0),
        "terminated_mw is {terminated_mw:g}, on the selling side of a trade ({capacity_mw:g} MW).",
        "Give what remains in capacity_mw, or set status to terminated.",
    )
    records.refuse_rows(
        pl.col("end_date") < pl.col("start_date"),
        "the entry's last day, {end_date}, is before its first, {start_date}.",
        "Correct the dates, or pass --date-order.",
    )
    has_no_year = pl.all_horizontal(pl.col("capacity_year", "start_date", "end_date").is_null())
    records.refuse_rows(
        has_no_year & (pl.col("capacity_year").drop_nulls().n_unique() > 1),
        "the entry has no Capacity Year, in a register of several.",
        "Give it on every row.",
    )
    header = records.table.header[records.found["capacity_mw"]]
    if re.search("qclf|lossadj", header_words.name(header).key) and (records.frame["loss_factor"] != 1).any():
        text = f"{quoted(header)} is already loss-adjusted, and the loss factors would adjust it again."
        cure = f"Pass {cures.to_ignore(records.table, records.found['loss_factor'])}."
        records.table.faults.add("suspect-column", [records.table.header_line or 1], text, cure)


def _check_spare_columns(records: Records) -> None:
    """Ignoring a column could count capacity that should not count. Where that is likely it is an error."""
    table = records.table
    for index in (index for index in range(len(table.header)) if index not in records.found.values()):
        cells, key = as_text(records.cells[cell(index)]), header_words.name(table.header[index]).key
        texts = [text for text in cells.unique().sort() if text.lower() not in MISSING]
        line, column = [table.header_line or 1], f"the column {quoted(table.label(index))} is not understood"
        if suspicion := _suspicion(records, cells, texts, key):
            cure = f"Give that in a column named {suspicion[1]}, or remove this one if it does not matter."
            table.faults.add("suspect-column", line, f"{column}, and {suspicion[0]}.", cure)
        elif (any(map(dates.is_date, texts)) and not _CLERICAL.search(key)) or (
            texts and re.search("status|active", key)
        ):
            cure = "If it says when or whether entries count, give it one of the register's own names."
            table.faults.add("unread-column", line, f"{column}, so its dates or statuses had no effect.", cure)


def _suspicion(records: Records, cells: pl.Series, texts: list[str], key: str) -> tuple[str, str] | None:
    """What an unread column seems to say, and the column that should say it."""
    found, frame = records.found, records.frame
    years = {f"{a}/{b}" for text in texts for a, b in _YEAR.findall(text) if int(b) == int(a) + 1}
    if len(years) > 1 and not found.keys() & {"capacity_year", "start_date", "end_date"}:
        return f"holds several capacity years ({first_few(sorted(years))})", "capacity_year"
    is_said = cells.is_in([text for text in texts if text.lower() not in ("no", "n", "false", "0")])
    is_ended = cells.str.contains(_ENDED) | (is_said & ("terminat" in key))
    if (is_ended & (frame["status"] != "terminated") & (frame["terminated_mw"] == 0)).any():
        return "marks as ended some entries that would count", "status"
    hints = [name for words, name in _TELLTALES.items() if re.search(words, key) and name not in found]
    return ("looks as if it bears on which capacity counts", hints[0]) if texts and hints else None
