"""Records with a timestamp, as rows in time."""

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.inputs.table.repeats import first_of_each, repeats
from plff_cli.model.settings.reading import Reading


def timed_rows(
    records: Records, reading: Reading, values: list[str], unit: str | None = None
) -> tuple[pl.DataFrame, int]:
    """The rows with their `time`, once for each instant (and unit), and the minutes between them.

    Findings go to `records`. Rows are sorted by time only where there is no unit, as those tables are small.
    """
    found = records.instants(reading, values[0], unit)
    rows = records.frame.hstack(found.of_rows())
    if rows["skipped"].any():
        lines = rows.filter("skipped")["line"].to_list()
        text = "the row is stamped in the hour that the clocks skip, and was left out."
        records.table.faults.add("skipped-hour", lines, text, "If the stamps are UTC, pass --timezone UTC.")
    needed = ["time", unit] if unit else ["time"]
    if rows["skipped"].any() or any(rows[name].has_nulls() for name in needed):
        rows = rows.filter(~pl.col("skipped")).drop_nulls(needed)
    step = rows["time"].dt.epoch("s") // (found.minutes * 60)
    is_first = first_of_each(step, rows[unit].to_physical() if unit else pl.zeros(rows.height, pl.UInt32, eager=True))
    if is_first is not None:
        suspects = rows.filter(pl.col("time").is_in(rows["time"].filter(~is_first).implode()))
        suspects = suspects.with_columns(file=pl.lit(records.table.file))
        remarks = [found for name in values for found in repeats(suspects, needed, name)]
        records.remarks.extend([one for one in remarks if one.severity == "error"] or remarks[:1])
        rows = rows.filter(is_first)
    return (rows if unit else rows.sort("time")), found.minutes
