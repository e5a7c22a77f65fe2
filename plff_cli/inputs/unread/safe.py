"""What shows that an unread column, or one of its cells, cannot bear on the result."""

import re
from collections import Counter
from difflib import get_close_matches
from itertools import groupby, pairwise

from plff_cli.inputs.cells import dates, texts
from plff_cli.inputs.cells.numbers import has_digit, is_number
from plff_cli.inputs.table import header_words, marks
from plff_cli.inputs.table.columns import rank
from plff_cli.inputs.unread import wording
from plff_cli.inputs.unread.listing import Cells, Listing
from plff_cli.model.columns import descriptive
from plff_cli.model.text import listed, quoted
from plff_cli.rules.plant import kind_of

_ASIDE = re.compile(r"(?:[(\[:;]| [-–] )([^)\]]*)")  # as in "Tarbert 3 (never built)"
_PART_OF_A_NAME = re.compile(  # or of a kind of plant. Any other aside may be a state, as "(proposed)" is
    r"(?i)\W*(?:(?:[a-z]\.?){0,3}|(?:[a-z]+ ?)?\d[\w.]*(?: [a-z]+)?|(?:northern )?ireland|holdings|formerly [^;,]*"
    r"|o(?:n|ff).?shore|back.?up|(?:primary|secondary|dual)(?:.fuel)?|run.of.river|lithium.ion|li.ion)\W*"
)
_PROSE = re.compile(r"(?i)(?<= )(?:not|never|by|up|out|off|is|was|has|will|until)(?![\w-])|^(?:not|never|no longer) |%")
_VERB = re.compile(r"(?i)\b(?:is|are|was|were|has|have|had|will)\b")
_NEGATION = re.compile(r"(?i)\b(?:not(?! applicable)|never|no longer)\b|n['’]t\b")
_SHOUTED = re.compile(r"[a-z].* [A-Z]{5}|[A-Z]{5} .*[a-z]")
_PREFIXED = re.compile(r"[_*#~!]|[a-z]{2,3}[ _-]*[A-Z][a-z]|(?i:zz|xx)")  # as in "zzTarbert"
_AMOUNT = re.compile(r"(?i)(?:eur|gbp)?\W{0,2}\d[\d.,' ]*\W{0,2}(?:[kmg]w?|eur|gbp)?(?:/\w+)*")
_DENIALS = ("n", "no", "false", "0", "0.0")
# A remark that only repeats why its row does not count. The @ stands for a word of ending.
_AGREES = re.compile(r"(?i)(?:(?:award|contract|unit|fully) )*(?:@[a-z]*|delayed|late)(?: in full)?(?: on| from)?[ …]*")


def is_passed_over(listing: Listing, index: int) -> bool:
    """Whether `--map` chose another column for this one's field, or `--year` another year's."""
    table, header = listing.table, listing.table.header[index]
    if any(table.mapped(one.name) is not None and rank(header, one) is not None for one in listing.schema.columns):
        return True
    year, named = listing.scope.year, texts.capacity_years_in(header)
    headers = [table.header[i] for i in listing.found.values()]
    read = {re.sub(r"\d", "", one) for one in headers if year in texts.capacity_years_in(one)}
    return bool(named) and year not in named and re.sub(r"\d", "", header) in read


def objection_to_title(listing: Listing, title: str) -> str:
    if listing.named_in(re.sub(r"^A (?=[a-z]+ of )", "", title)):  # as in "A list of", beside a unit called A
        return "it names a unit or its owner"
    return about_some_rows(listing, title) or wording.objection(title, listing)


def about_some_rows(listing: Listing, text: str) -> str:
    """A statement may be about some rows by any word that sets them apart, such as a place or a technology."""
    if not (_VERB.search(text) or _NEGATION.search(text) or len(re.findall(r"(?<= )[a-z]{3,}", text)) > 4):
        return ""
    said = _long_words(text) - _long_words(" ".join(listing.table.header))
    for index in (one for one in (*listing.name_columns, *listing.unread_columns) if one in listing.texts):
        held = Counter(word for cell in listing.texts[index].values() for word in said & _long_words(cell))
        if words := [quoted(word) for word in sorted(held) if held[word] < listing.cells.height]:
            return f"it speaks of {listed(words)}, as some rows do"
    return ""


