"""`--where` and `--means`, which are applied to a table's rows before any reader sees them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

import polars as pl

from plff_cli.inputs.cells.numbers import MISSING
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HEAD_ROWS, Table, cell, sample_of
from plff_cli.model.settings.reading import field_key, folded
from plff_cli.model.text import did_you_mean, first_few, quoted

_VALUES_SHOWN = 12


class _Condition(NamedTuple):
    column: int
    header: str  # as it was given, so with the ! of HEADER!=VALUE


_Seen = dict[str, dict[str, str]]  # by the header in each --where, the texts of that column and how each is compared


def select_across(sheets: list[Table]) -> None:
    """`select` for each sheet of one file. A value that is asked for need be on only one of them."""
    if len(sheets) == 1:
        return select(sheets[0])
    seen: _Seen = {}
    for table in sheets:
        select(table, seen)
        table.batches = iter(list(table.batches))
    return _check_found(sheets[0], seen, any(table.sample for table in sheets))


def select(table: Table, seen: _Seen | None = None) -> None:
    """Leave in `table` only the rows that are asked for, with the file's words turned into ours."""
    conditions: dict[_Condition, list[str]] = {}
    for header, value in table.reading.where:
        if (index := table.named(header.removesuffix("!"))) is not None:
            conditions.setdefault(_Condition(index, header), []).append(value)
    if not conditions and not table.reading.means:
        return
    batches = _where(table, table.batches, conditions, seen) if conditions else table.batches
    batches = (_translated(table, batch) for batch in batches) if table.reading.means else batches
    first: list[pl.DataFrame] = []
    while sum(map(len, first)) < HEAD_ROWS and (batch := next(batches, None)) is not None:
        first.append(batch)
    table.sample = [row for batch in first for row in sample_of(batch) if any(row)][:HEAD_ROWS]
    table.batches = chain(first, batches)


def _distinct(cells: pl.Series) -> dict[str, str]:
    """Each distinct text, and how it is compared."""
    return {text: folded(text) for text in cells.cast(pl.String).fill_null("").unique(maintain_order=True)}


def _where(
    table: Table, batches: Iterator[pl.DataFrame], conditions: dict[_Condition, list[str]], shared: _Seen | None
) -> Iterator[pl.DataFrame]:
    seen, rows = {} if shared is None else shared, 0
    for batch in batches:
        keep = pl.repeat(True, batch.height, eager=True)
        for (index, header), values in conditions.items():
            texts = _distinct(batch[cell(index)])
            seen.setdefault(header, {}).update(texts)
            matches = [text for text, key in texts.items() if _is_among(key, values)]
            keep &= batch[cell(index)].cast(pl.String).fill_null("").is_in(matches) != header.endswith("!")
        if table.marks:
            left_out = set(batch["line"].filter(~keep))
            table.marks[:] = [mark for mark in table.marks if mark.line not in left_out]
        rows += int(keep.sum())
        yield batch.filter(keep)
    if shared is None:
        _check_found(table, seen, rows > 0)


def _check_found(table: Table, seen: _Seen, has_rows: bool) -> None:
    """A misspelt value would otherwise lose its rows, or keep them, without a word."""
    for header, value in table.reading.where:
        texts = seen.get(header, {})
        if any(_is_among(key, [value]) for key in texts.values()):
            table.reading.tally.applied.add(("where", (header, value)))
        elif texts and not header.endswith("!"):
            held = first_few([quoted(text) for text in texts if text], few=_VALUES_SHOWN) or "nothing"
            text = f"has no row where {quoted(header)} is {quoted(value)}."
            near = did_you_mean(value, islice(texts, 1000))
            raise refusal("no-rows", table.file, text, f"Check --where: that column holds {held}.{near}")
    if not has_rows:
        raise refusal("no-rows", table.file, "has no row that meets every condition.", "Check --where.")


def _is_among(key: str, values: list[str]) -> bool:
    """A workbook's date is also known without its time of midnight."""
    return not {key, key.removesuffix(" 00:00:00")}.isdisjoint(map(folded, values))


def _translated(table: Table, batch: pl.DataFrame) -> pl.DataFrame:
    meanings = {folded(word): (word, value) for word, value in table.reading.means}
    for cells in batch.select(pl.col(pl.String)):
        if found := {text: meanings[key] for text, key in _distinct(cells).items() if key in meanings}:
            table.reading.tally.applied |= {("means", pair) for pair in found.values()}
            batch = batch.with_columns(cells.replace({text: value for text, (_, value) in found.items()}))
    return batch


def with_mapped_columns(table: Table) -> Table:
    """With a further column for each `--map FIELD=A|B` that names several: the first of them that a row fills."""
    fields: dict[str, list[int]] = {}
    for name, headers in table.reading.map:
        fields.setdefault(field_key(name), []).extend(table.choices(headers))
    for columns in fields.values():
        if len(set(columns)) > 1:
            table = _with_first_filled(table, columns)
    return table


def _with_first_filled(table: Table, columns: list[int]) -> Table:
    texts, made = [pl.col(cell(index)).cast(pl.String) for index in columns], len(table.header)
    filled = [pl.when(~text.str.strip_chars().str.to_lowercase().is_in(MISSING)).then(text) for text in texts]
    first = pl.coalesce(*filled, texts[0]).alias(cell(made))
    return replace(
        table,
        header=[*table.header, "|".join(map(table.label, columns))],
        sample=[
            [*row, next((row[i] for i in columns if row[i].strip().lower() not in MISSING), "")] for row in table.sample
        ],
        batches=(batch.with_columns(first) for batch in table.batches),
        merged_into=table.merged_into | dict.fromkeys(columns, made),
    )
