"""How numbers, dates and users' text are spelled, in messages and papers alike."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from difflib import get_close_matches
from zoneinfo import ZoneInfo

IRISH_TIME = "Europe/Dublin"
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
ANY_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in MONTHS)  # a pattern, for a name in full or cut short
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_ANY_FLOAT = Context(prec=400)


def fixed(value: float, places: int = 3) -> str:
    """A number with thousands commas, rounded as a spreadsheet shows it: halves away from zero."""
    rounded = Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _ANY_FLOAT)
    return f"{rounded if rounded else abs(rounded):,f}"


def trimmed(value: float, places: int = 3) -> str:
    """As `fixed`, without trailing zeros: 7,050 and 7,598.774."""
    return fixed(value, places).rstrip("0").rstrip(".") if places else fixed(value, 0)


def signed(value: float, places: int = 3) -> str:
    text = fixed(value, places)
    return f"+{text}" if value > 0 and text.strip("0.") else text


def percent(fraction: float, places: int = 1) -> str:
    return f"{fixed(fraction * 100, places)}%"


def megawatts(least: float, most: float | None = None) -> str:
    return f"{trimmed(least)} MW" if most in (None, least) else f"{trimmed(least)} to {trimmed(most or 0)} MW"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], last: str = "and") -> str:
    words = [str(item) for item in items]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def first_few(items: Sequence[object], total: int = 0, few: int = 5) -> str:
    more = max(total, len(items)) - min(few, len(items))
    return listed([*items[:few], f"{more:,} more"] if more else items)


def ranges(numbers: Iterable[int]) -> str:
    """Week numbers as "9 to 12 and 14"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return listed(part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)))


def printable(text: object) -> str:
    """Users' text with control characters made visible, so that it cannot steer a terminal or break a file."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def quoted(value: object) -> str:
    text = printable(value)
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def did_you_mean(word: str, known: Iterable[str]) -> str:
    nearest = get_close_matches(word, list(known), n=1, cutoff=0.5)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


def year_label(year: int, separator: str = "/") -> str:
    return f"{year}{separator}{(year + 1) % 100:02d}"


def day(value: date) -> str:
    return f"{value.day:02d}/{value.month:02d}/{value.year:04d}"


def ordinal(number: int) -> str:
    return f"{number}{'th' if 11 <= number <= 13 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def long_day(value: date) -> str:
    return f"{ordinal(value.day)} {MONTHS[value.month - 1]} {value.year}"


def moment(instant: datetime) -> str:
    """An instant on Irish clocks."""
    local = instant.astimezone(ZoneInfo(IRISH_TIME))
    return f"{day(local)} {local:%H:%M}"


def span(start: datetime, end: datetime) -> str:
    first, last = moment(start), moment(end)
    return f"{first} to {last[-5:] if first[:10] == last[:10] else last}"
