"""How C and a week's value came about, and why they moved: the results of `register`, `explain` and `diff`."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from functools import partial
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.how_read import HowRead
from plff_cli.model.method import Method, is_daily
from plff_cli.model.record import CapacityChange, Comparison, WeekChange
from plff_cli.model.results.explanations import Difference, Explanation, Register
from plff_cli.model.text import count, fixed, megawatts, signed, trimmed
from plff_cli.outputs.papers import charts
from plff_cli.outputs.views import Advice, Block, Grid, Json, Labelled, View, attributes, facts, grid

_BLANK = "(blank)"
_LIMITS = {"demand": "The demand term", "capacity": "The capacity term", "cap": "The cap of 1"}
_MOVERS = 3
_SHARING = (
    "Each cause's effect is its average over every order in which the inputs could be changed from A to B. The effects "
    "add up to the change before rounding."
)


def register_view(result: Register) -> View:
    settings = result.settings
    steps = result.bridge.steps(settings.basis, settings.year)
    rows = [(label, signed(mw) if 0 < at < len(steps) - 1 else fixed(mw)) for at, (label, mw) in enumerate(steps)]
    blocks: list[Block] = [
        *([facts({"Run": result.run})] if result.run else []),
        *map(_how, result.tables),
        _totals(result),
        Grid("From awarded capacity to C", ("Step", "MW"), rows, "lr"),
        *(_left_out_blocks(result.left_out) or ["Nothing that was read for the year is left out."]),
        *_other_rows(result),
    ]
    quantities = ("capacity_mw", "terminated_mw", "quantity_mw", "counted_mw", "awarded_mw", "left_out_mw")
    return View(
        f"Capacity register for {text.year_label(settings.year)}",
        blocks,
        result.entries,
        settings.example,
        more={"Totals": result.totals, "Left out": result.left_out},
        lead=_conclusion(result),
        styles=dict.fromkeys(quantities, "mw"),
    )


def _how(how: HowRead) -> Labelled:
    read_as = [(f"{one.kind.capitalize()} {text.quoted(one.name)}", one.meaning) for one in how.read_as]
    # A file that uses plff's own names needs no row for each.
    if own := [one.name for one in how.read_as if one.name == one.meaning]:
        others = [row for row, one in zip(read_as, how.read_as, strict=True) if one.name != one.meaning]
        read_as = [("Read as named", ", ".join(own)), *others]
    return Labelled(f"How {how.file} was read ({how.form}; {count(how.rows, 'row')})", read_as)


def _conclusion(result: Register) -> str:
    bridge, basis = result.bridge, result.settings.basis
    own = result.entries.filter(pl.col("verdict") != "outside-year")
    counted = f"{(own['verdict'] == 'counted').sum():,} of the year's {count(own.height, 'entry', 'entries')}"
    total = text.megawatts(result.least_mw, bridge.total_mw)
    if is_daily(basis) and result.least_mw != bridge.total_mw:
        return f"C is {total} on the {basis} basis. The figures are for {text.day(bridge.day)}, when {counted} count."
    return f"C is {total} on the {basis} basis, from {counted}."


def _totals(result: Register) -> Grid:
    totals, whole = result.totals, result.capacity_mw
    rows = [*totals.iter_rows(), ("Total", totals["entries"].sum(), totals["awarded_mw"].sum(), whole)]
    shown = [
        (group or _BLANK, entries, awarded, counted, text.percent(counted / whole) if whole else "")
        for group, entries, awarded, counted in rows
    ]
    header = (result.by, "Entries", "Awarded MW", "Counted MW", "Share of C")
    return grid(f"Totals by {result.by}", header, shown, "l033r")


def _left_out_blocks(entries: pl.DataFrame) -> list[Block]:
    """For each file or sheet, a table of its entries that do not count in full. Trades are only counted."""
    blocks: list[Block] = []
    awards = entries.filter(pl.col("verdict") != "trade")
    for (file, sheet), own in awards.group_by("file", "sheet", maintain_order=True):
        columns = ("line", "cmu", "name", "capacity_mw", "left_out_mw", "reason", "amended")
        rows = [
            (line, f"{cmu} ({name})" if name else cmu, award, out, f"{reason} ({amended})" if amended else reason)
            for line, cmu, name, award, out, reason, amended in own.select(columns).iter_rows()
        ]
        caption = f"Left out of {file}{f', sheet {text.quoted(sheet)}' if sheet else ''}, in whole or in part"
        blocks.append(grid(caption, ("Line", "CMU", "Award MW", "Out MW", "Why"), rows, "rl33l"))
    if trades := entries.height - awards.height:
        said = count(trades, "entry is a secondary trade", "entries are secondary trades")
        blocks.append(f"{said}. A trade awards nothing, and counts only on the per-period basis.")
    return blocks


def _other_rows(result: Register) -> list[str]:
    said = []
    if rows := result.entries.filter(verdict="outside-year").height:
        said.append(f"{count(rows, 'row')} of other years {'is' if rows == 1 else 'are'} not counted.")
    if rows := result.entries["amended"].count():
        said.append(f"{count(rows, 'entry takes', 'entries take')} figures from other rows.")
    return [" ".join(said), Advice("--json and --output list every row, and where its figures stand.")] if said else []


def register_body(result: Register) -> Json:
    return {
        **attributes(result.settings, "year", "example", "basis"),
        "capacity_mw": result.capacity_mw,
        "bridge": asdict(result.bridge),
        "by": result.by,
        "totals": result.totals.to_dicts(),
        "left_out": result.left_out.to_dicts(),
        "entries": result.entries.to_dicts(),
        "read_as": [asdict(one) for one in dict.fromkeys(one for how in result.tables for one in how.read_as)],
    }


def explain_view(result: Explanation) -> View:
    week, settings = result.week, result.settings
    peak, *others = result.periods.to_dicts()
    load, capacity = trimmed(peak["load_mw"], 6), trimmed(peak["capacity_mw"], 6)
    terms = {
        "demand": f"({load} × 0.5 + {trimmed(settings.reserve, 6)} × 0.5) / ({capacity} × 0.5)",
        "capacity": f"{capacity} / {trimmed(settings.required, 6)}",
        "cap": "1",
    }
    rows = [(name, terms[name], peak[f"{name}_term"], "binds" if name == week["limit"] else "") for name in terms]
    about = {
        "Run": result.run,
        "Days": f"{text.day(week['start'])} to {text.day(week['end'])}",
        "Peak period": _period(peak),
        "Real day behind it": _origin(*result.real_day) if result.real_day else None,
        "Runner-up": _period(others[0]) if others else None,
    }
    blocks: list[Block] = [
        facts(about),
        "FSQC = min((load × DISP + qCREQAR × DISP) / (C × DISP), C / qCREQ, 1)",
        grid("", ("Term", "With its numbers", "Value", ""), rows, "ll6l"),
        *_left_out(result),
    ]
    entries = result.left_out_of_year
    left_out = pl.Series([_in_one_cell(entries), None][: len(others) + 1], dtype=pl.String)
    return View(
        f"Week {week['week']} of {text.year_label(settings.year)}: PLFF {fixed(week['plff'])}",
        blocks,
        result.periods.drop("day").with_columns(left_out=left_out),
        settings.example,
        more={} if entries is None else {"Left out": entries},
        lead=f"The value of week {week['week']} is {fixed(week['plff'])}. {_LIMITS[week['limit']]} sets it, "
        f"in the period from {text.moment(peak['time'])}. {_why(week['limit'], peak, settings.method)}",
        styles=dict.fromkeys(("demand_term", "capacity_term", "cap_term", "fsqc"), "term"),
    )


def _why(limit: str, peak: Mapping[str, Any], method: Method) -> str:
    """In plain words, why this term of FSQC sets a week's value. `peak` has its `load_mw` and `capacity_mw`."""
    capacity, demand = peak["capacity_mw"], "Demand with reserve" if method.reserve else "Demand"
    excess = peak["load_mw"] + method.reserve - capacity
    if limit == "capacity":
        short = megawatts(method.required - capacity)
        return f"Capacity is {short} short of the requirement, so the value can go no higher, whatever the demand."
    if limit == "demand":
        return f"{demand} is {megawatts(-excess)} below capacity."
    relation = f"exceeds capacity by {megawatts(excess)}" if round(excess, 3) else "equals capacity"
    return f"{demand} {relation}, and no more than the whole of an award can be called on."


