"""Why one instant has two loads, and what settles it."""

from typing import Any

import polars as pl

from plff_cli.inputs.load.series import Series
from plff_cli.inputs.table.cures import flag
from plff_cli.model.text import first_few, quoted

_MOST_CHOICES = 60


def conflict_cure(series: list[Series], row: dict[str, Any]) -> str:
    """`row` has the later reading's `line` and number in `series`, and the earlier one's under `first_`."""
    later, earlier = series[row["series"]], series[row["first_series"]]
    if later.how.file != earlier.how.file:
        return "Give only one file for those days. If the files are two regions, put IE and NI in their names."
    if later.sheet != earlier.sheet:
        return "Pass --sheet with only one of them. If they are two regions, put IE and NI in the sheets' names."
    if later.labels is not None and earlier.labels is not None:
        ours = later.labels.filter(pl.col("line") == row["line"])
        theirs = earlier.labels.filter(pl.col("line") == row["first_line"])
        labels = pl.concat([earlier.labels, later.labels]).drop("line")
        differing = [name for name in labels.columns if ours[name][0] != theirs[name][0]]
        name = min(differing, key=lambda name: labels[name].n_unique(), default=None)
        if name and labels[name].n_unique() <= _MOST_CHOICES:
            values = labels[name].cast(pl.String).str.strip_chars().unique(maintain_order=True).to_list()
            held = first_few(list(map(quoted, values)), few=_MOST_CHOICES)
            choose = f"Choose one, as in {flag('--where', f'{name}={values[0]}')}."
            return f"The rows differ in {quoted(name)}, which holds {held}. {choose} If they are parts, add them first."
    return "Remove the wrong one. If they are two regions, add a region column."
