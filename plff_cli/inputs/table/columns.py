"""Which of a table's headers is which of a schema's columns: by its name, by its words, or by its cells alone."""

import re
from collections.abc import Iterator, Sequence

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.refusals import refusal
from plff_cli.inputs.table import HeaderScore, Row, Table, cures, header_words
from plff_cli.model.columns import NUMERIC, YES_NO, Column, Schema
from plff_cli.model.findings import Finding, InputRefused
from plff_cli.model.text import listed, quoted, year_label
from plff_cli.model.units import TO_MEGA, is_energy

UNIT_ID = re.compile(r"(?i)(?:GU|DSU|AGU|AU|IU|CMU|CAU)[_ -]?\d{2}\w*")
_ANSWERS = {word for word in YES_NO if not word.isdigit()}
_SUGGESTED = 3  # headers for one missing column


def header_score(schema: Schema) -> HeaderScore:
    """A row with every needed column scores over twice one without, and more the more surely it names them."""
    needed = [column for column in schema.columns if column.needed]

    def score(row: Row) -> int:
        row = [text for text in row if text]
        if schema.year is not None and _is_data(row):
            return 2 * _runs_across(row)
        named = [column for column in schema.columns if any(rank(text, column) is not None for text in row)]
        lacking = [column for column in needed if column not in named]
        worded = [column for column in lacking if any(is_worded_as(text, column) for text in row)]
        points = sum(10 if column.needed else 1 for column in named) + 9 * len(worded)
        if worded == lacking:
            return points * (8 if lacking else 24)
        if schema.year is None or not any(_is_in_power(text) or year_named(text) for text in row):  # no quantity
            return points
        if [column.name for column in lacking if column not in worded] == [schema.summed]:
            return points * 3
        return points or int(len(row) > 1 and not any(map(is_number, row)))

    return score


def rank(header: str, column: Column) -> int | None:
    is_strict = column.kind not in ("text", "clock")
    return header_words.rank(header, f"{column.name}, {column.synonyms}", is_strict=is_strict)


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
    faults: list[Finding] = []
    for column in columns:
        if column.name not in found and (claims := _claims(table, column, closed, set(found.values()))):
            found[column.name] = claims[0]
            faults += _contested(table, column, claims, times)
    free = table.besides(*found.values(), *times, *closed)
    for column in columns:
        if column.name not in found and (match := _by_wording(table, column, free, found)) is not None:
            found[column.name] = match
            free.remove(match)
    if schema.year is not None:
        faults += _by_contents(table, schema, found, free)
    present = [column for column in columns if column.name in found]
    for column in present:
        header = table.header[found[column.name]]
        if column.kind == "power" and (unit := header_words.name(header).unit) and (unit == "%" or is_energy(unit)):
            cure = f'Give it in MW. If another column has that, pass --map "{column.name}=HEADER".'
            faults.append(table.at_header("suspect-column", f"{quoted(header)} is in {unit}.", cure))
    faults += _in_two_roles(table, present, found, times)
    faults += _missing(table, schema, found, free)
    if any(one.code not in ("suspect-column", "column-inferred") for one in faults):
        raise InputRefused(faults)
    return found, faults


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
    has_award = any(rank(text, award) is not None or is_worded_as(text, award) for text in others)
    has_factor = table.mapped("loss_factor") is not None or any(rank(text, factors[0]) is not None for text in others)
    return adjusted if has_award and has_factor else set()


def _missing(table: Table, schema: Schema, found: dict[str, int], free: list[int]) -> Iterator[Finding]:
    needed = [column for column in schema.columns if column.needed]
    if not (missing := [column for column in needed if not found.keys() & {column.name, column.or_else}]):
        return
    names = [found["name"]] if "name" in found else []  # a name can stand for an id
    flags = "; ".join(f"for {one.name}, {_suggestion(table, one, free + names)}" for one in missing)
    text = f"there is no {listed((column.name for column in missing), 'or')}; it has {table.listed_header()}."
    needs = listed(column.name for column in needed)
    cure = f"A {schema.title} needs {needs}. If the file has other names for them, pass: {flags}."
    yield table.at_header("missing-column", text, cure)


