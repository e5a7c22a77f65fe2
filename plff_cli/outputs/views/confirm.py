"""The result of `confirm`, for people and as JSON."""

from collections.abc import Iterator

import polars as pl

from plff_cli.model import text
from plff_cli.model.results.confirm import Confirmation, Item
from plff_cli.model.unread import Unread
from plff_cli.outputs.views import Block, Grid, Json, Labelled, View
from plff_cli.outputs.views.shared import figures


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
        "Result": figures(result.figures),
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


def view(result: Confirmation) -> View:
    doubts = sum(one.stops for one in result.items)
    left = f"{text.count(doubts, 'doubt')} {'is' if doubts == 1 else 'are'} open." if doubts else "No doubt is open."
    if result.is_saved:
        lead = f"Saved {text.listed(result.files)}. {left}" if result.files else f"Nothing new was saved. {left}"
    else:
        lead = f"{left} Nothing was written: to confirm, run this at a terminal or add --yes."
    shown = [one.doubt for one in result.items if one.doubt and one.doubt.item]
    return View(heading(result), inventory(result), pl.DataFrame(), lead=lead, findings=shown)


def closing(result: Confirmation) -> View:
    """After the questions, which have shown the rest."""
    return View(
        "", [], pl.DataFrame(), lead=view(result).lead, findings=[one for one in result.findings if one.is_doubt]
    )


def body(result: Confirmation) -> Json:
    keys = ("file", "kind", "name", "texts", "mw", "confirmed", "stops")
    return {
        "year": result.year,
        "files": result.files,
        "items": [{key: getattr(one, key) for key in keys} for one in result.items],
        **{f"{name}_mw": result.figures[name].mw if name in result.figures else None for name in ("capacity", "peak")},
    }
