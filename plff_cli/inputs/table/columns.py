"""Which of a table's headers is which of a schema's columns."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from plff_cli.inputs.cells import texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HeaderScore, Row, Table, cures, header_words, likely_columns
from plff_cli.model.columns import NUMERIC, YES_NO, Column, Schema
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import listed, quoted, year_label
from plff_cli.model.units import is_energy


class _Fault(NamedTuple):
    code: str
    text: str
    cure: str
    subject: str = ""


def header_score(schema: Schema) -> HeaderScore:
    """A row with every needed column scores over twice one without, and more the more surely it names them."""
    needed = [column for column in schema.columns if column.needed]

    def score(row: Row) -> int:
        row = [text for text in row if text]
        if schema.year is not None and likely_columns.is_data(row):
            return 2 * likely_columns.runs_across(row)
        named = [column for column in schema.columns if any(rank(text, column) is not None for text in row)]
        lacking = [column for column in needed if column not in named]
        worded = [column for column in lacking if any(likely_columns.is_worded_as(text, column) for text in row)]
        points = sum(10 if column.needed else 1 for column in named) + 9 * len(worded)
        if worded == lacking:
            return points * (8 if lacking else 24)
        if schema.year is None or not likely_columns.has_quantity(row):
            return points
        if [column.name for column in lacking if column not in worded] == [schema.summed]:
            return points * 3
        return points or int(len(row) > 1 and not any(map(is_number, row)))

    return score


def rank(header: str, column: Column) -> int | None:
    return header_words.rank(
        header, f"{column.name}, {column.synonyms}", is_strict=column.kind not in ("text", "clock")
    )


def match_columns(table: Table, schema: Schema, times: Sequence[int] = ()) -> tuple[dict[str, int], list[Finding]]:
    """Where each column is. `times` are the columns that give each row's time, with its stamp first."""
    columns = [column for column in schema.columns if column.kind != "clock"]
    if schema.summed:
        _check_layout(table)
    found = {"timestamp": times[0]} if times else {}
    found |= {column.name: index for column in columns if (index := table.mapped(column.name)) is not None}
    marks = set(table.mark_columns.values())
    closed = table.ignored | marks | {found[column.name] for column in columns if column.name in found}
    closed |= _adjusted_copies(table, schema, closed)
    faults: list[_Fault] = []
    for column in columns:
        if column.name not in found and (claims := _claims(table, column, closed, set(found.values()))):
            found[column.name] = claims[0]
            faults += _contested(table, column, claims, times)
    free = [index for index in range(len(table.header)) if index not in {*found.values(), *times, *closed}]
    for column in columns:
        if column.name not in found and (match := likely_columns.by_wording(table, column, free, found)) is not None:
            found[column.name] = match
            free.remove(match)
    if schema.year is not None:
        faults += _by_contents(table, schema, found, free)
    present = [column for column in columns if column.name in found]
    faults += [fault for column in present for fault in _in_wrong_unit(table, column, found[column.name])]
    faults += _in_two_roles(table, present, found, times)
    faults += _missing(table, schema, found, free)

    place = f"{table.file}, line {table.header_line}" if table.header_line else table.file
    findings = [
        finding(code, f"{place}: {text}", cure, table.file, table.header_line, subject=subject)
        for code, text, cure, subject in faults
    ]
    if any(one.code not in ("suspect-column", "column-inferred") for one in findings):
        raise InputRefused(findings)
    return found, findings


def _adjusted_copies(table: Table, schema: Schema, closed: set[int]) -> set[int]:
    """Beside an award and its loss factor, the loss-adjusted quantity is only their product."""
    headers = {index: text for index, text in enumerate(table.header) if index not in closed}
    adjusted = {index for index, text in headers.items() if is_loss_adjusted(text)}
    factors = [column for column in schema.columns if column.name == "loss_factor"]
    if not (adjusted and factors and schema.summed):
        return set()
    award = schema[schema.summed]
    adjusted = {index for index in adjusted if rank(headers[index], award) is not None}
    others = [text for index, text in headers.items() if index not in adjusted]
    has_award = any(rank(text, award) is not None or likely_columns.is_worded_as(text, award) for text in others)
    has_factor = table.mapped("loss_factor") is not None or any(rank(text, factors[0]) is not None for text in others)
    return adjusted if has_award and has_factor else set()


def _missing(table: Table, schema: Schema, found: dict[str, int], free: list[int]) -> Iterator[_Fault]:
    needed = [column for column in schema.columns if column.needed]
    if not (missing := [column for column in needed if not found.keys() & {column.name, column.or_else}]):
        return
    names = [found["name"]] if "name" in found else []  # a name can stand for an id
    flags = "; ".join(f"for {one.name}, {likely_columns.suggestion(table, one, free + names)}" for one in missing)
    text = f"there is no {listed((column.name for column in missing), 'or')}; it has {table.listed_header()}."
    needs = listed(column.name for column in needed)
    yield _Fault(
        "missing-column", text, f"A {schema.title} needs {needs}. If the file has other names for them, pass: {flags}."
    )


