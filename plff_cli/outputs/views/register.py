"""The result of `register`, for people and as JSON."""

from dataclasses import asdict

import polars as pl

from plff_cli.model import text
from plff_cli.model.method import is_daily
from plff_cli.model.results.register import Register
from plff_cli.model.text import count, fixed, signed
from plff_cli.outputs.views import Advice, Block, Grid, Json, Labelled, View

_BLANK = "(blank)"


def view(result: Register) -> View:
    settings, how = result.settings, result.how
    read_as = [(f"{one.kind.capitalize()} {text.quoted(one.name)}", one.meaning) for one in how.read_as]
    # A file that uses plff's own names needs no row for each.
    if own := [one.name for one in how.read_as if one.name == one.meaning]:
        others = [row for row, one in zip(read_as, how.read_as, strict=True) if one.name != one.meaning]
        read_as = [("Read as named", ", ".join(own)), *others]
    blocks: list[Block] = [
        Labelled(f"How {how.file} was read ({how.form}; {count(how.rows, 'row')})", read_as),
        _totals(result),
        _bridge(result),
        _left_out(result),
        *_other_years(result),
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
    rows = [*totals.iter_rows(), ("Total", totals["entries"].sum(), result.bridge.awarded_mw, whole)]
    shown = [
        (
            group or _BLANK,
            f"{entries:,}",
            fixed(awarded),
            fixed(counted),
            text.percent(counted / whole) if whole else "",
        )
        for group, entries, awarded, counted in rows
    ]
    header = (result.by, "Entries", "Awarded MW", "Counted MW", "Share of C")
    return Grid(f"Totals by {result.by}", header, shown, "lrrrr")


def _bridge(result: Register) -> Grid:
    bridge, settings = result.bridge, result.settings
    rows = [
        (f"Awarded for {text.year_label(settings.year)}, net of secondary trades", fixed(bridge.awarded_mw)),
        ("Terminated", signed(bridge.terminated_mw)),
        ("Excluded by its commissioning date", signed(bridge.late_mw)),
        ("Loss adjustment", signed(bridge.losses_mw)),
    ]
    if bridge.other_days_mw:
        rows.append(
            (f"Not counted on {text.day(bridge.day)}, the day of the largest total", signed(bridge.other_days_mw))
        )
    rows.append(("Largest C of the year" if is_daily(settings.basis) else "C", fixed(bridge.total_mw)))
    return Grid("From awarded capacity to C", ("Step", "MW"), rows, "lr")


def _left_out(result: Register) -> str | Grid:
    if result.left_out.is_empty():
        return "Nothing that was awarded for the year is left out."
    rows = [
        (
            f"{row['sheet']} {row['line']}" if "sheet" in row else str(row["line"]),
            f"{row['cmu']} ({row['name']})" if row["name"] else row["cmu"],
            fixed(row["capacity_mw"]),
            fixed(row["left_out_mw"]),
            row["reason"],
        )
        for row in result.left_out.iter_rows(named=True)
    ]
    return Grid("Left out, in whole or in part", ("Line", "CMU", "Award MW", "Out MW", "Why"), rows, "rlrrl")


def _other_years(result: Register) -> list[str]:
    if not (rows := result.entries.filter(verdict="outside-year").height):
        return []
    said = f"{count(rows, 'row')} of other years {'is' if rows == 1 else 'are'} not counted."
    return [said, Advice("--json and --output list every row.")]


def body(result: Register) -> Json:
    return {
        "year": result.settings.year,
        "example": result.settings.example,
        "basis": result.settings.basis,
        "capacity_mw": result.capacity_mw,
        "bridge": asdict(result.bridge),
        "by": result.by,
        "totals": result.totals.to_dicts(),
        "left_out": result.left_out.to_dicts(),
        "entries": result.entries.to_dicts(),
        "read_as": [asdict(one) for one in result.how.read_as],
    }
