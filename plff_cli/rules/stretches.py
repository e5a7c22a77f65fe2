"""Stretches of a load that cannot be real: zero, stuck, straight, or out of line with their neighbours and like days.

Weather and holidays move demand by degrees, and a fault cuts in and out at once. So the test is of each period's step
from the one before, set against the usual step at that clock time on like days. A step is the logarithm of a ratio.

The figures here are part of version 2 of the method, as a stored run's history is screened again to verify it.
"""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import accumulate
from typing import NamedTuple

import polars as pl

from plff_cli.model.record import Fault

DAY = 48  # periods
FORTNIGHT = 14 * DAY
SPIKE = 1.05  # all-island demand of 2016 and 2020 to 2023 stands at most 3.5% above both neighbours, spikes apart
USUAL_LEVEL = (0.5, 1.5)  # as a share of like days
JUMP = 0.06
JUMP_AT_MIDNIGHT = 0.155  # a forecast is often made day by day, with a level for each
JUMP_WHEN_FLAT = 0.5  # a test's load has its peaks put in by hand
LONG_JUMP = 0.08  # a smaller one is not paired with another over a fortnight away
LASTING_JUMP = 0.14  # a smaller one is not taken to have moved the load for good
DEPARTURE = 0.02  # of like days from a run that is stuck or straight
MARGIN = 0.012  # for what a stretch could hide. A frozen reading was a true one, so it starts with none
ROUNDING_MW = 2.001  # how far a straight line can bend once it is rounded to whole MW

_load, _step, _usual, _odd, _sudden, _index = map(pl.col, ("load_mw", "step", "usual", "odd", "sudden", "index"))
_change = _load.diff().abs()
_grain_mw = _change.filter(_change > 1e-6).min().fill_null(0)  # what the readings are rounded to
_utc_slot = pl.col("time").dt.epoch("s") // 1800 % DAY


class _Stretch(NamedTuple):
    first: int
    after: int
    fault: Fault


class _Jump(NamedTuple):
    """The periods to which the load jumps. There may be two, as a fault can cut in halfway through one."""

    first: int
    last: int
    size: float


def faulty_periods(periods: pl.DataFrame, joins: Sequence[datetime] = ()) -> pl.DataFrame:
    """Those of `periods` that lie in a faulty stretch, with its `fault` and a number for the `stretch`.

    `periods` are whole days, with `time`, `day` and `load_mw`, which is null in a gap. Each row gains `most_mw`, the
    most that its true load is likely to have been. At the times in `joins`, the level is known to change.
    """
    rows = periods.select("time", "day", "load_mw", index=pl.row_index().cast(pl.Int64))
    found = _runs(rows, _load <= 0, "zero")
    rows = _without(rows, found)
    lines = _lines(rows)
    whole_days = [one for one in lines if one.after - one.first >= DAY]
    rest = _without(rows, whole_days)
    has_shape = rest.group_by("day").agg(_load.n_unique() > 12)["load_mw"].any()  # a test's load may have none
    rows = _with_like_days(rest if has_shape else rows)
    if has_shape:
        found += [*whole_days, *_unlike_other_days(rows, [one for one in lines if one not in whole_days])]
    found += _between_jumps(_without(rows, found), has_shape, joins)
    found += _runs(rows, (_load > _load.shift(1) * SPIKE) & (_load > _load.shift(-1) * SPIKE), "spike")
    if has_shape:
        found += _runs(rows, pl.col("level") < USUAL_LEVEL[0], "dip")
        found += _runs(rows, pl.col("level") > USUAL_LEVEL[1], "spike")
    return _marked(periods, rows["usual"], found)


def _runs(rows: pl.DataFrame, holds: pl.Expr, fault: Fault, reach: int = 0) -> list[_Stretch]:
    """Each run of periods in which something holds, with `reach` more on either side."""
    runs: list[_Stretch] = []
    for index in rows.select(holds).to_series().arg_true().to_list():
        first = runs.pop().first if runs and runs[-1].after == index + reach else index - reach
        runs.append(_Stretch(first, index + 1 + reach, fault))
    return runs


def _without(rows: pl.DataFrame, stretches: Sequence[_Stretch]) -> pl.DataFrame:
    """The stretches become gaps, so that no step leads into them or out of them."""
    indexes = [index for one in stretches for index in range(one.first, one.after)]
    return rows.with_columns(rows["load_mw"].clone().scatter(indexes, None)) if indexes else rows


