"""Checks on a load that was read without fault but may not be what it seems.

Each takes periods with their FSQC, and with the `file` and `line` that their load came from.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.findings import Finding, Places, finding
from plff_cli.model.method import Method
from plff_cli.rules import calendar, fsqc
from plff_cli.rules.stretches import faulty_periods

WRONG_UNIT = 10  # peak load this many times capacity, or this many times less, cannot be MW
USUAL_PEAK = (0.6, 1.3)  # as a share of capacity: MWh read as MW halves it, and the reverse doubles it
USUAL_PART_YEAR_PEAK = 0.5  # the lower bound for a window with no winter in it
FAR_FROM_REQUIRED = 3
WINTER = (11, 12, 1, 2)
MOST_ASKED = 12  # stretches that are put one by one. The rest are put together

# For each fault of a stretch: its code, and what is said of it.
_STRETCHES = {
    "zero": ("zero-load", "is 0"),
    "stuck": ("load-stuck", "is stuck at {first}"),
    "straight": ("load-straight", "runs in a straight line, starting at {first},"),
    "spike": ("load-spike", "stands out of line, at up to {highest},"),
    "dip": ("load-dip", "falls out of line, to as little as {lowest},"),
}
_MEND = "Give the true load, or leave those readings blank and pass --allow-gaps."

_load = pl.col("load_mw")


def scale(factors: pl.DataFrame) -> list[Finding]:
    """Whether peak load and capacity are of one size. A load that was built from history has no `file`."""
    peak = factors.filter(_load == _load.max()).row(0, named=True)
    share = peak["load_mw"] / peak["capacity_mw"]
    if not 1 / WRONG_UNIT <= share <= WRONG_UNIT:
        code, cause = "load-unit", ""
        cure = f"If the load is in another unit, say which, as in --unit {'kW' if share > 1 else 'GW'}."
        cure += " Otherwise check the capacity, and --decimal."
    elif share < (USUAL_PEAK[0] if factors["day"].dt.month().is_in(WINTER).any() else USUAL_PART_YEAR_PEAK):
        code, cause = "load-scale", " The load may be MWh per half hour, or one region's."
        cure = "If it is energy, pass --unit MWh."
    elif share > USUAL_PEAK[1]:
        code, cause = "load-scale", " The load may be MW read as MWh, or the capacity may be incomplete."
        cure = "If it is power, pass --unit MW."
    else:
        return []
    size, subject = text.megawatts(peak["load_mw"]), "a high load" if share > 1 else "a low load"
    beside = f"is {text.percent(share)} of the capacity, {text.megawatts(peak['capacity_mw'])}."
    if "file" in peak:
        return [_at(peak, code, f"The peak load, {size}, {beside}{cause}", cure, subject)]
    cure = "Check the capacity, --peak, which is in MW, and --energy, which is in TWh."
    return [finding(code, f"The load as built peaks at {size}, which {beside}", cure, subject=subject)]


def parameters(capacity_mw: float, method: Method) -> list[Finding]:
    """A slip of a digit in either would move every value, or switch a term off."""
    is_near = 1 / FAR_FROM_REQUIRED <= method.required / capacity_mw <= FAR_FROM_REQUIRED
    odd = [] if is_near else [f"qCREQ, {text.megawatts(method.required)}"]
    odd += [f"qCREQAR, {text.megawatts(method.reserve)}"] if method.reserve > capacity_mw / 2 else []
    beside = f"is out of scale with the capacity, {text.megawatts(capacity_mw)}."
    cure = "Check --required and --reserve, which are in MW."
    return [finding("parameter-scale", f"{name}, {beside}", cure, subject=name) for name in odd]


def stretches(factors: pl.DataFrame, regions: Mapping[str, pl.DataFrame], method: Method) -> list[Finding]:
    """A doubt for each faulty stretch, of the load or of a region, that sets a week's value or could hide it.

    `regions` holds, by name, the periods of each region that was added to make the load.
    """
    series = {f" in {name}": periods for name, periods in regions.items()} | {"": factors}
    faulty = pl.concat(_faulty(periods, where) for where, periods in series.items())
    if faulty.is_empty():
        return []
    sound = factors.join(faulty, on="time", how="anti").group_by("start").agg(sound=fsqc.rounded(pl.max("fsqc")))
    whole = factors.select("time", "week", "start", "capacity_mw", given=fsqc.rounded(pl.col("fsqc")), whole_mw=_load)
    mended = faulty.join(whole, on="time", maintain_order="left").join(
        sound, on="start", how="left", maintain_order="left"
    )
    mended = mended.with_columns(load_mw=pl.col("whole_mw") - pl.col("own_mw") + pl.col("most_mw"))
    judged = fsqc.scaling_factors(mended, method).with_columns(
        sets=pl.col("given") > pl.col("sound").fill_null(-1), hides=fsqc.rounded(pl.col("fsqc")) > pl.col("sound")
    )
    doubts: list[Finding] = []
    asked: set[object] = set()
    matters = (pl.col("sets") | pl.col("hides")).any().over("where", "stretch")
    for rows in judged.filter(matters).partition_by("where", "stretch"):
        if rows["where"][0] or asked.isdisjoint(rows["time"]):  # a region's fault is not asked again of the sum
            asked.update(rows["time"])
            doubts.append(_stretch(rows))
    if len(rest := doubts[MOST_ASKED:]) < 2:
        return doubts
    said = f"{rest[0].text} So may {text.count(len(rest) - 1, 'more stretch', 'more stretches')}."
    return [*doubts[:MOST_ASKED], replace(rest[0], text=said, subject=text.listed(one.subject for one in rest))]


def _faulty(periods: pl.DataFrame, where: str) -> pl.DataFrame:
    """October's repeated hour may be given once, which leaves no gap."""
    absent = periods.filter(_load.is_null()).filter(calendar.is_second_pass(pl.col("time")))["time"]
    found = faulty_periods(periods.filter(~pl.col("time").is_in(absent.implode())) if len(absent) else periods)
    return found.select(
        *("time", "file", "sheet", "line", "stretch", "fault", "most_mw"),
        own_mw=_load,
        where=pl.lit(where),
        is_given_once=(pl.col("time") + 2 * calendar.PERIOD).is_in(absent.implode()),
    )


