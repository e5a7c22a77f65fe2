"""The door through which every stored manifest comes: earlier formats are migrated, and the figures are bounded.

What is here describes files that users keep, so it never follows a change of flags, defaults or finding codes. A field
that a manifest lacks takes its default in `model`. If that default is not what a run without the field meant, the
step from that run's format says what it did mean.
"""

import datetime as dt
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

import msgspec

from plff_cli.model.record import Manifest

Document = dict[str, Any]

# The warnings of formats 1 and 2 that leave a result right as asked. Each of the others is a doubt.
_NO_DOUBTS = (
    *("claim-differs", "credit-cut", "credit-unbuilt", "no-credit", "gaps-allowed", "history-year-unusable"),
    *("other-parameters", "outturn-demand"),
)


def _from_2(stored: Document) -> None:
    if stored["settings"].get("lolp"):
        stored["settings"].setdefault("lolp_factor", 1.0)
    accepted = stored["settings"].get("accept", ())
    for one in stored["findings"]:
        one.setdefault("is_doubt", one["severity"] == "warning" and one["code"] not in _NO_DOUBTS)
        if one["is_doubt"] and one["code"] in accepted:
            one["reason"] = ""


def parse(data: bytes) -> Manifest | None:
    """The manifest in today's terms, or None if it is none. Its `format` stays the one that it was written in."""
    try:
        stored = msgspec.json.decode(data)
        if stored["format"] <= 1:
            stored["settings"].setdefault("method_version", 1)
        if stored["format"] <= 2:
            _from_2(stored)
        manifest = msgspec.convert(stored, Manifest)
        for one in manifest.inputs:
            "".encode(one.encoding or "ascii")  # raises unless it names an encoding
        return manifest
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):  # it may come from anyone
        return None


_Year = Annotated[int, msgspec.Meta(ge=1990, lt=2200)]
_Amount = Annotated[float, msgspec.Meta(ge=0, lt=1e13)]
_Positive = Annotated[float, msgspec.Meta(gt=0, lt=1e13)]
_Factor = Annotated[float, msgspec.Meta(gt=0, le=1)]


class _FileBounds(msgspec.Struct, kw_only=True):
    unit: Literal["MW", "GW", "kW", "MWh", "GWh", "kWh"] | None = None
    timezone: str | None = None
    stamps: Literal["start", "end"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal["point", "comma"] | None = None

    def __post_init__(self) -> None:
        try:
            ZoneInfo(self.timezone or "UTC")
        except (LookupError, OSError):
            raise ValueError("no such time zone") from None


class _Bounds(_FileBounds, kw_only=True):
    """The stored settings that no calculation can take outside these bounds. Any other has only a type."""

    year: _Year
    from_: dt.date | None = msgspec.field(name="from", default=None)
    to: dt.date | None = None
    capacity: _Positive | None = None
    required: _Positive | None = None
    reserve: _Amount = 0
    peak: _Positive | None = None
    energy: _Positive | None = None
    base_year: _Year | None = None
    percentile: Annotated[float, msgspec.Meta(ge=0, le=100)] = 50
    annual_sum: _Positive | None = None
    factor: _Factor | None = None
    current_factor: _Factor | None = None
    split: tuple[_Amount, _Amount, _Amount] | None = None
    files: dict[str, _FileBounds] = {}

    def __post_init__(self) -> None:
        super().__post_init__()
        if any(day and abs(day.year - self.year) > 1 for day in (self.from_, self.to)):
            raise ValueError("the window is not in the year")


def check_settings(stored: Document) -> None:
    """Raises `ValueError` if no release could have stored them."""
    msgspec.convert(stored, _Bounds)