def _lines(rows: pl.DataFrame) -> list[_Stretch]:
    """Runs that are stuck or straight for longer than chance would make them. Coarse readings often repeat."""
    grain, is_hourly = rows.select(
        grain=(_grain_mw / _load.mean()).fill_null(0),
        is_hourly=pl.min_horizontal((_change > 0).gather_every(2, half).sum() for half in (0, 1)) < pl.len() / 10,
    ).row(0)
    shortest = (6 if is_hourly else 3) + min(round(700 * grain), DAY // 2)
    before, after = _load.shift(2), _load.shift(-2)  # two periods away, as an hourly reading fills two
    stuck = _runs(rows, (_load == _load.shift(1)) & (_load == _load.shift(-1)), "stuck", 1)
    straight = _runs(rows, (before - 2 * _load + after).abs() <= ROUNDING_MW, "straight", 2)
    return [one for one in stuck + straight if one.after - one.first >= shortest + 5 * (one.fault == "straight")]


def _with_like_days(rows: pl.DataFrame) -> pl.DataFrame:
    """Add the `usual` step, and the `level` as a share of that on like days.

    Those are the fortnight's working days, or its weekend days, on the same side of a clock change. Where they are
    too few, all of the fortnight's days serve.
    """
    fortnight = _index * max(rows.height // FORTNIGHT, 1) // rows.height
    clock = _index.max().over("day") - _index  # counted from the day's end, as the clocks change at its start
    is_weekend = pl.col("day").dt.weekday() > 5
    keyed = rows.lazy().with_columns(step=_load.log().diff(), any_day=fortnight * 100 + clock, utc_slot=_utc_slot)
    keyed = keyed.with_columns(like_day=(pl.col("any_day") * DAY + pl.col("utc_slot")) * 2 + is_weekend)

    def median(of: pl.Expr, days: str, fewest: int) -> pl.Expr:
        return pl.when(of.count().over(days) >= fewest).then(of.median().over(days))

    return keyed.with_columns(
        usual=pl.coalesce(median(_step, "like_day", 4), median(_step, "any_day", 2)),
        level=_load / _load.median().over("like_day"),
    ).collect()


def _unlike_other_days(rows: pl.DataFrame, lines: Sequence[_Stretch]) -> Iterator[_Stretch]:
    """A line is no fault where like days have it too. With none to go by, only a night may be flat."""
    load, odd = rows["load_mw"], rows["step"] - rows["usual"]
    for one in lines:
        departures = [0, *odd[one.first + 1 : one.after].drop_nulls().cum_sum()]
        if one.fault == "straight":  # like days must bend, and not merely have another slope
            departures = [gap - departures[-1] * at / max(len(departures) - 1, 1) for at, gap in enumerate(departures)]
        is_high = len(departures) == 1 and (load < (load[one.first + 1] or 0)).sum() > len(load) / 2
        if max(departures) - min(departures) > DEPARTURE or (is_high and one.fault == "stuck"):
            yield one


def _jumps(rows: pl.DataFrame, has_shape: bool, joins: Sequence[datetime]) -> list[_Jump]:
    within_day = pl.max_horizontal(JUMP * (1 + _usual.is_null()), 10 * _odd.abs().median())  # more in a noisy load
    edges = rows.with_columns(
        least=within_day + _grain_mw / _load if has_shape else JUMP_WHEN_FLAT,
        # By Irish clocks, by UTC, or as the days are cut.
        is_midnight=pl.col("utc_slot").is_in([0, DAY - 2]) | pl.col("day").ne_missing(pl.col("day").shift()),
    )
    into_week = _odd.abs().filter("is_midnight", pl.col("day").dt.weekday() == 1).quantile(0.75).fill_null(0)
    is_christmas = ~pl.col("day").dt.ordinal_day().is_between(8, 352)
    between_days = JUMP_AT_MIDNIGHT * (1 + is_christmas) + into_week.clip(upper_bound=JUMP_AT_MIDNIGHT)
    edges = edges.filter(_sudden > pl.col("least"), ~pl.col("is_midnight") | (_odd.abs() > between_days) & has_shape)
    jumps: list[_Jump] = []
    for index, size, time in edges.select("index", "odd", "time").iter_rows():
        if jumps and jumps[-1].last == index - 1 and jumps[-1].size * size > 0:
            jumps[-1] = _Jump(jumps[-1].first, index, jumps[-1].size + size)
        elif time not in joins:
            jumps.append(_Jump(index, index, size))
    return jumps


def _between_jumps(rows: pl.DataFrame, has_shape: bool, joins: Sequence[datetime]) -> Iterator[_Stretch]:
    """A stretch runs from a jump to the one that undoes it.

    A step is `odd` by as much as it differs from the usual one. It is `sudden` by as much as it also lies beyond no
    step at all, which is a holiday's, and beyond those an hour either side, which would make it part of a ramp.
    """
    bounds = (pl.lit(0.0), -_usual, _odd.shift(2), _odd.shift(-2))
    rows = rows.with_columns(odd=_load.log().diff() - _usual.fill_null(0))
    rows = rows.with_columns(sudden=(_odd - _odd.clip(pl.min_horizontal(bounds), pl.max_horizontal(bounds))).abs())
    short, lone = _paired(_jumps(rows, has_shape, joins), FORTNIGHT)
    long, unpaired = _paired([one for one in lone if abs(one.size) > LONG_JUMP], math.inf)
    yield from short + long
    for one in lone:
        if one in unpaired or abs(one.size) <= LONG_JUMP:
            yield from _beside_jump(rows, one)


def _paired(jumps: list[_Jump], longest: float) -> tuple[list[_Stretch], list[_Jump]]:
    """The stretches, and the jumps that no later ones undo in time."""
    stretches, lone = [], []
    while jumps:
        first, left = jumps[0], accumulate(one.size for one in jumps)
        last = next((at for at, size in enumerate(left) if abs(size) < abs(first.size) / 2), 0)
        if last and jumps[last].last - first.first <= longest:
            stretches.append(_Stretch(first.first, jumps[last].last, "spike" if first.size > 0 else "dip"))
            jumps = jumps[last + 1 :]
        else:
            lone.append(first)
            jumps = jumps[1:]
    return stretches, lone


def _beside_jump(rows: pl.DataFrame, jump: _Jump) -> Iterator[_Stretch]:
    """The side of a lone jump on which it is sooner undone.

    That is by degrees, or by a like step that is too well hidden to be a jump itself. Failing both, the stretch
    runs to a gap or to the load's end.
    """
    rows = rows.select("odd", "sudden").vstack(rows.select("odd", "sudden").clear(1))  # the end is a gap
    sides = (rows[: jump.first].reverse(), rows[jump.last + 1 :])
    by_degrees = _odd.cum_sum() / jump.size < -0.5
    endings = (
        (by_degrees, DAY // 4),
        ((_odd / jump.size).is_between(-1.3, -0.7) & (_sudden > JUMP / 3), FORTNIGHT),
        (by_degrees, DAY),
        (_odd.is_null(), math.inf if abs(jump.size) > LASTING_JUMP else DAY),
    )
    for is_over, longest in endings:
        before, after = (
            1 + min(side.select(is_over).to_series().arg_true().head(1), default=math.inf) for side in sides
        )
        if min(before, after) < longest:
            first, end = (jump.first - before, jump.last) if before < after else (jump.first, jump.last + after)
            yield _Stretch(int(first), int(end), "dip" if (jump.size > 0) == (before < after) else "spike")
            return


def _marked(periods: pl.DataFrame, usual: pl.Series, found: Sequence[_Stretch]) -> pl.DataFrame:
    """Stretches that touch or overlap are one, and its fault is the one that was found first."""
    joined: list[tuple[int, int, int]] = []
    for one, rank in sorted((one, rank) for rank, one in enumerate(found)):
        first, after, best = joined.pop() if joined and one.first <= joined[-1][1] else (one.first, one.after, rank)
        joined.append((first, max(after, one.after), min(best, rank)))
    marks = [
        (index, first, found[rank].fault, most)
        for first, after, rank in joined
        for index, most in enumerate(_most(periods["load_mw"], usual, _Stretch(first, after, found[rank].fault)), first)
    ]
    schema = {"index": pl.UInt32, "stretch": pl.UInt32, "fault": pl.String, "most_mw": pl.Float64}
    marked = pl.DataFrame(marks, schema, orient="row")
    return periods[marked["index"]].hstack(marked.drop("index")).drop_nulls("load_mw")


def _most(load: pl.Series, usual: pl.Series, stretch: _Stretch) -> Iterator[float]:
    """The usual steps, hung from the reading on either side, with a margin that widens away from those."""
    first, after, fault = stretch
    is_frozen = fault == "stuck" and abs(math.log((load[first] or 1) / (load[first - 1] or 1))) < JUMP
    steps = usual[first : after + 1].to_list()
    path = dict(enumerate(accumulate((step or 0 for step in steps), initial=0.0), first - 1))
    levels = {end: math.log(load[end]) - path[end] for end in (first - 1, after) if 0 <= end < len(load) and load[end]}
    for index, step in zip(range(first, after), steps, strict=False):
        weights = {end: 1 / abs(index - end) for end in levels}
        if not weights:
            yield 1e9
            continue
        level = sum(levels[end] * weight for end, weight in weights.items()) / sum(weights.values())
        away = 1 / max(weights.values())
        margin = min(0.08 * away, 1) if step is None else (0 if is_frozen else MARGIN) + min(0.0025 * away, 0.15)
        yield math.exp(min(level + path[index] + margin, 20))
