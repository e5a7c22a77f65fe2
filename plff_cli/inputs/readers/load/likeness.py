"""Whether some numbers that were not read could be the load, judged by what they hold and not by their name."""

from enum import Enum

import polars as pl

from plff_cli.model.text import megawatts

SAME_MW = 0.5  # as far apart as rounding leaves two copies of one load
_OF_ITS_SIZE = (0.5, 2)  # the other numbers over the load, in the middle row
_A_PART = (0.1, 0.35)  # Northern Ireland is about a fifth of Ireland
_CLOSE = 0.25  # within this share of the load in most rows
_FOLLOWS, _FOLLOWS_CLOSELY = 0.6, 0.9  # correlations
_ours, _theirs = pl.col("ours"), pl.col("theirs")


class Likeness(Enum):
    UNLIKE = "unlike"
    SAME = "same"
    RIVAL = "rival"  # of the load's size, and either close to it or rising and falling with it
    PART = "part"  # smaller, but rising and falling with it as a region would


def likeness(pairs: pl.DataFrame) -> Likeness:
    """`pairs` has the load as `ours` and the other numbers as `theirs`, in MW, for the same instants."""
    both = pairs.filter(_ours.is_finite(), _theirs.is_finite(), _ours > 0, _theirs != 0)
    if both.is_empty():
        return Likeness.UNLIKE
    ratio = _theirs / _ours
    is_same, middle, close, correlation, is_counter, changes, our_changes = both.select(
        same=((_ours - _theirs).abs() <= SAME_MW).all(),
        middle=ratio.median(),
        close=((ratio - 1).abs() <= _CLOSE).mean(),
        correlation=pl.corr("ours", "theirs").fill_nan(0),
        counter=(_theirs.diff() >= 0).all() | (_theirs.diff() <= 0).all(),
        changes=(_theirs.diff() != 0).sum(),
        our_changes=(_ours.diff() != 0).sum(),
    ).row(0)
    if is_same:
        return Likeness.SAME
    is_in_most_rows = both.height * 2 > pairs["ours"].count()
    if is_in_most_rows and (is_counter or changes * 20 < our_changes) and our_changes > 1:
        return Likeness.UNLIKE  # it counts the rows, or holds for days at a time as a capacity or a week's peak does
    if is_in_most_rows and our_changes > 1 and (correlation or 0) < -_FOLLOWS_CLOSELY:
        return Likeness.UNLIKE  # it falls as the load rises, as a margin does
    if _OF_ITS_SIZE[0] <= middle <= _OF_ITS_SIZE[1] and (close > 0.8 or (correlation or 0) > _FOLLOWS):
        return Likeness.RIVAL
    is_part = is_in_most_rows and _A_PART[0] <= middle <= _A_PART[1] and (correlation or 0) > _FOLLOWS_CLOSELY
    return Likeness.PART if is_part else Likeness.UNLIKE


def follows(ours: pl.Series, theirs: pl.Series) -> bool:
    """Whether other numbers rise and fall with the load, and are large enough to matter beside it."""
    pairs = pl.DataFrame({"ours": ours, "theirs": theirs})
    return (
        pairs.select(
            (pl.corr("ours", "theirs").fill_nan(0) > _FOLLOWS) & ((_theirs / _ours).median() >= _A_PART[0])
        ).item()
        is True
    )


def peak(loads: pl.Series) -> str:
    highest = loads.drop_nans().drop_nulls().sort()
    return megawatts(highest[-1] if len(highest) else 0)


def within(rows: pl.DataFrame, calendar: pl.DataFrame | None) -> pl.DataFrame:
    """The rows whose `time` lies in the periods that matter."""
    if calendar is None:
        return rows
    return rows.filter(pl.col("time").dt.truncate("30m").is_between(calendar["time"][0], calendar["time"][-1]))
