"""What a text says that makes it a doubt even where it would be safe: in a title, a name or an unchanging column."""

import re

from plff_cli.inputs.cells import dates
from plff_cli.inputs.cells.numbers import is_number
from plff_cli.inputs.cells.texts import capacity_years_in
from plff_cli.inputs.table import header_words
from plff_cli.inputs.unread.listing import Listing
from plff_cli.model.columns.register import AMENDMENTS
from plff_cli.model.text import ANY_MONTH, listed, year_label

# The second net. Nothing is safe for lacking one of these words.
ENDING = re.compile(
    r"(?i)(?<![a-z])(?:terminat|cancel|withdr[ae]w|expir|laps|rescind|revo[kc]|forfeit|surrender|abandon|shelv|scrapp"
    r"|mothball|retir|decommission|supersed|insolven|liquidat|suspend|reject|unsuccess|exclud|duplicat|delet|remov"
    r"|obsolete|inactive|dummy|placeholder"
    r"|(?:void|sold|shut|closed(?![ -](?:cycle|loop))|closure|ceased|ended|exited|failed|not awarded)\b)"
)
# On a row of another year, only a remark about time could bring it into this one.
TIME = re.compile(
    r"(?i)\b(?:years?|yrs?|\d+ ?y|term|tenor|length|duration|decade|until|still|early|earlier|forward|long)\b"
    r"|\b(?:multi|exten[ds]|renew(?!able)|roll|continu|carr[iy]|ongoing|advanc|accelerat|annual)"
)

_MONTH = f"(?:{ANY_MONTH}|sept)"
_MOMENT = re.compile(
    r"(?i)(?<![\d/])(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{2,4}|20\d{6}"
    rf"|\d\d?(?:st|nd|rd|th)?[ -]{_MONTH}[ ,-]+\d{{2,4}}|\b{_MONTH},? (?:\d\d?(?:st|nd|rd|th)?, )?\d{{4}}(?!/)"
    r"|T?\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m|Z)?)(?!\d)"
)
_YEAR = re.compile(r"(?<![\d.,/])20[0-5]\d(?![\d/]|[.,]\d|[-–_]\d\d)")
_NORTH = re.compile(r"(?i:northern[ _]ireland)|(?<![A-Za-z])NI(?![A-Za-z])")
_SOUTH = re.compile(
    r"(?i:(?<!northern[ _])(?<!island of )(?<!all.)ireland|republic)|(?<![A-Za-z])(?:IE|ROI|RoI)(?![A-Za-z])"
)
ELSEWHERE = re.compile(r"(?i:great britain|england|scotland|wales)|\bGB\b")
_MEASURE = re.compile(r"(?i)(?<![/a-z])(?<!per )([kmg]wh?|mva|(?:kilo|giga)watts?|thousands|'?000s)\b(?!/)")
_MONEY_SCALE = re.compile(r"(?i)\b(?:thousand|million)s?\b|[€£] ?(?:[mk]|'?000)\b|\b(?:gbp|sterling)\b|£")
_FACTOR = re.compile(r"(?i)(?<![\w.,])(?<!version )(?<!rev )(?:0[.,]\d+|1[.,]0\d+)(?![.,]?\d)|\d ?(?:%|per ?cent)")
_PART = re.compile(
    r"(?i)\b(\d+) of (?!\1\b)\d+|\b(?:top|first|last) \d+\b|(?<!use )(?<!information )\bonly\b|\b\d+ [a-z]+est\b"
    r"|\b(?:filter|partial|except|selected|largest|smallest|bids|offers|shaded|highlight"
    r"|in (?:red|gr[ae]y|italics|bold))"
)
SCALING = re.compile(r"(?i)share\b|stake\b|factor|loss|[td]laf|percent|multipl|divid|\bscal|\bratio\b|tenth|hundredth")
_SIZE = re.compile(r"(?i)\b(?:installed|name ?plate|gross|(?:before|not) de-?rat)")
_STATEMENT = re.compile(r"(?i)\b(?:is|are|ha[sv]e?|been|be|already|before|after|by|in|of|incl\w*|excl\w*|applied)\b")


def undated(text: str) -> str:
    """A title without the day and the time of its export, so that next month's is the same."""
    return re.sub(r"…(?:[ ,]*…)+", "…", _MOMENT.sub("…", " ".join(text.split())))


def is_figure(text: str) -> bool:
    """Whether a cell is a number, a sum of money or a date, and nothing more."""
    return is_number(text.strip("€£$ ")) or (dates.is_date(text) and not re.search("[a-z]{4}", undated(text)))


def calendar_years(text: str) -> set[int]:
    return {int(year) for year in re.findall(r"(?<!\d)20\d\d(?!\d)", text)}


def other_years(text: str, listing: Listing) -> str:
    """The years that a text names in place of the one that was asked for."""
    year, text = listing.scope.year, undated(text)
    named = capacity_years_in(text)
    if year is None or (listing.scope.is_dated and (not named or min(named) <= year <= max(named))):
        return ""
    return listed(map(year_label, sorted((named or set(map(int, _YEAR.findall(text)))) - {year})))


def other_measures(text: str, listing: Listing) -> list[str]:
    """The units of measure that a text names, and in which no quantity was read."""
    read = {(header_words.name(header).unit or listing.own_unit or "MW").lower() for header in listing.quantities}
    return [unit for unit in (_MEASURE if read else _MONEY_SCALE).findall(text) if unit.lower() not in read]


def objection(text: str, listing: Listing) -> str:
    """Why a text that stands over every row may change what they are. It is empty if it cannot."""
    if named := other_years(text, listing) or listed(other_measures(text, listing)):
        return f"it names {named}"
    # Only C must be the whole market's.
    is_part = bool(_NORTH.search(text)) != bool(_SOUTH.search(text)) and not re.search(r"(?i)all.island", text)
    if listing.scope.year is not None and ((is_part and listing.scope.is_whole) or ELSEWHERE.search(text)):
        return "it names a region other than the whole island"
    # A table that amends entries may well be headed "Terminations".
    if ENDING.search(re.sub("(?i)terminat", "", text) if listing.schema is AMENDMENTS else text):
        return "it has a word of ending"
    if _FACTOR.search(undated(text)):
        return "it gives a factor or a share"
    is_statement = listing.scope.year and _STATEMENT.search(text) and (SCALING.search(text) or _SIZE.search(text))
    if is_statement or (listing.scope.year and _SIZE.search(text) and not listing.is_derated):
        return "it speaks of the quantities"
    return "it may say that these are only some of the rows" if _PART.search(text) else ""
