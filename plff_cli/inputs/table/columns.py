"""Which of a table's headers is which of a schema's columns."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from plff_cli.inputs.cells import texts
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HeaderScore, Row, Table, cures, header_words, loose_headers, only_columns
from plff_cli.inputs.time.columns import When
from plff_cli.model.columns import NUMERIC, Column, Schema
from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import listed, quoted, year_label
from plff_cli.model.units import is_energy

_LOSSES = re.compile(r"\bloss ?(adj\w* )?factor|\b[tdc]?laf\d*\b")

Error = tuple[str, str, str]  # a code, the text and the cure


def header_score(schema: Schema) -> HeaderScore:
    """A row with every needed column scores over twice one without, and more the more surely it names them."""
    needed = [column for column in schema.columns if column.needed]

    def score(row: Row) -> int:
        row = [text for text in row if text]
        if schema.year is not None and only_columns.is_data(row):
            return 2 * only_columns.runs_across(row)
        named = [column for column in schema.columns if any(rank(text, column) is not None for text in row)]
        lacking = [column for column in needed if column not in named]
        loose = [column for column in lacking if any(loose_headers.is_loosely(text, column) for text in row)]
        points = sum(10 if column.needed else 1 for column in named) + 9 * len(loose)
        points = points or int(schema.year is not None and only_columns.could_head(row))
        if loose == lacking:
            return points * (8 if lacking else 24)
        is_inferred = schema.year is not None and [one.name for one in lacking if one not in loose] == [schema.summed]
        return points * (3 if is_inferred and only_columns.names_power(row) else 1)

    return score


def rank(header: str, column: Column) -> int | None:
    return header_words.rank(
        header, f"{column.name}, {column.synonyms}", is_strict=column.kind not in ("text", "clock")
    )


def match_columns(table: Table, schema: Schema, when: When | None) -> tuple[dict[str, int], list[Finding]]:
    """Where each column is. A header that may hide a needed or a meant column stops the reading."""
    columns = [column for column in schema.columns if column.kind != "clock"]
    if schema.summed:
        _check_layout(table)
    found = {"timestamp": when.stamp} if when else {}
    found |= {column.name: index for column in columns if (index := table.mapped(column.name)) is not None}
    closed = table.ignored | {found[column.name] for column in columns if column.name in found}
    errors: list[Error] = []
    for column in columns:
        if column.name not in found and (claims := _claims(table, column, closed, set(found.values()))):
            found[column.name] = claims[0]
            errors += _contested(table, column, claims, when)
        if column.name in found:
            errors += _in_wrong_unit(table, column, found[column.name])
    taken = {*found.values(), *(when.columns if when else ()), *table.ignored}
    free = [index for index in range(len(table.header)) if index not in taken]
    for column in (column for column in columns if column.name not in found):
        if (match := loose_headers.only_match(table, column, free, found)) is not None:
            found[column.name] = match
            free.remove(match)
            errors += [_inferred(table, column, match), *_in_wrong_unit(table, column, match)]
    if schema.year is not None:
        errors += _by_content(table, schema, schema.year, found, free)
    errors += _in_two_roles(table, columns, found, when)
    absent = [column for column in schema.columns if column.name not in found]
    if schema.summed in found and is_loss_adjusted(table.header[found[schema.summed]]):
        absent = [column for column in absent if column.name != "loss_factor"]
    for index in (index for index in free if table.header[index] and index not in table.filtered):
        errors += _near_miss(table, index, absent)
    if missing := [column.name for column in absent if column.needed and column.or_else not in found]:
        needs = listed(column.name for column in schema.columns if column.needed)
        names = [found["name"]] if "name" in found else []  # a name can stand for an id
        flags = [f"for {name}, {loose_headers.suggestion(table, schema[name], free + names)}" for name in missing]
        cure = f"A {schema.title} needs {needs}. If the file has other names for them, pass: {'; '.join(flags)}."
        if schema.summed in missing and (factor := only_columns.unapplied_factor(table, free)) is not None:
            header = quoted(table.header[factor])
            cure = f"In a copy of the file, add a column {schema.summed} that holds each quantity times {header}."
        errors.append(("missing-column", f"there is no {listed(missing, 'or')}; it has {table.listed_header()}.", cure))

    place = f"{table.file}, line {table.header_line}" if table.header_line else table.file
    findings = [finding(code, f"{place}: {text}", cure, table.file, table.header_line) for code, text, cure in errors]
    if any(one.code not in ("suspect-column", "column-inferred") for one in findings):
        raise InputRefused(findings)
    return found, findings


def _in_two_roles(table: Table, columns: list[Column], found: dict[str, int], when: When | None) -> list[Error]:
    """A column that is read as numbers cannot also give names, dates or times."""
    present = [column for column in columns if column.name in found]
    others = dict.fromkeys(when.columns if when else (), "the time")
    others |= {found[column.name]: column.name for column in present if column.kind not in NUMERIC}
    return [
        ("repeated-column", f"{quoted(table.label(index))} cannot be both {name} and {others[index]}.", "Check --map.")
        for name, index in ((column.name, found[column.name]) for column in present if column.kind in NUMERIC)
        if index in others
    ]


def is_loss_adjusted(header: str) -> bool:
    return bool(re.search("qclf|lossadj", header_words.name(header).key))


def _check_layout(table: Table) -> None:
    """Refuse a list that is on its side, or that goes on in a second block: no choice of columns would count it all."""
    if only_columns.runs_across(list(filter(None, table.header))):
        cure = "Give each unit a row, in a copy of the file. A spreadsheet does that with Paste Special and Transpose."
        raise refusal("missing-column", table.file, "the units run across the columns.", cure, table.header_line)
    ignored = table.ignored
    headed = [index for index, text in enumerate(table.header) if text and index not in ignored]
    names = [re.sub(r"[ ._(]*(?<!\d)\d\)?$", "", table.header[index].casefold()) for index in headed]
    width = len(set(names))
    if 1 < width < len(names) and names == names[:width] * (len(names) // width):
        flags = " ".join(cures.to_ignore(table, index) for index in headed[width:])
        text = f"the table stands in {len(names) // width} blocks side by side, and only one can be read."
        cure = f"If all count, put them one under another in a copy of the file. If only the first does, pass {flags}."
        raise refusal("repeated-column", table.file, text, cure, table.header_line)


def _by_content(table: Table, schema: Schema, year: int, found: dict[str, int], free: list[int]) -> list[Error]:
    """Add to `found` each needed column that only one of `free` could be. Other years' columns are no longer free."""
    errors: list[Error] = []
    for column in (column for column in schema.columns if column.needed and column.name not in found):
        if (match := only_columns.only_one(table, column, free, year)) is not None:
            found[column.name] = match
            free.remove(match)
            errors += [_inferred(table, column, match), *_in_wrong_unit(table, column, match)]
    years = only_columns.of_years(table, free)
    if schema.summed not in found and len(years) < 2:
        return errors
    if schema.summed not in found and year not in years.values():
        text = f"its columns are for {listed(map(year_label, sorted(set(years.values()))))}, not {year_label(year)}."
        errors.append(("missing-column", text, "Check --year, and that this is the year's register."))
    free[:] = [index for index in free if years.get(index, year) == year]
    return errors