def _left_out(result: Explanation) -> list[Block]:
    if (entries := result.left_out_of_year) is None:
        return ["No register is at hand, so there are no entries to show."]
    blocks = _left_out_blocks(entries) or ["Every entry for this year counts in full."]
    if result.other_years:
        blocks.append(f"The register also has {text.count(result.other_years, 'entry', 'entries')} for other years.")
    return blocks


def _in_one_cell(entries: pl.DataFrame | None) -> str | None:
    """A CSV file has one table, so the list goes beside the peak period."""
    rows = [] if entries is None else entries.select("cmu", "left_out_mw", "reason").rows()
    return "; ".join(f"{cmu}, {megawatts(mw)}: {reason}" for cmu, mw, reason in rows) or None


def _origin(base_year: int, day: date) -> str:
    return f"{day:%A} {text.day(day)}, in base year {text.year_label(base_year)}, at the same time of day"


def _period(row: dict[str, Any]) -> str:
    return f"{text.moment(row['time'])}, load {megawatts(row['load_mw'])}, FSQC {fixed(row['fsqc'], 6)}"


def explain_body(result: Explanation) -> Json:
    peak, *others = result.periods.to_dicts()
    runner_up = [{"time": row["time"], "load_mw": row["load_mw"], "fsqc": row["fsqc"]} for row in others]
    return {
        **attributes(result.settings, "year", "example"),
        **result.week,
        "capacity_mw": peak["capacity_mw"],
        "terms": {name: peak[f"{name}_term"] for name in ("demand", "capacity", "cap")},
        "why": _why(result.week["limit"], peak, result.settings.method),
        "runner_up": runner_up[0] if runner_up else None,
        "left_out": None if result.left_out is None else result.left_out.to_dicts(),
        "left_out_of_year": None if result.left_out_of_year is None else result.left_out_of_year.to_dicts(),
        "base_year": result.real_day[0] if result.real_day else None,
        "real_day": result.real_day[1] if result.real_day else None,
    }