def _stretch(rows: pl.DataFrame) -> Finding:
    first, loads = rows.row(0, named=True), rows["own_mw"].to_list()
    code, what = _STRETCHES[first["fault"]]
    start, end = first["time"], rows["time"][-1] + calendar.PERIOD * (3 if rows["is_given_once"][-1] else 1)
    when, joiner = (text.moment(start), "at") if rows.height == 1 else (text.span(start, end), "from")
    figures = {"first": loads[0], "highest": max(loads), "lowest": min(loads)}
    said = what.format(**{name: text.megawatts(mw) for name, mw in figures.items()})
    weeks = rows.filter(pl.col("sets") | pl.col("hides")).unique("start", keep="first", maintain_order=True)
    effect = "sets the value" if rows["sets"].any() else "could hide the peak"
    message = f"The load{first['where']} {said} {joiner} {when}. That {effect} of week"
    message += f"{'s' * (weeks.height > 1)} {text.ranges(weeks['week'])}"
    if rows["sets"].any() and weeks.height == 1 and (sound := weeks["sound"][0]) is not None:
        message += f": {max(rows.filter('sets')['given']):.3f}, or {sound:.3f} without it"
    cause = " October's repeated hour is given once, so its two passes may have been added up."
    message += "." + cause * (code == "load-spike" and first["is_given_once"])
    return _at(first, code, message, _MEND, when + first["where"])


def skipped_hour(skipped: pl.DataFrame, weeks: pl.DataFrame) -> list[Finding]:
    """Loads stamped in the hour that the clocks skip, with the FSQC that each would have had."""
    if skipped.is_empty():
        return []
    cure = "If the stamps are UTC, pass --timezone UTC. Otherwise blank those rows."
    rows = skipped.join(weeks.select("start", "plff"), on="start", maintain_order="left")
    decisive = rows.filter(fsqc.rounded(pl.col("fsqc")) > pl.col("plff"))
    first = (rows if decisive.is_empty() else decisive).row(0, named=True)
    facts = f"{text.trimmed(first['load_mw'])} MW is stamped in the hour that clocks skip on {text.day(first['day'])}."
    if decisive.is_empty():
        return [_at(first, "skipped-hour", f"{facts} That hour's values are left out.", cure, text.day(first["day"]))]
    return [_at(first, "skipped-hour-peak", f"{facts} It would have set the value of week {first['week']}.", cure)]


def positive_capacity(periods: pl.DataFrame, file: str | None) -> list[Finding]:
    rows = periods.filter(pl.col("capacity_mw") <= 0)
    if rows.is_empty():
        return []
    first = rows.row(0, named=True)
    message = (
        f"The capacity that counts in {file} is {text.trimmed(first['capacity_mw'])} MW on {text.day(first['day'])}, "
        "and FSQC divides by it."
    )
    return [finding("no-capacity", message, "Check the entries' dates and statuses, and --basis.", file)]


def _at(row: dict[str, Any], code: str, message: str, cure: str, subject: str = "") -> Finding:
    found = Places(row["file"], row.get("sheet")).at_lines(code, [row["line"]], message[0].lower() + message[1:], cure)
    return replace(found, subject=subject)
