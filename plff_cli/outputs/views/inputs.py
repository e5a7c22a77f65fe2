"""Getting the inputs ready: the results of `init`, `check` and `confirm`."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import groupby

import polars as pl

from plff_cli.model import text
from plff_cli.model.how_read import NOT_USED, Figure, HowRead, Quantity, Unread
from plff_cli.model.results.inputs import Check, Confirmation, Item, Setup
from plff_cli.outputs.views import Advice, Block, Grid, Json, Labelled, View, attributes, facts, findings_table

_NEEDED = {
    "required": "the Required Capacity in MW",
    "peak": "the year's peak demand in MW",
    "energy": "the year's total energy in TWh",
    "forecast": "the load forecast",
    "register": "the capacity register",
}
_HINTS = {
    "derate": "Give a row for each generator, with variable as yes or no. The last four columns may be left empty.",
    "delivery": "Give a row for each unit. awarded_mw is the whole award, existing and new.",
    "lolp": "Give outage rates as 0.05 or 5%, and none for wind. The load is needed only for the expectation.",
}
_NAMED_ONE_BY_ONE = 12


def init_view(setup: Setup) -> View:
    files = [("Wrote", str(path)) for path in setup.written] + [("Kept", str(path)) for path in setup.kept]
    steps = [(f"{number}.", step) for number, step in enumerate(_steps(setup), 1)]
    is_year = setup.command == "compute" and setup.year
    title = f"Capacity Year {text.year_label(setup.year or 0)}" if is_year else f"Files for plff {setup.command}"
    return View(title, [Labelled("", files), Labelled("Next", steps)], pl.DataFrame())


def _steps(setup: Setup) -> list[str]:
    config, blanks = shlex.quote(str(setup.config)), text.listed(setup.blanks)
    if setup.command == "compute":
        missing = text.listed(f"{name} ({_NEEDED[name]})" for name in setup.missing)
        return [
            *([f"Set {missing} in {setup.config}."] if missing else []),
            *([f"Fill in {blanks}, or name your own files in {setup.config}."] if blanks else []),
            Advice(f"plff compute --year {setup.year}{'' if config == 'plff.toml' else f' --config {config}'}"),
        ]
    if setup.command == "fpf":
        return [
            f"Set annual-sum or pots in {setup.config}.",
            "Fill in the units, the system and the availability, or name your own files there.",
            Advice(f"plff fpf --year {setup.year} --config {config}"),
        ]
    command = f"plff {setup.command} {' --load '.join(map(str, setup.blanks))} --output {setup.command}.pdf"
    return [f"Fill in {blanks}. {_HINTS[setup.command]}", Advice(command)]


def init_body(result: Setup) -> Json:
    return {"year": result.year, "config": result.config, "files": result.written, "kept": result.kept}


def _how_read(how: HowRead) -> Labelled:
    span = f"{text.moment(how.first)} to {text.moment(how.last)}, Irish time" if how.first and how.last else None
    about = {
        "Read as": f"{how.form}; {text.count(how.rows, 'row')}",
        "Columns": None if how.read_as else ", ".join(how.columns),
        "Unit": how.unit,
        "Zone": how.zone,
        "Interval": f"{how.minutes} minutes" if how.minutes else None,
        "Span": span,
    }
    return facts(about, how.file)


def _read_as(how: HowRead) -> list[Block]:
    """What became of each column and sheet. Neighbours with one fate, such as a day's half hours, share a row."""
    rows = {}
    for (kind, meaning), group in groupby(how.read_as, lambda one: (one.kind, one.meaning)):
        names = [text.quoted(one.name) for one in group]
        if len(names) > _NAMED_ONE_BY_ONE and meaning != NOT_USED:
            rows[f"{kind.capitalize()}s {names[0]} to {names[-1]}"] = meaning
        else:
            rows |= {f"{kind.capitalize()} {name}": meaning for name in names}
    return [facts(dict(rows), "")] if rows else []


def check_view(check: Check) -> View:
    kinds = [found.kind for found in check.findings if not found.is_settled]
    tally = text.listed(text.count(kinds.count(name), name) for name in ("error", "doubt", "warning", "note"))
    verdict = f"{'Ready to compute' if check.ok else 'Refused'}: {tally}. {_figures(check.figures)}".strip()
    title = f"Inputs for Capacity Year {text.year_label(check.settings.year)}"
    blocks = [block for how in check.files for block in (_how_read(how), *_read_as(how))]
    return View(title, blocks, findings_table(check.findings), check.settings.example, lead=verdict)


