"""A second column of dates that could say when a load is, such as the day of issue beside the day forecast."""

from datetime import timedelta

from plff_cli.inputs.cells import dates
from plff_cli.inputs.table import Table, header_words
from plff_cli.inputs.table.cures import to_ignore, to_map
from plff_cli.inputs.time.columns import When
from plff_cli.inputs.time.sample import mostly
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import count, quoted

_PLAINLY_WHEN = {"delivery", "settlement", "start"}
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
_FURTHEST = timedelta(days=31)  # a date further off is another year's, such as the day that a shape was taken from


def rival_dates(table: Table, when: When, spare: list[int], minutes: int) -> list[Finding]:
    """A rival keeps step with the column that was read, a little before or after it. The first rows show that."""
    name = header_words.name(table.header[when.stamp])
    field = when.meanings[when.stamp]
    if when.month is not None or table.mapped(field) is not None:
        return []
    findings = []
    for index in (index for index in spare if mostly(table, index, dates.is_date)):
        other, lag = header_words.name(table.header[index]), _steady_lag(table, when.stamp, index)
        if not lag or lag > _FURTHEST or lag <= -_DAY:  # a day that comes before the one read is the day of issue
            continue
        is_twin = other == name
        is_other_zone = abs(lag) <= 3 * _HOUR and bool(
            name.zone or other.zone or any(_has_offset(table, one) for one in (index, when.stamp))
        )
        if not is_twin and (is_other_zone or abs(lag) == timedelta(minutes=minutes) or _PLAINLY_WHEN & set(name.words)):
            continue
        size = count(abs(lag).days, "day") if abs(lag).days else count(abs(lag).seconds // 60, "minute")
        called = f"column {index + 1}" if is_twin else quoted(table.label(index))
        text = (
            f"{table.file} has two columns that could date the load. {quoted(table.label(when.stamp))} was read, and "
            f"by {called} every peak would be {size} {'later' if lag.days >= 0 else 'earlier'}."
        )
        take = "Put each table on a sheet of its own" if is_twin else f"Pass {to_map(table, index, field)}"
        cure = f"{take}, or {'pass ' * is_twin}{to_ignore(table, index)}."
        findings.append(finding("rival-column", text, cure, table.file, table.header_line))
    return findings


def _steady_lag(table: Table, read: int, other: int) -> timedelta | None:
    lags: list[timedelta] = []
    for order in ("dmy", "mdy"):
        pairs = [
            (dates.wall(row[read], order), dates.wall(row[other], order)) for row in table.sample if row[read].strip()
        ]
        known = {(ours, theirs) for ours, theirs in pairs if ours and theirs}
        if len(known) > 1 and len(found := {theirs - ours for ours, theirs in known}) == 1:
            lags += found
    return min(lags, key=abs, default=None)


def _has_offset(table: Table, index: int) -> bool:
    clocks = (dates.clock(parts[1]) for row in table.sample[:1] if (parts := dates.parts(row[index])))
    return any(clock and clock.offset is not None for clock in clocks)
