"""The result of `register`, for people and as JSON."""

from dataclasses import asdict

import polars as pl

from plff_cli.model import text
from plff_cli.model.how_read import HowRead
from plff_cli.model.method import is_daily
from plff_cli.model.results.register import Register
from plff_cli.model.text import count, fixed, signed
from plff_cli.outputs.views import Advice, Block, Grid, Json, Labelled, View, facts

_BLANK = "(blank)"


def view(result: Register) -> View:
    settings = result.settings
    steps = result.bridge.steps(settings.basis, settings.year)
    rows = [(label, signed(mw) if 0 < at < len(steps) - 1 else fixed(mw)) for at, (label, mw) in enumerate(steps)]
    blocks: list[Block] = [
        *([facts({"Run": result.run})] if result.run else []),
        *map(_how, result.tables),
        _totals(result),
        Grid("From awarded capacity to C", ("Step", "MW"), rows, "lr"),
        *(left_out_blocks(result.left_out) or ["Nothing that was read for the year is left out."]),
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


def left_out_blocks(entries: pl.DataFrame) -> list[Block]:
    """For each file or sheet, a table of its entries that do not count in full. Trades are only counted."""
    blocks: list[Block] = []
    awards = entries.filter(pl.col("verdict") != "trade")
    for (file, sheet), own in awards.group_by("file", "sheet", maintain_order=True):
        rows = [
            (
                str(row["line"]),
                f"{row['cmu']} ({row['name']})" if row["name"] else row["cmu"],
                fixed(row["capacity_mw"]),
                fixed(row["left_out_mw"]),
                f"{row['reason']} ({row['amended']})" if row["amended"] else row["reason"],
            )
            for row in own.iter_rows(named=True)
        ]
        caption = f"Left out of {file}{f', sheet {text.quoted(sheet)}' if sheet else ''}, in whole or in part"
        blocks.append(Grid(caption, ("Line", "CMU", "Award MW", "Out MW", "Why"), rows, "rlrrl"))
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
        "read_as": [asdict(one) for one in dict.fromkeys(one for how in result.tables for one in how.read_as)],
    }
