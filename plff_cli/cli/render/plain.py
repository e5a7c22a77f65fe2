"""A view as plain text, for a file or a pipe: nothing is coloured or wrapped, and rich is not loaded."""

from collections.abc import Sequence

from plff_cli.model.text import printable
from plff_cli.outputs.views import Block, Grid, Labelled


def rendered(heading: str, blocks: Sequence[Block]) -> str:
    lines = [*filter(None, [heading]), *(line for block in blocks for line in ["", *_lines(block)])]
    return "".join(f"{printable(line).rstrip()}\n" for line in lines)


def _lines(block: Block) -> list[str]:
    if isinstance(block, str):
        return [block]
    return [*filter(None, [block.caption]), *(_table(block) if isinstance(block, Grid) else _pairs(block))]


def _pairs(block: Labelled) -> list[str]:
    width = max((len(label) for label, _ in block.pairs), default=0)
    return [f"{label:<{width}}  {value}" for label, value in block.pairs]


def _table(grid: Grid) -> list[str]:
    widths = [max(map(len, column)) for column in zip(grid.header, *grid.rows, strict=True)]
    rows = [grid.header, ["-" * width for width in widths], *grid.rows]
    pads = [str.rjust if side == "r" else str.ljust for side in grid.align]
    return ["  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)) for row in rows]