def _in_two_roles(table: Table, read: list[Column], found: dict[str, int], times: Sequence[int]) -> Iterator[Finding]:
    """A column that is read as numbers cannot also give names, dates or times."""
    others = dict.fromkeys(times, "the time")
    others |= {found[column.name]: column.name for column in read if column.kind not in NUMERIC}
    for name in (column.name for column in read if column.kind in NUMERIC and found[column.name] in others):
        text = f"{quoted(table.label(found[name]))} cannot be both {name} and {others[found[name]]}."
        yield table.at_header("repeated-column", text, "Check --map.")


def is_loss_adjusted(header: str) -> bool:
    return bool(re.search("qclf|lossadj", header_words.name(header).key))


def _check_layout(table: Table) -> None:
    """Refuse a list that is on its side, or that goes on in a second block: no choice of columns would count it all."""
    if _runs_across(list(filter(None, table.header))):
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


def _by_contents(table: Table, schema: Schema, found: dict[str, int], free: list[int]) -> Iterator[Finding]:
    """Add to `found` each needed column that only one of `free` could be."""
    for column in (column for column in schema.columns if column.needed and column.name not in found):
        match, is_sure = _only_candidate(table, schema, column, free)
        if match is not None:
            found[column.name] = match
            free.remove(match)
            if not is_sure:
                text = f"no header names {column.name}, and {quoted(table.label(match))} was read as it."
                cure = f"If that is right, pass {cures.to_map(table, match, column.name)}."
                yield table.at_header("column-inferred", text, cure, f"{table.label(match)} as {column.name}")
        elif column.kind == "power":
            years = sorted(set(of_years(table, column, free).values()))
            if len(years) > 1 and schema.year and schema.year not in years:
                text = f"its columns are for {listed(map(year_label, years))}, not {year_label(schema.year)}."
                yield table.at_header("missing-column", text, "Check --year, and that this is the year's register.")


def _claims(table: Table, column: Column, closed: set[int], taken: set[int]) -> list[int]:
    """The headers that could be the column."""
    ranks = {i: at for i, text in enumerate(table.header) if i not in closed and (at := rank(text, column)) is not None}
    if column.kind in NUMERIC:  # a column of yes and no, such as "Awarded?", is no quantity
        held = {i: {text.lower() for text in filled_sample(table, i)} for i in ranks}
        ranks = {i: at for i, at in ranks.items() if not held[i] or not held[i] <= _ANSWERS}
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
    cells = sample(table, index)
    if column.kind == "years" and len(header_words.name(table.header[index]).words) == 1:
        terms = {texts.whole_years(text) for text in cells}
        return None not in terms and (1 in terms or len(terms) == 1)
    filled = list(filter(texts.is_filled, cells))
    return not filled or any(texts.fits(column, text) for text in filled)


def _contested(table: Table, column: Column, claims: list[int], times: Sequence[int]) -> Iterator[Finding]:
    if len(claims) > 1:
        text = f"{listed(quoted(table.header[index]) for index in claims)} could each be {column.name}."
        flags = listed((cures.to_map(table, index, column.name) for index in claims), "or")
        yield table.at_header("repeated-column", text, f"Pass {flags}.")
    if set(claims) & set(times):
        cure = "Check the header against its rows."
        yield table.at_header("missing-column", f"{column.name} holds dates or times.", cure)


def sample(table: Table, index: int) -> list[str]:
    """The first cells of a column, on rows that are entries and not remarks."""
    return [row[index].strip() for row in table.sample if index < len(row) and sum(map(bool, row)) > 1]


def filled_sample(table: Table, index: int) -> list[str]:
    return list(filter(texts.is_filled, sample(table, index)))


def _fits(table: Table, index: int, column: Column) -> bool:
    cells = filled_sample(table, index)
    return 2 * sum(texts.fits(column, text) for text in cells) > len(cells)


def is_worded_as(header: str, column: Column) -> bool:
    """Whether the header has one of the column's key words, and no word that could change its meaning."""
    if column.wording is None or not header or header[0].isdigit():
        return False
    words, (keys, others) = set(header_words.name(header).words), map(str.split, column.wording)
    return bool(words & set(keys)) and words <= {*keys, *others}