def _long_words(text: str) -> set[str]:
    """In the singular, and with any abbreviation such as CHP."""
    return {re.sub("ies$", "y", word.lower()).removesuffix("s") for word in re.findall(r"[^\W\d_]{4,}|[A-Z]{3}", text)}


def objection_to_constant(listing: Listing, index: int, text: str) -> str:
    """Why a column that never changes may still bear on every row."""
    header, field = listing.table.header[index], described_as(listing, index)
    if text.lower() in _DENIALS or (field and field.holds == "figures"):
        return ""
    if header in (marks.STRUCK, marks.HIDDEN, marks.COLOUR) or field is descriptive.AUCTION:
        return ""
    if _NEGATION.search(text):
        return "it denies something of the rows"
    if field:
        return "" if wording.is_figure(text) else wording.objection(text, listing)
    if not wording.is_figure(text):
        if listing.named_in(text) or wording.SCALING.search(f"{header} {text}"):
            return "it speaks of a unit or of the quantities"
        return wording.objection(f"{header} {text}", listing)
    if re.search(r"(?i)\b(?:count|rows|records|entries|total)\b", header) and text != str(listing.cells.height):
        return "it may count rows that are not here"
    absent = [header_words.name(one.name).key for one in listing.schema.columns if one.name not in listing.found]
    if get_close_matches(header_words.name(header).key, absent, cutoff=0.8):
        return "its header is close to that of a field"
    if wording.ENDING.search(header) or wording.TIME.search(header) or re.search(r"(?i)\b(?:end|to|out)\b", header):
        is_this_year = text == str(listing.scope.year) and not wording.ENDING.search(header)
        return "" if is_this_year or text == "1" else "it may say when the rows end"
    if dates.is_date(text) and not is_number(text):
        return "" if not listing.scope.year or _is_before(text, listing.scope.year + 1) else "it is after the year"
    numbers = set(listing.numbers(index).values())
    is_factor = any(0 < number < 1.5 and number != 1 for number in numbers) or wording.SCALING.search(header)
    if not numbers <= {1, 100} and (is_factor or header_words.name(header).unit) and not is_worked_out(listing, index):
        return "it may be a factor or a quantity"
    return wording.objection(text, listing) if numbers != {1} else ""


def described_as(listing: Listing, index: int) -> descriptive.Descriptive | None:
    """The descriptive field that a header names, if the cells of the rows that count bear it out."""
    field, cells = listing.describes(index), [listing.texts[index][line] for line in listing.scope.mw]
    if wording.ENDING.search(listing.table.header[index]) and not all(re.search("[1-9]", text) for text in cells):
        return None  # a termination fee on one row alone says more than its amount
    filled = list(filter(None, cells))
    return field if field and _holds(listing, index, field, filled) else None


def _holds(listing: Listing, index: int, field: descriptive.Descriptive, cells: list[str]) -> bool:
    scope, year = listing.scope, listing.scope.year or 0
    match field:
        case descriptive.WORKING:
            return True
        case descriptive.FIRST_RAN:
            is_late = any(listing.texts[index][line] for line in scope.held)
            return not is_late and all(_is_before(text, year) for text in cells)
        case descriptive.PLANT_KIND:
            return all(kind_of(text) or re.fullmatch("(?i)dsu|demand side( unit)?", text) for text in set(cells))
        case descriptive.AUCTION:
            latest = max(texts.capacity_years_in(" | ".join(set(cells))), default=0)
            return scope.is_dated and latest <= year and all(re.search(r"\d", text) for text in cells)
        case descriptive.UPDATED:
            return len(set(map(wording.is_figure, set(cells)))) < 2
        case descriptive.PLACE if year and any(map(wording.ELSEWHERE.fullmatch, cells)):
            return False
        case descriptive.ROW_NUMBER if len(set(cells)) < len(cells):
            return False
        case descriptive.DERATING_FACTOR if not listing.is_derated:
            return False
        case descriptive.SIZE if all(map(wording.calendar_years, cells)):
            return False
        case descriptive.SIZE | descriptive.DERATING_FACTOR | descriptive.MONEY if year:
            # An award does not go with a price or a factor of nothing, or with less installed.
            share = 0.9 if field is descriptive.SIZE else 0
            awards = {line: mw for line, mw in scope.mw.items() if mw and mw > 0}
            if any(one <= share * awards[line] for line, one in listing.numbers(index).items() if line in awards):
                return False
    if field.holds == "figures":
        return all(_AMOUNT.fullmatch(text.removeprefix("v")) for text in cells)
    is_quantity = field.holds == "names" and any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", text) for text in cells)
    return not is_quantity and not any(text.lower() in ("y", "yes", "no", "true", "false") for text in cells)


