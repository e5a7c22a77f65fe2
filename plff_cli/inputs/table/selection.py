"""`--where`, `--means` and `--map FIELD=A|B`, which are applied to a table's rows before any reader sees them."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from itertools import islice

import polars as pl

from plff_cli.inputs.cells.numbers import MISSING
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import Table, cell, header_words
from plff_cli.inputs.table.marks import MARKS, YES
from plff_cli.model.settings.reading import field_key, folded
from plff_cli.model.text import did_you_mean, first_few, listed, quoted

_VALUES_SHOWN = 12

_Seen = dict[str, dict[str, None]]  # by the header in each --where, the texts of that column


def selected_stream(table: Table) -> Table:
    """A series, whose conditions are known to have been met only once it has all been read."""

    def kept() -> Iterator[pl.DataFrame]:
        seen: _Seen = {}
        rows = 0
        for batch in table.batches:
            batch = batch.filter(meets(table, batch, seen))
            rows += batch.height
            yield batch
        _check_found(table, seen, has_rows=rows > 0)

    return _reworded(table, kept() if table.filtered else table.batches)


def selected_whole(tables: list[Table]) -> list[Table]:
    """The sheets of one file. A value that is asked for need be on only one of them."""
    seen: _Seen = {}
    chosen = []
    for table in tables:
        rows = pl.concat(table.batches)
        keep = meets(table, rows, seen)
        if not keep.all():
            unfiltered = replace(table, faults=deepcopy(table.faults), notes=list(table.notes))
            left_out = frozenset(rows["line"].filter(~keep))
            table = replace(table, unfiltered=_reworded(unfiltered, iter([rows])), left_out=left_out)
        chosen.append(_reworded(table, iter([rows.filter(keep)])))
    _check_found(tables[0], seen, has_rows=not seen or any(table.sample for table in chosen))
    return chosen


def meets(table: Table, rows: pl.DataFrame, seen: _Seen) -> pl.Series:
    """Whether each row meets every condition. Several values for one header are alternatives."""
    keep = pl.repeat(True, rows.height, eager=True)
    for header in dict.fromkeys(header for header, _ in table.reading.where):
        values = [value for one, value in table.reading.where if folded(one) == folded(header)]
        if (index := table.named(header.removesuffix("!"))) is not None:
            cells = rows[cell(index)].cast(pl.String).fill_null("")
            texts = dict.fromkeys(cells.unique(maintain_order=True))
            seen.setdefault(header, {}).update(texts)
            keep &= cells.is_in([text for text in texts if _is_among(text, values)]) != header.endswith("!")
    return keep


def _check_found(table: Table, seen: _Seen, *, has_rows: bool) -> None:
    """A misspelt value would otherwise lose its rows, or keep them, without a word. A mark may well be absent."""
    for header, value in table.reading.where:
        texts, name = seen.get(header, {}), folded(header.removesuffix("!"))
        is_absent = name in MARKS and (not texts or folded(value) == YES) and (header.endswith("!") or not value)
        if is_absent or any(_is_among(text, [value]) for text in texts):
            table.reading.tally.applied.add(("where", (header, value)))
        elif texts and not header.endswith("!"):
            held = first_few([quoted(text) for text in texts if text], few=_VALUES_SHOWN) or "nothing"
            text = f"has no row where {quoted(header)} is {quoted(value)}."
            near = did_you_mean(value, islice(texts, 1000))
            raise refusal("no-rows", table.file, text, f"Check --where: that column holds {held}.{near}")
    if not has_rows:
        raise refusal("no-rows", table.file, "has no row that meets every condition.", "Check --where.")


def _is_among(text: str, values: list[str]) -> bool:
    """A workbook's date is also known without its time of midnight."""
    return not {folded(text), folded(text).removesuffix(" 00:00:00")}.isdisjoint(map(folded, values))


def _reworded(table: Table, batches: Iterator[pl.DataFrame]) -> Table:
    """With the file's words turned into ours, and a further column for each field that `--map` takes from several."""
    header, made = list(table.header), []
    merged_into: dict[int, int] = {}
    for name in dict.fromkeys(field_key(name) for name, _ in table.reading.map):
        if len(columns := table.given_for(name)) > 1:
            merged_into |= dict.fromkeys(columns, len(header))
            made.append(_first_filled(table, columns).alias(cell(len(header))))
            header.append("|".join(map(table.label, columns)))
    batches = (_translated(table, batch) for batch in batches) if table.reading.means else batches
    batches = (batch.with_columns(made) for batch in batches) if made else batches
    return replace(table, header=header, merged_into=merged_into).streaming(batches)


def _first_filled(table: Table, columns: list[int]) -> pl.Expr:
    if len({header_words.name(table.header[index]).unit or "MW" for index in columns}) > 1:
        text = f"{listed(quoted(table.label(index)) for index in columns)} are not in one unit."
        raise refusal("repeated-column", table.file, text, "Give --map columns of one unit.", table.header_line)
    texts = [pl.col(cell(index)).cast(pl.String) for index in columns]
    filled = [pl.when(~text.str.strip_chars().str.to_lowercase().is_in(MISSING)).then(text) for text in texts]
    return pl.coalesce(*filled, texts[-1])


def _translated(table: Table, batch: pl.DataFrame) -> pl.DataFrame:
    meanings = {folded(word): (word, value) for word, value in table.reading.means}
    for cells in batch.select(pl.col(pl.String)):
        if found := {text: meanings[key] for text in cells.fill_null("").unique() if (key := folded(text)) in meanings}:
            table.reading.tally.applied |= {("means", pair) for pair in found.values()}
            batch = batch.with_columns(cells.replace({text: value for text, (_, value) in found.items()}))
    return batch
