"""The result of `explain`, for people and as JSON."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import polars as pl

from plff_cli.model import text
from plff_cli.model.method import Method
from plff_cli.model.results.explain import Explanation
from plff_cli.model.text import fixed, megawatts, trimmed
from plff_cli.outputs.views import Block, Grid, Json, View, facts
from plff_cli.outputs.views.register import left_out_blocks

_LIMITS = {"demand": "The demand term", "capacity": "The capacity term", "cap": "The cap of 1"}


def view(result: Explanation) -> View:
    week, settings = result.week, result.settings
    peak, *others = result.periods.to_dicts()
    load, capacity = trimmed(peak["load_mw"], 6), trimmed(peak["capacity_mw"], 6)
    terms = {
        "demand": f"({load} × 0.5 + {trimmed(settings.reserve, 6)} × 0.5) / ({capacity} × 0.5)",
        "capacity": f"{capacity} / {trimmed(settings.required, 6)}",
        "cap": "1",
    }
    rows = [
        (name, working, fixed(peak[f"{name}_term"], 6), "binds" if name == week["limit"] else "")
        for name, working in terms.items()
    ]
    blocks: list[Block] = [
        facts(
            {
                "Run": result.run,
                "Days": f"{text.day(week['start'])} to {text.day(week['end'])}",
                "Peak period": _period(peak),
                "Real day behind it": _origin(*result.real_day) if result.real_day else None,
                "Runner-up": _period(others[0]) if others else None,
            }
        ),
        "FSQC = min((load × DISP + qCREQAR × DISP) / (C × DISP), C / qCREQ, 1)",
        Grid("", ("Term", "With its numbers", "Value", ""), rows, "llrl"),
        *_left_out(result),
    ]
    entries = result.left_out_of_year
    return View(
        f"Week {week['week']} of {text.year_label(settings.year)}: PLFF {fixed(week['plff'])}",
        blocks,
        result.periods.drop("day").with_columns(
            left_out=pl.Series([_in_one_cell(entries), None][: len(others) + 1], dtype=pl.String)
        ),
        settings.example,
        more={} if entries is None else {"Left out": entries},
        lead=f"The value of week {week['week']} is {fixed(week['plff'])}. {_LIMITS[week['limit']]} sets it, "
        f"in the period from {text.moment(peak['time'])}. {why(week['limit'], peak, settings.method)}",
        styles=dict.fromkeys(("demand_term", "capacity_term", "cap_term", "fsqc"), "term"),
    )


def why(limit: str, peak: Mapping[str, Any], method: Method) -> str:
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
    blocks = left_out_blocks(entries) or ["Every entry for this year counts in full."]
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


def body(result: Explanation) -> Json:
    peak, *others = result.periods.to_dicts()
    runner_up = [{"time": row["time"], "load_mw": row["load_mw"], "fsqc": row["fsqc"]} for row in others]
    return {
        "year": result.settings.year,
        "example": result.settings.example,
        **result.week,
        "capacity_mw": peak["capacity_mw"],
        "terms": {name: peak[f"{name}_term"] for name in ("demand", "capacity", "cap")},
        "why": why(result.week["limit"], peak, result.settings.method),
        "runner_up": runner_up[0] if runner_up else None,
        "left_out": None if result.left_out is None else result.left_out.to_dicts(),
        "left_out_of_year": None if result.left_out_of_year is None else result.left_out_of_year.to_dicts(),
        "base_year": result.real_day[0] if result.real_day else None,
        "real_day": result.real_day[1] if result.real_day else None,
    }