def diff_view(result: Difference) -> View:
    comparison = result.comparison
    blocks: list[Block] = [facts({"A": result.a, "B": result.b})]
    if comparison.parameters:
        rows = [(change.name, change.a, change.b) for change in comparison.parameters]
        blocks.append(Grid("Parameters that differ", ("", "A", "B"), rows, "lll"))
    if result.capacity:
        steps = [(label, was, now, now - was) for label, was, now in result.capacity.steps]
        blocks.append(grid("From awarded capacity to C", ("Step", "A MW", "B MW", "Change"), steps, "l33+"))
    if result.entries is not None and result.entries.height:
        blocks += [_entries(result.entries), _places(result.entries)]
    if comparison.changed:
        header = ("Week", "A", "B", "Change", "Why")
        blocks.append(grid("Weeks that differ", header, map(_change, comparison.changed), "r33+l"))
    if any(len(week.causes) > 1 for week in comparison.changed):
        blocks.append(_SHARING)
    if comparison.without_cap:
        hidden = [_change(week)[:4] for week in comparison.without_cap]
        caption = "Weeks in which the cap of 1 hid a change, with their values if there were no cap"
        blocks.append(grid(caption, ("Week", "A", "B", "Change"), hidden, "r33+"))
    a, b = result.tables
    has_chart = result.week is None and a["week"].equals(b["week"])
    sheets = {"Register": result.entries, "Causes": _effects(comparison)}
    return View(
        "Differences in weekly values",
        blocks,
        result.changed,
        result.example,
        partial(charts.weekly, a["week"], [("A", a["plff"]), ("B", b["plff"])], "PLFF") if has_chart else None,
        more={name: sheet for name, sheet in sheets.items() if sheet is not None},
        lead=f"{_diff_lead(comparison, result.week)} {_why_c_moved(result.capacity)}".strip(),
        styles={"a": "factor", "b": "factor", "change": "factor", "effect": "term"},
    )


