"""The result of `explain`, for people and as JSON."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.results.explain import Explanation
from plff_cli.model.text import fixed, megawatts, trimmed
from plff_cli.outputs.views import Grid, Json, View, facts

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
    blocks: list[str | Grid] = [
        facts(
            {
                "Days": f"{text.day(week['start'])} to {text.day(week['end'])}",
                "Peak period": _period(peak),
                "Runner-up": _period(others[0]) if others else None,
            }
        ),
        "FSQC = min((load × DISP + qCREQAR × DISP) / (C × DISP), C / qCREQ, 1)",
        Grid("", ("Term", "With its numbers", "Value", ""), rows, "llrl"),
        f"{_LIMITS[week['limit']]} binds. To three decimals, the week's value is {fixed(week['plff'])}.",
    ]
    if result.left_out is None:
        blocks.append("No register is at hand, so there are no entries to show.")
    elif result.left_out.is_empty():
        blocks.append("Every entry of the register counts.")
    else:
        entries = [
            (str(line), cmu, entry or "", fixed(award), reason)
            for line, cmu, entry, award, _, reason in result.left_out.iter_rows()
        ]
        blocks.append(Grid("Register entries left out", ("Line", "CMU", "Entry", "Award MW", "Why"), entries, "rllrl"))
    return View(
        f"Week {week['week']} of {text.year_label(settings.year)}: PLFF {fixed(week['plff'])}",
        blocks,
        result.periods.drop("day"),
        settings.example,
        more={} if result.left_out is None else {"Left out": result.left_out},
    )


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
        "runner_up": runner_up[0] if runner_up else None,
        "left_out": None if result.left_out is None else result.left_out.to_dicts(),
    }