def _claims(table: Table, column: Column, closed: set[int], taken: set[int]) -> list[int]:
    """The headers that could be the column."""
    ranks = {i: at for i, text in enumerate(table.header) if i not in closed and (at := rank(text, column)) is not None}
    if column.is_tentative:
        ranks = {i: at for i, at in ranks.items() if i not in taken and _holds(table, i, column)}
    # Among names the best will do. Among quantities and dates only the column's very name beats a synonym.
    best = [i for i in ranks if ranks[i] == min(ranks.values())]
    if column.kind == "text" and column.is_tentative:
        return best[:1]
    is_settled = column.kind == "text" or all(table.header[i].lower() == column.name for i in best)
    return best if is_settled else list(ranks)


def _holds(table: Table, index: int, column: Column) -> bool:
    """Whether the cells bear a header out. "Type" may be a fuel, and "Duration" a battery's hours."""
    cells = loose_headers.sample(table, index)
    if column.kind == "years" and len(header_words.name(table.header[index]).words) == 1:
        terms = {texts.whole_years(text) for text in cells}
        return None not in terms and (1 in terms or len(terms) == 1)
    filled = list(filter(texts.is_filled, cells))
    return not filled or any(texts.fits(column, text) for text in filled)


def _inferred(table: Table, column: Column, index: int) -> Error:
    cure = f"If it is not, pass {cures.to_ignore(table, index)}."
    return "column-inferred", f"{quoted(table.header[index])} was read as {column.name}.", cure


def _contested(table: Table, column: Column, claims: list[int], when: When | None) -> Iterator[Error]:
    if len(claims) > 1:
        cure = f"Pass {listed((cures.to_map(table, index, column.name) for index in claims), 'or')}."
        yield "repeated-column", f"{listed(quoted(table.header[i]) for i in claims)} could each be {column.name}.", cure
    if when and set(claims) & set(when.columns):
        yield "missing-column", f"{column.name} holds dates or times.", "Check the header against its rows."


def _in_wrong_unit(table: Table, column: Column, index: int) -> Iterator[Error]:
    unit = header_words.name(table.header[index]).unit
    if column.kind == "power" and unit and (unit == "%" or is_energy(unit)):
        cure = f'Give it in MW. If another column has that, pass --map "{column.name}=HEADER".'
        yield "suspect-column", f"{quoted(table.header[index])} is in {unit}.", cure


def _near_miss(table: Table, index: int, absent: list[Column]) -> Iterator[Error]:
    """A header that is almost an absent column's name, over cells that would fit it."""
    header, filled = table.header[index], loose_headers.filled_sample(table, index)
    for column in absent:
        if column.is_tentative or column.kind == "clock" or (column.kind == "text" and not column.needed):
            continue
        is_near = (
            header_words.rank(header, f"{column.name}, {column.synonyms}") is not None
            or get_close_matches(header_words.name(header).key, [header_words.name(column.name).key], cutoff=0.8)
            or (column.name == "loss_factor" and _LOSSES.search(" ".join(header_words.name(header).words)))
        )
        is_share = column.kind == "power" and all(re.fullmatch(r"0?\.\d+|[01](\.0+)?|.*%", text) for text in filled)
        if is_near and filled and not is_share and all(texts.fits(column, text) for text in filled):
            take, leave = cures.to_map(table, index, column.name), cures.to_ignore(table, index)
            cure = f"Pass {take} if it is just that, or {leave} if it is not."
            yield "suspect-column", f"{quoted(header)} is not understood, but looks like {column.name}.", cure
            return