def _effects(comparison: Comparison) -> pl.DataFrame | None:
    rows = [(one.week, one.change, cause.name, cause.effect) for one in comparison.changed for cause in one.causes]
    return pl.DataFrame(rows, ["week", "change", "cause", "effect"], orient="row") if rows else None


def _diff_lead(comparison: Comparison, week: int | None) -> str:
    if week is None:
        said = [f"The value differs in {len(comparison.changed) or 'none'} of {text.count(comparison.weeks, 'week')}."]
    else:
        said = [f"The value of week {week} {'differs' if comparison.changed else 'is the same in both'}."]
    if (largest := comparison.largest) and largest.change:
        how_much = "It changes by" if week else f"The largest change is in week {largest.week}:"
        said.append(f"{how_much} {signed(largest.change)}.")
    if comparison.main_cause:
        scope = "Over all of those weeks, the" if comparison.changed[1:] else "The"
        said.append(f"{scope} main cause is the {comparison.main_cause}.")
    if comparison.without_cap:
        weeks = [one.week for one in comparison.without_cap]
        which = f"{'weeks' if weeks[1:] else 'week'} {text.ranges(weeks)}"
        said.append(f"The cap of 1 hid some or all of the change in {which}.")
    return " ".join(said)


def _why_c_moved(change: CapacityChange | None) -> str:
    if change is None:
        return ""
    _, a, b = change.steps[-1]
    said = f"C {'rises' if b > a else 'falls'} by {text.megawatts(abs(b - a))}" if a != b else "C is the same"
    largest = text.listed(f"{cmu} ({signed(mw)} MW)" for cmu, mw in change.movers[:_MOVERS])
    movers = "movers are" if change.movers[1:] else "mover is"
    return f"{said}. The largest {movers} {largest}." if largest else f"{said}."


def _change(change: WeekChange) -> tuple[object, ...]:
    if change.change is None:
        return change.week, change.a, change.b, "", f"in {'B' if change.a is None else 'A'} only"
    why = ", ".join(f"{cause.name} {signed(cause.effect, 4)}" for cause in change.causes)
    why = f"{why} (held by the cap)" if change.capped else why or "not known: a side has values only"
    return change.week, change.a, change.b, change.change, why


def _entries(entries: pl.DataFrame) -> Grid:
    rows = entries.drop("a_place", "b_place")
    if entries["entry"].null_count() == entries.height:
        caption = "Units that differ, and what each counts for"
        return grid(caption, ("CMU", "Change", "A MW", "B MW"), rows.drop("entry").rows(), "ll33")
    caption = "Register entries that differ, and what each counts for"
    return grid(caption, ("CMU", "Entry", "Change", "A MW", "B MW"), rows.fill_null("").rows(), "lll33")


def _places(entries: pl.DataFrame) -> Labelled:
    pairs = [
        (f"{row['cmu']} {row['entry'] or ''}".strip() + f" in {side.upper()}", place)
        for row in entries.iter_rows(named=True)
        for side in "ab"
        if (place := row[f"{side}_place"])
    ]
    return Labelled("Where they stand", pairs)


def diff_body(result: Difference) -> Json:
    comparison, week = result.comparison, ("week", "a", "b")
    return {
        "changed": [attributes(one, *week) | {"causes": list(map(asdict, one.causes))} for one in comparison.changed],
        "without_cap": [attributes(one, *week) for one in comparison.without_cap],
        "parameters": list(map(asdict, comparison.parameters)),
        "capacity": result.capacity
        and {
            "steps": [{"step": label, "a_mw": a, "b_mw": b} for label, a, b in result.capacity.steps],
            "movers": [{"cmu": cmu, "change_mw": mw} for cmu, mw in result.capacity.movers],
        },
        "entries": None if result.entries is None else result.entries.to_dicts(),
    }
