"""The result of `diff`, for people and as JSON."""

from dataclasses import asdict

from plff_cli.model import text
from plff_cli.model.comparison import WeekChange
from plff_cli.model.results.diff import Difference
from plff_cli.model.text import fixed, signed
from plff_cli.outputs.views import Grid, Json, View, facts


def view(result: Difference) -> View:
    comparison = result.comparison
    blocks: list[str | Grid] = [facts({"A": result.a, "B": result.b})]
    if comparison.changed:
        blocks.append(Grid("", ("Week", "A", "B", "Change", "Why"), list(map(_change, comparison.changed)), "rrrrl"))
    if comparison.parameters:
        rows = [(change.name, change.a, change.b) for change in comparison.parameters]
        blocks.append(Grid("Parameters that differ", ("", "A", "B"), rows, "lll"))
    if result.entries is not None and result.entries.height:
        entries = [
            (cmu, entry or "", change, fixed(a), fixed(b)) for cmu, entry, change, a, b in result.entries.iter_rows()
        ]
        header = ("CMU", "Entry", "Change", "A MW", "B MW")
        blocks.append(Grid("Register entries that differ, and what each counts for", header, entries, "lllrr"))
    blocks.append(
        f"The value differs in {len(comparison.changed) or 'none'} of {text.count(comparison.weeks, 'week')}."
    )
    more = {} if result.entries is None else {"Register": result.entries}
    return View("Differences in weekly values", blocks, result.changed, result.example, more=more)


def _change(change: WeekChange) -> tuple[str, ...]:
    values = ["-" if value is None else fixed(value) for value in (change.a, change.b)]
    if change.a is None or change.b is None:
        return str(change.week), *values, "", f"in {'B' if change.a is None else 'A'} only"
    why = ", ".join(f"{cause.name} {signed(cause.effect, 4)}" for cause in change.causes)
    return str(change.week), *values, signed(change.b - change.a), why or "not known: a side has values only"


def body(result: Difference) -> Json:
    return {
        "changed": list(map(asdict, result.comparison.changed)),
        "parameters": list(map(asdict, result.comparison.parameters)),
        "entries": None if result.entries is None else result.entries.to_dicts(),
    }