def _is_before(text: str, year: int) -> bool:
    """Whether a day, a month or a year is before a Capacity Year, whichever of day and month is first."""
    days = [str(day) for order in ("dmy", "mdy") if (day := texts.day(text, order))]
    month = f"{text}-12" if re.fullmatch(r"\d{4}", text) else dates.month(text) or ""
    latest = max(days, default=month)
    return len(latest) > len("12") and latest < f"{year}-10"


def remarked(listing: Listing, index: int) -> Cells:
    """The cells of a column of names, labels or dates that read as remarks, or have a shape that few others have."""
    cells = listing.texts[index]
    uses = Counter(text for text in cells.values() if text and not wording.is_figure(text))
    odd = {text for text in uses if wording.ENDING.search(text) or _PROSE.search(text)}
    for has_shape in (_has_aside, _has_clause, _SHOUTED.search, _PREFIXED.match):
        shaped = {text for text in uses if has_shape(text)}
        is_usual = sum(map(uses.__getitem__, shaped)) > max(len(cells) / 4, 1)
        odd |= set() if is_usual and (has_shape is not _has_aside or index not in listing.name_columns) else shaped
    if listing.scope.year and cells is listing.labels and 5 * sum(map(has_digit, cells.values())) > 4 * len(cells):
        odd |= {text for text in uses if " " in text and not has_digit(text)}  # words among ids may be a subtotal
    return {line: text for line, text in cells.items() if text in odd and line in listing.scope.mw}


def _has_aside(text: str) -> bool:
    asides = _ASIDE.findall(text)
    return not all(_PART_OF_A_NAME.fullmatch(one) or (kind_of(one) and len(one.split()) < 3) for one in asides)


def _has_clause(text: str) -> bool:
    return len(re.findall(r"(?<= )[a-z]{3,}", text)) > (3 if kind_of(text) else 1)


def bands(listing: Listing, cells: Cells) -> set[str]:
    """The looks that are on every other row, or on every other unit, from the first to the last."""
    units = [next(same) for _, same in groupby(cells, listing.labels.get)]
    for places in ({line: line for line in cells}, {line: place for place, line in enumerate(units)}):
        halves = [Counter(cells[line] for line in places if places[line] % 2 == side) for side in (0, 1)]
        if len(places) < 4 or not all(halves):
            continue
        (even, evens), (odd, odds) = (half.most_common(1)[0] for half in halves)
        if not (halves[0][odd] or halves[1][even]) and 4 * (evens + odds) >= 3 * len(places):
            return {look for look in (even, odd) if not look.startswith("red")}
    return set()


def is_worked_out(listing: Listing, index: int) -> bool:
    """Whether a column numbers the rows, or equals one of plff's figures, to its own decimals, on each that counts."""
    numbers, lines = listing.numbers(index), list(listing.scope.mw)
    if not lines or not numbers.keys() >= set(lines):
        return False
    steps = {b - a for a, b in pairwise(numbers.values())}
    if steps == {1} and min(numbers.values()) <= 1 and (len(numbers) > 4 or not listing.table.header[index]):
        return True
    places = next((n for n in range(3) if all(round(one, n) == one for one in numbers.values())), 3)
    if max(map(abs, numbers.values())) < 2:  # a factor is not rounded to nothing
        places = 6
    return any(
        all(abs(numbers[line] - figures.get(line, float("inf"))) <= 0.501 * 10**-places for line in lines)
        for figures in listing.scope.worked
    )


def may_bear(listing: Listing, line: int, text: str) -> bool:
    """Whether a text could change the result. Beside a row that does not count, it would have to bring that in."""
    scope = listing.scope
    if scope.year is None and re.search(r"\bhttps?://", text) and not wording.ENDING.search(text):
        return False  # a study's table may cite its sources
    if line in scope.mw or not listing.named_in(text).isdisjoint(scope.mw):
        return True
    latest = max(wording.calendar_years(text), default=0) - (scope.year or 0)
    if line in scope.held:
        return latest > 0 or not _AGREES.fullmatch(wording.ENDING.sub("@", wording.undated(text), count=1))
    return latest > 0 or bool(wording.TIME.search(text)) or scope.year in texts.capacity_years_in(text)
