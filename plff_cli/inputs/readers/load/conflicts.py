"""Why one instant has two loads, and what settles it."""

from typing import Any

import polars as pl

from plff_cli.inputs.readers.load.series import Series
from plff_cli.inputs.table.cures import flag
from plff_cli.model.text import IRISH_TIME, first_few, quoted

_MOST_CHOICES = 60
_A_DAY = 24  # rows, at the least


def conflict_cure(series: list[Series], row: dict[str, Any]) -> str:
    """`row` has the later reading's `line` and number in `series`, and the earlier one's under `first_`."""
    later, earlier = series[row["series"]], series[row["first_series"]]
    if later.how.file != earlier.how.file:
        return "Give only one file for those days. If the files are two regions, put IE and NI in their names."
    if later.sheet != earlier.sheet:
        return 'Pass --sheet with only one of them. If they are two regions, name each, as in --means "Sheet2=NI".'
    if later.labels is not None and earlier.labels is not None:
        ours = later.labels.filter(pl.col("line") == row["line"])
        theirs = earlier.labels.filter(pl.col("line") == row["first_line"])
        labels = pl.concat([earlier.labels, later.labels]).drop("line")
        differing = [name for name in labels.columns if ours[name][0] != theirs[name][0]]
        name = min(differing, key=lambda name: labels[name].n_unique(), default=None)
        small, large = sorted((row["load_mw"], row["first_load_mw"]))
        if name and labels[name].n_unique() == 2 and small * 2 < large:  # one alone would be a wrong load
            south, north = (theirs, ours) if row["load_mw"] == small else (ours, theirs)
            means = [flag("--means", f"{south[name][0]}=IE"), flag("--means", f"{north[name][0]}=NI")]
            add = " ".join([flag("--map", f"region={name}"), *means])
            return f"The rows differ in {quoted(name)}, and look like the two regions. If they are, pass {add}."
        if name and labels[name].n_unique() <= _MOST_CHOICES:
            values = labels[name].cast(pl.String).str.strip_chars().unique(maintain_order=True).to_list()
            held = first_few(list(map(quoted, values)), few=_MOST_CHOICES)
            choose = f"Choose one, as in {flag('--where', f'{name}={values[0]}')}."
            return f"The rows differ in {quoted(name)}, which holds {held}. {choose} If they are parts, add them first."
    hours = later.readings["time"].dt.convert_time_zone(IRISH_TIME).dt.hour()
    if hours.n_unique() == 12 and hours.is_between(1, 12).all():
        return "Its times run from 1 to 12 o'clock only. Save them with AM and PM, or on the 24-hour clock."
    if row["line"] - row["first_line"] >= _A_DAY and later.readings["time"].is_duplicated().all():
        return "The whole table seems to be given twice. Give each scenario or region a sheet of its own."
    return "Remove the wrong one. If they are two regions, add a region column."