def _by_wording(table: Table, column: Column, free: list[int], found: dict[str, int]) -> int | None:
    """The one free column that could be `column` by both its header and its cells, as "Award (MW)" can."""
    matches = [i for i in free if is_worded_as(table.header[i], column) and _fits(table, i, column)]
    words = {i: set(header_words.name(table.header[i]).words) for i in matches}
    if column.kind == "year" and not found.keys() & {"duration_years", "end_date"}:
        matches = [i for i in matches if not words[i] & {"first", "start"}]  # nothing would say how long it lasts
    if column.kind == "power" and not column.needed:
        matches = [i for i in matches if header_words.name(table.header[i]).unit in TO_MEGA]
    if len(matches) > 1:  # an id beats a name, and an award beats any other quantity
        preferred = {"award", "awarded"} if column.kind == "power" else {"id", "ref", "reference", "code"}
        matches = [i for i in matches if words[i] & preferred]
    return matches[0] if len(matches) == 1 else None


def year_named(header: str) -> int | None:
    """The one Capacity Year that a header names, as in "Awarded 2025/26"."""
    years = texts.capacity_years_in(header)
    return years.pop() if len(years) == 1 else None


def of_years(table: Table, column: Column, among: list[int]) -> dict[int, int]:
    """The Capacity Year of each column of quantities that names one."""
    years = {index: year for index in among if (year := year_named(table.header[index])) is not None}
    return {index: year for index, year in years.items() if _fits(table, index, column)}


def _only_candidate(table: Table, schema: Schema, column: Column, free: list[int]) -> tuple[int | None, bool]:
    """The one free column that a needed one could be, and whether that is more than a guess."""
    if column.kind != "power":
        cells = {index: found for index in free if (found := filled_sample(table, index))}
        ids = [i for i, names in cells.items() if 2 * sum(bool(UNIT_ID.fullmatch(one)) for one in names) > len(names)]
        distinct = [i for i, names in cells.items() if len(set(names)) == len(names) >= max(len(table.sample) - 1, 3)]
        named = (i for i in distinct if all(re.match(r"[^\W\d]", one) and not dates.is_date(one) for one in cells[i]))
        likely = ids or list(named)
        return (likely[0] if len(likely) == 1 else None), bool(ids)
    headers = {index: header_words.name(table.header[index]) for index in free if _fits(table, index, column)}
    free = [i for i, header in headers.items() if not any(one.heads(header.words) for one in schema.descriptive)]
    if years := of_years(table, column, free):
        likely = [index for index in years if years[index] == schema.year]
    else:
        likely = [index for index in free if _is_in_power(table.header[index])]
    if len(likely) != 1:
        return None, False
    rest = " ".join(word for word in headers[likely[0]].words if not re.fullmatch(r"(?:cy)?\d*|mw", word))
    return likely[0], bool(years) and (not rest or is_worded_as(rest, column) or rest == "capacity")


def _is_in_power(header: str) -> bool:
    unit = header_words.name(header).unit or ""
    return unit in TO_MEGA and not is_energy(unit) and not re.search(r"(?i)[€£$]|/ ?[mk]w|\bper\b", header)


def _is_data(row: Row) -> bool:
    """Whether a row has a unit's id or several numbers other than years, as no header has."""
    numbers = [text for text in row if is_number(text) and not re.fullmatch(r"20\d\d", text)]
    return any(map(UNIT_ID.fullmatch, row)) or len(numbers) > 2


def _runs_across(row: Row) -> bool:
    """Whether a row gives a unit to each column."""
    return len(row) > 4 and all(map(UNIT_ID.fullmatch, row[1:]))


def _suggestion(table: Table, column: Column, free: list[int]) -> str:
    """The flags that would give a missing column, from the free ones whose cells could be it."""
    likely = [index for index in free if table.header[index] and _fits(table, index, column)]
    if column.kind == "text":
        variety = {index: len(set(filled_sample(table, index))) for index in likely}
        named = [i for i in likely if not all(map(is_number, filled_sample(table, i)))] or likely
        likely = [i for i in named if variety[i] == max(variety[one] for one in named)]
    elif column.kind in NUMERIC:
        likely = [i for i in likely if header_words.name(table.header[i]).unit in TO_MEGA] or likely
    likely = [index for index in likely if is_worded_as(table.header[index], column)] or likely
    flags = [cures.to_map(table, index, column.name) for index in likely[:_SUGGESTED]]
    return listed(flags, "or") or f'--map "{column.name}=HEADER"'
