"""A view for a terminal. Every cell is a `Text`, so that nothing in it is read as markup."""

import os
from collections.abc import Sequence
from textwrap import wrap

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from plff_cli.model.text import printable
from plff_cli.outputs.views import Advice, Block, Grid, Labelled

_BAR_CELLS = 7
_GAP = 2
_LONGEST_WORDS = (32, 12, 1)  # that are kept whole, as room runs short: a folder, then a date


def rendered(heading: str, blocks: Sequence[Block]) -> str:
    console = Console(color_system=None if os.environ.get("NO_COLOR") else "auto", highlight=False)
    with console.capture() as capture:
        if heading:
            console.print(_text(heading, "bold"))
        for block in blocks:
            console.print()
            if isinstance(block, str):
                console.print(_text(block), soft_wrap=isinstance(block, Advice) and "--" in block)
                continue
            if block.caption:
                console.print(_text(block.caption, "bold"))
            if isinstance(block, Grid):
                console.print(_table(block, console.width, has_bars=not console.options.ascii_only))
            else:
                _pairs(console, block)
    return capture.get()


def _text(content: str, style: str = "") -> Text:
    return Text(printable(content), style)


def _pairs(console: Console, block: Labelled) -> None:
    """A value wraps between its words, so that a path can be copied whole."""
    width = min(max((len(label) for label, _ in block.pairs), default=0), console.width // 2)
    for label, value in block.pairs:
        room = len(value) + 1 if isinstance(value, Advice) else console.width - width - 2
        lines = wrap(printable(value), room, break_long_words=False, break_on_hyphens=False)
        beside = ("\n" + " " * (width + 2)).join(lines)
        console.print(Text.assemble(_text(f"{label:<{width}}  ", "cyan"), beside), soft_wrap=True)


def _table(grid: Grid, width: int, *, has_bars: bool) -> Table:
    """Figures and dates are never broken. Words give way, the widest column first."""
    columns = [[row[index] for row in grid.rows] for index in range(len(grid.header))]
    widths = [max(map(cell_len, [title, *cells])) for title, cells in zip(grid.header, columns, strict=True)]
    gaps = _GAP * (len(widths) - 1)
    for longest in _LONGEST_WORDS:
        least = [_least(*column, longest) for column in zip(grid.header, columns, grid.align, strict=True)]
        while sum(widths) + gaps > width and (can_give := [i for i, own in enumerate(widths) if own > least[i]]):
            widths[max(can_give, key=widths.__getitem__)] -= 1
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False, header_style="cyan")
    for title, side, own in zip(grid.header, grid.align, widths, strict=True):
        table.add_column(_text(title), justify="right" if side == "r" else "left", overflow="fold", width=own)
    has_room = sum(widths) + gaps + _GAP + _BAR_CELLS <= width
    bars = [Text(_bar(share), "blue") for share in grid.bars] if has_bars and has_room else []
    for index, row in enumerate(grid.rows):
        table.add_row(*map(_text, row), *bars[index : index + 1])
    return table


def _least(title: str, cells: list[str], side: str, longest: int) -> int:
    figures = cells if side == "r" else []
    words = [word for text in (title, *cells) for word in text.split()]
    return max([1, *map(cell_len, figures), *(min(cell_len(word), longest) for word in words)])


def _bar(share: float) -> str:
    whole, eighths = divmod(round(share * _BAR_CELLS * 8), 8)
    return "█" * whole + " ▏▎▍▌▋▊▉"[eighths].strip()
