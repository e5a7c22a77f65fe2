"""Turn a flag, a key of plff.toml or a Python argument into its value. Each raises `ValueError` with the cure."""

import math
import os
import re
from collections.abc import Callable
from datetime import date, datetime, time
from pathlib import Path
from typing import Any, TypeVar

from plff_cli.model.text import listed, quoted

T = TypeVar("T")
YEARS = range(1990, 2200)


def fault(name: str, value: object, cure: ValueError) -> str:
    """What to say of a value that one of these functions refused."""
    shown = listed(map(quoted, value)) if isinstance(value, list | tuple) and 0 < len(value) < 6 else quoted(value)
    return f"{name} is {shown}: {cure}{'' if str(cure).endswith('?') else '.'}"


def text(value: Any) -> str:
    value = os.fspath(value) if isinstance(value, os.PathLike) else value
    if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
        raise ValueError("give some text")
    return str(value).strip()


def path(value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value) or "\0" in os.fspath(value):
        raise ValueError("give a path")
    return Path(os.path.expanduser(value))  # noqa: PTH111 (Path.expanduser raises on Excel's ~$book.xlsx)


def switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("give true or false")
    return value


def number(value: Any) -> float:
    try:
        result = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        result = math.nan
    if not abs(result) < 1e13:
        raise ValueError("give a plain number, such as 7050 or 7598.774")
    return result


def positive(value: Any) -> float:
    if (result := number(value)) <= 0:
        raise ValueError("give a number above 0")
    return result


def not_negative(value: Any) -> float:
    if (result := number(value)) < 0:
        raise ValueError("give 0 or more")
    return result


def day(value: Any) -> date:
    if not isinstance(value, date):
        try:
            value = date.fromisoformat(str(value).strip())
        except ValueError:
            raise ValueError("give a date as YYYY-MM-DD") from None
    if value.year not in YEARS:
        raise ValueError(f"give a date from {YEARS[0]} to {YEARS[-1]}")
    return value.date() if isinstance(value, datetime) else date(value.year, value.month, value.day)


def capacity_year(value: Any) -> int:
    """The year in which a Capacity Year starts, from 2025, 2025/26, 2025-26 or CY2025/2026."""
    match = re.fullmatch(r"(?:CY ?)?(\d{4})(?: ?[/_–-] ?(\d{4}|\d\d))?", str(value).strip(), re.IGNORECASE)
    if not match or int(match[1]) not in YEARS or not str(int(match[1]) + 1).endswith(match[2] or ""):
        raise ValueError("give a Capacity Year such as 2025 or 2025/26")
    return int(match[1])


def calendar_year(value: Any) -> int:
    if str(value).strip() not in map(str, YEARS):
        raise ValueError("give a calendar year such as 2018")
    return int(value)


def week_number(value: Any) -> int:
    if str(value).strip().lstrip("0") not in map(str, range(1, 54)):
        raise ValueError("give a week's number, from 1 to 53")
    return int(value)


def day_start(value: Any) -> str:
    if isinstance(value, time):
        value = value.isoformat("minutes")
    return one_of("00:00", "23:00")(value)


def zone(value: Any) -> str:
    """An IANA zone, from its name or from a whole-hour offset such as UTC+1."""
    name = text(value)
    if match := re.fullmatch(r"(?:UTC|GMT|Z)?(?:([+-])(\d\d?)(?::?00)?)?", name.replace(" ", ""), re.IGNORECASE):
        hours = int(match[2] or 0)
        name = f"Etc/GMT{'-' if match[1] == '+' else '+'}{hours}" if hours else "UTC"  # IANA's signs are inverted
    from importlib.resources import files

    # The machine's own folder of zones also has names, such as localtime, that mean nothing on another.
    known = {one.casefold(): one for one in files("tzdata").joinpath("zones").read_text().split() if one != "Factory"}
    if name.casefold() not in known:
        raise ValueError("give a zone such as UTC, UTC+1, CET or Europe/Dublin")
    return known[name.casefold()]


def one_of(*choices: str, **synonyms: str) -> Callable[[Any], str]:
    known = {choice.lower(): choice for choice in choices} | synonyms

    def parse(value: Any) -> str:
        try:
            return known[str(value).strip().lower().replace("_", "-")]
        except KeyError:
            raise ValueError(f"give {listed(choices, 'or')}") from None

    return parse


def several(parse: Callable[[Any], T], *, commas: bool = True) -> Callable[[Any], tuple[T, ...]]:
    """A list, a single value, or values between commas. Repeats are dropped."""

    def parse_all(value: Any) -> tuple[T, ...]:
        items = value if isinstance(value, list | tuple) else [value]
        if commas:
            items = [part for item in items for part in (item.split(",") if isinstance(item, str) else [item])]
        return tuple(dict.fromkeys(parse(item) for item in items))

    return parse_all


def change(value: Any) -> float:
    """A relative change, from 5% or 0.05."""
    is_percent = isinstance(value, str) and value.strip().endswith("%")
    result = round(number(value.strip()[:-1]) / 100, 14) if is_percent else number(value)
    if result <= -1 or (result >= 1 and not is_percent):
        raise ValueError("give a percentage above -100%, such as 5%, or a fraction, such as 0.05")
    return result


def threshold_percent(value: Any) -> float:
    result = number(value.strip().removesuffix("%") if isinstance(value, str) else value)
    if not 50 <= result <= 100:
        raise ValueError("give a percentage from 50 (minimum completion) to 100, such as 90")
    return result


def power_factor(value: Any) -> float:
    if not 0 < (result := number(value)) <= 1:
        raise ValueError("give a factor above 0 and at most 1, such as 0.35")
    return result


def split(value: Any) -> tuple[float, ...]:
    parts = value if isinstance(value, list | tuple) else str(value).split(":")
    shares = tuple(not_negative(part) for part in parts) if len(parts) == 3 else ()
    if abs(sum(shares) - 100) > 1e-9:
        raise ValueError("give the fixed, variable and ex-post shares, adding up to 100, such as 30:40:30")
    return shares
