"""Rows of totals that do not say so where the name stands."""

import math
import re

import polars as pl

from plff_cli.inputs.table import NAMED_AS_TOTAL, Table, cell, cures
from plff_cli.inputs.table.cells import as_text


def without_unnamed_totals(table: Table, cells: pl.DataFrame, label: int, quantity: int) -> pl.DataFrame:
    """Drop each row that is the sum of the rows above it, and that has no name or says "total" in another cell.

    So are two or more such sums that alone have no id for a name. Two or more with nothing else
    to show what they are get a warning, and still count.
    """
    amounts = cells[cell(quantity)].fill_nan(0).fill_null(0).to_list()
    texts = [as_text(column) for column in cells if isinstance(column.dtype, pl.Categorical)]
    names = as_text(cells[cell(label)])
    totals: list[int] = []
    suspects: list[int] = []
    group, whole, rows = 0.0, 0.0, 0  # `group` and `rows` are since the last total
    for index, (line, amount) in enumerate(zip(cells["line"], amounts, strict=True)):
        is_group, is_whole = (amount != 0 and math.isclose(amount, one, abs_tol=0.002) for one in (group, whole))
        is_said = (is_group or is_whole) and any(re.search(NAMED_AS_TOTAL, column[index]) for column in texts)
        is_sum = (is_group and rows > 1) or (is_whole and not is_group)
        if not (is_sum or is_said):
            group, whole, rows = group + amount, whole + amount, rows + 1
            continue
        group, rows = 0.0, 0
        if not re.search(NAMED_AS_TOTAL, names[index]):  # those are left to `without_subtotals`
            (totals if is_said or not names[index] else suspects).append(line)
    by_line = dict(zip(cells["line"], names, strict=True)) if suspects else {}
    wordy = {line for line, name in by_line.items() if not re.search(r"\d", name)} - set(totals)
    if len(suspects) > 1 and wordy == set(suspects):  # every other row has an id
        totals += suspects
    elif len(suspects) > 1 and len(set(amounts)) > 3:
        leave = cures.to_leave_out(table, label, sorted({by_line[line] for line in suspects}))
        text = "the row counts as an entry, but its quantity is the sum of the rows above it."
        table.faults.add(
            "possible-total", suspects, text, f"If it is a total, pass {leave}. If not, pass --accept possible-total."
        )
    if totals:
        table.faults.add("ignored-rows", totals, "a subtotal was passed over.")
    return cells.filter(~pl.col("line").is_in(totals)) if totals else cells