def check_body(result: Check) -> Json:
    settings, inputs = result.settings, list(map(asdict, result.files))
    return {"year": settings.year, "example": settings.example, "ok": result.ok, "inputs": inputs}


def open_parts(result: Confirmation) -> list[Unread]:
    """What was not read and is still to be settled, in the order in which it is numbered."""
    return [one.doubt.item for one in result.items if one.doubt and one.doubt.item and one.stops]


def inventory(result: Confirmation) -> list[Block]:
    """Every text that would be confirmed is shown, however many there are."""
    blocks: list[Block] = []
    numbered = list(enumerate(open_parts(result), 1))
    for file, sheet in dict.fromkeys((one.file, one.sheet) for _, one in numbered):
        own = [(number, one) for number, one in numbered if (one.file, one.sheet) == (file, sheet)]
        rows = [row for number, one in own for row in _rows(number, one)]
        caption = f"Not read in {file}" + (f", sheet {text.quoted(sheet)}" if sheet else "")
        blocks.append(Grid(caption, ("", "Part", "What it holds", "Rows", "MW"), rows, "rllrr"))
    unasked = [one for one in result.items if not one.stops]
    others = {
        "Confirmed": _names([one for one in unasked if one.doubt]),
        "No bearing": _names([one for one in unasked if not one.doubt and one.kind != "format"]),
        "Cannot be seen": " ".join(
            f"{one.file}: {one.unread.summary}" for one in unasked if one.unread and one.kind == "format"
        ),
        "Result": _figures(result.figures),
    }
    return [*blocks, Labelled("", [(label, said) for label, said in others.items() if said])]


def _rows(number: int, item: Unread) -> Iterator[tuple[str, ...]]:
    held = [(f'"{one.text}"', str(len(one.lines) or ""), _mw(one.mw)) for one in item.remarks]
    if item.summary or not held:
        held.append((item.summary, "", "" if held else _mw(item.mw)))
    held += [(f"As {one.field}, {one.outcome}", "", "") for one in item.effects]
    name = f"sheet {item.name}" if item.kind == "sheet" else item.name
    for index, row in enumerate(held):
        yield (*(("", "") if index else (str(number), name)), *row)


def _mw(value: float | None) -> str:
    return text.fixed(value) if value else ""


def _names(items: list[Item]) -> str:
    return ", ".join(dict.fromkeys(one.name for one in items))


def heading(result: Confirmation) -> str:
    return f"Inputs for {text.year_label(result.year)}"


def confirm_view(result: Confirmation) -> View:
    doubts = sum(one.stops for one in result.items)
    left = f"{text.count(doubts, 'doubt')} {'is' if doubts == 1 else 'are'} open." if doubts else "No doubt is open."
    if result.is_saved:
        lead = f"Saved {text.listed(result.files)}. {left}" if result.files else f"Nothing new was saved. {left}"
        lead += f" These settings were replaced: {text.listed(result.replaced)}." if result.replaced else ""
    else:
        lead = f"{left} Nothing was written: to confirm, run this at a terminal or add --yes."
    shown = [one.doubt for one in result.items if one.doubt and one.doubt.item]
    return View(heading(result), inventory(result), pl.DataFrame(), lead=lead, findings=shown)


def closing_view(result: Confirmation) -> View:
    """After the questions, which have shown the rest."""
    shown = [one for one in result.findings if one.is_doubt]
    return View("", [], pl.DataFrame(), lead=confirm_view(result).lead, findings=shown)


def confirm_body(result: Confirmation) -> Json:
    keys = ("file", "kind", "name", "texts", "mw", "confirmed", "stops")
    return {
        **attributes(result, "year", "files"),
        "items": [attributes(one, *keys) for one in result.items],
        **{f"{name}_mw": result.figures[name].mw if name in result.figures else None for name in ("capacity", "peak")},
    }


def _figures(found: Mapping[Quantity, Figure]) -> str:
    names = {"capacity": "C is", "peak": "The peak load is"}
    return " ".join(f"{names[name]} {text.megawatts(one.mw)}." for name, one in found.items())
