"""Columns of the load's size that are not the load. The header must say what one is, and its numbers must agree."""

import re

import polars as pl

from plff_cli.inputs.readers.load.words import is_all_known, is_other_quantity, names_demand, words

_BAND = {"lower", "upper", "bound", "ci", "percentile", "quantile"}
_BAND_IF_ALONE = re.compile(r"lo|hi|low|high|min(imum)?|max(imum)?|[lu](b|cl)|[pq](5|\d\d)|band|case|scenario|estimate")
_MIDDLE = {"50", "50th", "p50", "q50", "median", "central"}
_WEATHER_DRIVEN = {"wind", "solar", "renewables", "renewable", "res", "pv"}
_TAKEN_OFF = {"net", "less", "minus", "after"}
_LARGE_SHARE = 0.15  # of the load; losses and the stations' own use are far less
_SHADOW, _SHADOW_CORRELATION = 0.2, 0.95
_ours, _theirs = pl.col("ours"), pl.col("theirs")


def is_named_derived(header: str) -> bool:
    """Whether a header names a band around the load, or what is left of it after wind."""
    return _names_band(header) or _names_residual(header) or _names_net(header)


def is_derived(header: str, ours: pl.Series, theirs: pl.Series) -> bool:
    """A band keeps to one side of the load, and a residual stays below it."""
    share = (1 - theirs / ours).drop_nans().drop_nulls()
    is_below, is_above = (share >= 0).all(), (share <= 0).all()
    if _names_band(header):
        return is_below or is_above
    return is_below and (_names_residual(header) or (_names_net(header) and (share > _LARGE_SHARE).any()))


def is_something_else(name: str, ours: pl.Series, theirs: pl.Series) -> bool:
    """A column called just "Wind" or "IE Generation" is. One called "High wind" is a load if it shadows the load."""
    if not is_other_quantity(name):
        return False
    if is_all_known(" ".join(["mw", *(word for word in words(name) if not is_other_quantity(word))])):
        return True
    both = pl.DataFrame({"ours": ours, "theirs": theirs}).filter(_ours.is_finite(), _theirs.is_finite())
    is_close = ((_theirs / _ours - 1).abs() <= _SHADOW).mean() > 0.9
    return both.select(is_close & (pl.corr("ours", "theirs").fill_nan(0) > _SHADOW_CORRELATION)).item() is not True


def _names_band(header: str) -> bool:
    said = words(header)
    marks = set(filter(_BAND_IF_ALONE.fullmatch, said))
    is_alone = bool(marks - {"case", "scenario", "estimate"}) and is_all_known(" ".join({"mw", *said} - marks))
    return (is_alone or bool(said & _BAND)) and not said & _MIDDLE


def _names_residual(header: str) -> bool:
    said = words(header)
    return "residual" in said or bool(said & _TAKEN_OFF and said & _WEATHER_DRIVEN)


def _names_net(header: str) -> bool:
    return "net" in words(header) and names_demand(header)
