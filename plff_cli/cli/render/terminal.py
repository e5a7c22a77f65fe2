"""A view for a terminal. Every cell is a `Text`, so that nothing in it is read as markup."""

import os

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from plff_cli.model.text import printable
from plff_cli.outputs.views import Grid, Labelled, View

_BAR_CELLS = 7


def rendered(view: View) -> str:
    console = Console(color_system=None if os.environ.get("NO_COLOR") else "auto", highlight=False)
    with console.capture() as capture:
        console.print(_text(view.heading, "bold"))
        for block in view.for_terminal:
            console.print()
            if isinstance(block, str):
                console.print(_text(block))
                continue
            if block.caption:
                console.print(_text(block.caption, "bold"))
            if isinstance(block, Grid):
                console.print(_table(block, has_bars=console.width >= 80 and not console.options.ascii_only))
            else:
                _facts(console, block)
    return capture.get()


def _text(content: str, style: str = "") -> Text:
    return Text(printable(content), style)


def _facts(console: Console, block: Labelled) -> None:
    """Never wrapped by us, so that a path can be copied whole."""
    width = max((len(label) for label, _ in block.pairs), default=0)
    for label, value in block.pairs:
        console.print(Text.assemble(_text(f"{label:<{width}}  ", "cyan"), _text(value)), soft_wrap=True)


def _table(grid: Grid, *, has_bars: bool) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style="cyan")
    for index, (title, side) in enumerate(zip(grid.header, grid.align, strict=True)):
        is_short = all(len(row[index]) <= 18 for row in grid.rows)  # only long text gives way on a narrow screen
        least = max((len(row[index]) for row in grid.rows), default=0) if is_short else None
        table.add_column(_text(title), justify="right" if side == "r" else "left", overflow="fold", min_width=least)
    bars = [Text(_bar(share), "blue") for share in grid.bars] if has_bars else []
    for index, row in enumerate(grid.rows):
        table.add_row(*map(_text, row), *bars[index : index + 1])
    return table


def _bar(share: float) -> str:
    whole, eighths = divmod(round(share * _BAR_CELLS * 8), 8)
    return "█" * whole + " ▏▎▍▌▋▊▉"[eighths].strip()
