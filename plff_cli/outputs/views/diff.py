"""The result of `diff`, for people and as JSON."""

from collections.abc import Callable
from dataclasses import asdict

import polars as pl

from plff_cli.model import text
from plff_cli.model.comparison import CapacityChange, Comparison, WeekChange
from plff_cli.model.results.diff import Difference
from plff_cli.model.text import fixed, signed
from plff_cli.outputs.papers import charts
from plff_cli.outputs.views import Block, Grid, Json, Labelled, View, facts

_MOVERS = 3
_SHARING = (
    "Each cause's effect is its average over every order in which the inputs could be changed from A to B. The effects "
    "add up to the change before rounding."
)


def view(result: Difference) -> View:
    comparison = result.comparison
    blocks: list[Block] = [facts({"A": result.a, "B": result.b})]
    if comparison.parameters:
        rows = [(change.name, change.a, change.b) for change in comparison.parameters]
        blocks.append(Grid("Parameters that differ", ("", "A", "B"), rows, "lll"))
    if result.capacity:
        steps = [(label, fixed(a), fixed(b), signed(b - a)) for label, a, b in result.capacity.steps]
        blocks.append(Grid("From awarded capacity to C", ("Step", "A MW", "B MW", "Change"), steps, "lrrr"))
    if result.entries is not None and result.entries.height:
        blocks += [_entries(result.entries), _places(result.entries)]
    if comparison.changed:
        blocks.append(
            Grid(
                "Weeks that differ",
                ("Week", "A", "B", "Change", "Why"),
                list(map(_change, comparison.changed)),
                "rrrrl",
            )
        )
    if any(len(week.causes) > 1 for week in comparison.changed):
        blocks.append(_SHARING)
    if comparison.without_cap:
        hidden = [_change(week)[:4] for week in comparison.without_cap]
        caption = "Weeks in which the cap of 1 hid a change, with their values if there were no cap"
        blocks.append(Grid(caption, ("Week", "A", "B", "Change"), hidden, "rrrr"))
    sheets = {"Register": result.entries, "Causes": _effects(comparison)}
    return View(
        "Differences in weekly values",
        blocks,
        result.changed,
        result.example,
        _chart(*result.tables) if result.week is None else None,
        more={name: sheet for name, sheet in sheets.items() if sheet is not None},
        lead=f"{_lead(comparison, result.week)} {why_c_moved(result.capacity)}".strip(),
        styles={"a": "factor", "b": "factor", "change": "factor", "effect": "term"},
    )


def _effects(comparison: Comparison) -> pl.DataFrame | None:
    rows = [(one.week, one.change, cause.name, cause.effect) for one in comparison.changed for cause in one.causes]
    return pl.DataFrame(rows, ["week", "change", "cause", "effect"], orient="row") if rows else None


def _chart(a: pl.DataFrame, b: pl.DataFrame) -> Callable[[], charts.Chart] | None:
    """Both sides' values, if they are for the same weeks."""
    if not a["week"].equals(b["week"]):
        return None
    return lambda: charts.weekly(a["week"].to_list(), [("A", a["plff"].to_list()), ("B", b["plff"].to_list())], "PLFF")


def _lead(comparison: Comparison, week: int | None) -> str:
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
        said.append(
            f"The cap of 1 hid some or all of the change in {'weeks' if weeks[1:] else 'week'} {text.ranges(weeks)}."
        )
    return " ".join(said)


def why_c_moved(change: CapacityChange | None) -> str:
    if change is None:
        return ""
    _, a, b = change.steps[-1]
    said = f"C {'rises' if b > a else 'falls'} by {text.megawatts(abs(b - a))}" if a != b else "C is the same"
    largest = text.listed(f"{cmu} ({signed(mw)} MW)" for cmu, mw in change.movers[:_MOVERS])
    return (
        f"{said}. The largest {'movers are' if change.movers[1:] else 'mover is'} {largest}." if largest else f"{said}."
    )


def _change(change: WeekChange) -> tuple[str, ...]:
    values = ["-" if value is None else fixed(value) for value in (change.a, change.b)]
    if change.change is None:
        return str(change.week), *values, "", f"in {'B' if change.a is None else 'A'} only"
    why = ", ".join(f"{cause.name} {signed(cause.effect, 4)}" for cause in change.causes)
    why = f"{why} (held by the cap)" if change.capped else why or "not known: a side has values only"
    return str(change.week), *values, signed(change.change), why


def _entries(entries: pl.DataFrame) -> Grid:
    rows = [
        (cmu, entry or "", change, fixed(a), fixed(b))
        for cmu, entry, change, a, b in entries.drop("a_place", "b_place").iter_rows()
    ]
    if entries["entry"].null_count() == entries.height:
        units = [(cmu, *rest) for cmu, _, *rest in rows]
        return Grid("Units that differ, and what each counts for", ("CMU", "Change", "A MW", "B MW"), units, "llrr")
    header = ("CMU", "Entry", "Change", "A MW", "B MW")
    return Grid("Register entries that differ, and what each counts for", header, rows, "lllrr")


def _places(entries: pl.DataFrame) -> Labelled:
    pairs = [
        (f"{row['cmu']} {row['entry'] or ''}".strip() + f" in {side.upper()}", place)
        for row in entries.iter_rows(named=True)
        for side in "ab"
        if (place := row[f"{side}_place"])
    ]
    return Labelled("Where they stand", pairs)


def body(result: Difference) -> Json:
    return {
        "changed": [
            {"week": one.week, "a": one.a, "b": one.b, "causes": list(map(asdict, one.causes))}
            for one in result.comparison.changed
        ],
        "without_cap": [{"week": one.week, "a": one.a, "b": one.b} for one in result.comparison.without_cap],
        "parameters": list(map(asdict, result.comparison.parameters)),
        "capacity": result.capacity
        and {
            "steps": [{"step": label, "a_mw": a, "b_mw": b} for label, a, b in result.capacity.steps],
            "movers": [{"cmu": cmu, "change_mw": mw} for cmu, mw in result.capacity.movers],
        },
        "entries": None if result.entries is None else result.entries.to_dicts(),
    }