def _in_two_roles(table: Table, present: list[Column], found: dict[str, int], times: Sequence[int]) -> list[_Fault]:
    """A column that is read as numbers cannot also give names, dates or times."""
    others = dict.fromkeys(times, "the time")
    others |= {found[column.name]: column.name for column in present if column.kind not in NUMERIC}
    return [
        _Fault(
            "repeated-column",
            f"{quoted(table.label(index))} cannot be both {name} and {others[index]}.",
            "Check --map.",
        )
        for name, index in ((column.name, found[column.name]) for column in present if column.kind in NUMERIC)
        if index in others
    ]


def is_loss_adjusted(header: str) -> bool:
    return bool(re.search("qclf|lossadj", header_words.name(header).key))


def _check_layout(table: Table) -> None:
    """Refuse a list that is on its side, or that goes on in a second block: no choice of columns would count it all."""
    if likely_columns.runs_across(list(filter(None, table.header))):
        cure = "Give each unit a row, in a copy of the file. A spreadsheet does that with Paste Special and Transpose."
        raise refusal("missing-column", table.file, "the units run across the columns.", cure, table.header_line)
    ignored = {*table.ignored, *table.mark_columns.values()}
    headed = [index for index, text in enumerate(table.header) if text and index not in ignored]
    names = [re.sub(r"[ ._(]*(?<!\d)\d\)?$", "", table.header[index].casefold()) for index in headed]
    width = len(set(names))
    if 1 < width < len(names) and names == names[:width] * (len(names) // width):
        flags = " ".join(cures.to_ignore(table, index) for index in headed[width:])
        text = f"the table stands in {len(names) // width} blocks side by side, and only one can be read."
        cure = f"If all count, put them one under another in a copy of the file. If only the first does, pass {flags}."
        raise refusal("repeated-column", table.file, text, cure, table.header_line)


def _by_contents(table: Table, schema: Schema, found: dict[str, int], free: list[int]) -> Iterator[_Fault]:
    """Add to `found` each needed column that only one of `free` could be."""
    for column in (column for column in schema.columns if column.needed and column.name not in found):
        match, is_sure = likely_columns.by_contents(table, schema, column, free)
        if match is not None:
            found[column.name] = match
            free.remove(match)
            if not is_sure:
                text = f"no header names {column.name}, and {quoted(table.label(match))} was read as it."
                cure = f"If that is right, pass {cures.to_map(table, match, column.name)}."
                yield _Fault("column-inferred", text, cure, f"{table.label(match)} as {column.name}")
        elif column.kind == "power":
            years = sorted(set(likely_columns.of_years(table, column, free).values()))
            if len(years) > 1 and schema.year and schema.year not in years:
                text = f"its columns are for {listed(map(year_label, years))}, not {year_label(schema.year)}."
                yield _Fault("missing-column", text, "Check --year, and that this is the year's register.")


def _claims(table: Table, column: Column, closed: set[int], taken: set[int]) -> list[int]:
    """The headers that could be the column."""
    ranks = {i: at for i, text in enumerate(table.header) if i not in closed and (at := rank(text, column)) is not None}
    if column.kind in NUMERIC:
        ranks = {i: at for i, at in ranks.items() if not _holds_answers(table, i)}
    if column.is_tentative:
        ranks = {i: at for i, at in ranks.items() if i not in taken and _holds(table, i, column)}
    # Among names the best will do. Among quantities and dates only the column's very name beats a synonym.
    best = [i for i in ranks if ranks[i] == min(ranks.values())]
    if column.kind == "text" and column.is_tentative:
        return best[:1]
    is_settled = column.kind == "text" or all(table.header[i].lower() == column.name for i in best)
    return best if is_settled else list(ranks)


def _holds_answers(table: Table, index: int) -> bool:
    """Whether a column is of yes and no, so that "Awarded?" is no quantity."""
    cells = likely_columns.filled_sample(table, index)
    return bool(cells) and all(text.lower() in YES_NO and not text.isdigit() for text in cells)


def _holds(table: Table, index: int, column: Column) -> bool:
    """Whether the cells bear a header out. "Type" may be a fuel, and "Duration" a battery's hours."""
    cells = likely_columns.sample(table, index)
    if column.kind == "years" and len(header_words.name(table.header[index]).words) == 1:
        terms = {texts.whole_years(text) for text in cells}
        return None not in terms and (1 in terms or len(terms) == 1)
    filled = list(filter(texts.is_filled, cells))
    return not filled or any(texts.fits(column, text) for text in filled)


def _contested(table: Table, column: Column, claims: list[int], times: Sequence[int]) -> Iterator[_Fault]:
    if len(claims) > 1:
        text = f"{listed(quoted(table.header[index]) for index in claims)} could each be {column.name}."
        flags = listed((cures.to_map(table, index, column.name) for index in claims), "or")
        yield _Fault("repeated-column", text, f"Pass {flags}.")
    if set(claims) & set(times):
        yield _Fault("missing-column", f"{column.name} holds dates or times.", "Check the header against its rows.")


def _in_wrong_unit(table: Table, column: Column, index: int) -> Iterator[_Fault]:
    unit = header_words.name(table.header[index]).unit
    if column.kind == "power" and unit and (unit == "%" or is_energy(unit)):
        cure = f'Give it in MW. If another column has that, pass --map "{column.name}=HEADER".'
        yield _Fault("suspect-column", f"{quoted(table.header[index])} is in {unit}.", cure)
