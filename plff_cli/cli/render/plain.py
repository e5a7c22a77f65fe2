"""A view as plain text, for a file or a pipe: nothing is coloured or wrapped, and rich is not loaded."""

from plff_cli.model.text import printable
from plff_cli.outputs.views import Grid, View


def rendered(view: View) -> str:
    lines = [view.heading]
    for block in view.for_terminal:
        lines += ["", block] if isinstance(block, str) else ["", *filter(None, [block.caption]), *_table(block)]
    return "".join(f"{printable(line).rstrip()}\n" for line in lines)


def _table(grid: Grid) -> list[str]:
    rows = [*filter(None, [grid.header]), *grid.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if grid.header:
        rows.insert(1, ["-" * width for width in widths])
    pads = [str.rjust if side == "r" else str.ljust for side in grid.align]
    return ["  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)) for row in rows]
