"""What plff noticed in its inputs. Codes are stable: scripts and `--accept` rely on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from plff_cli.model.text import count, first_few

Severity = Literal["error", "warning", "note"]

# code: (severity, meaning). The manual's list is generated from this one.
CODES: dict[str, tuple[Severity, str]] = {
    # Any file
    "unreadable-file": ("error", "The file is missing, damaged, or of a kind that plff does not read."),
    "over-limit": ("error", "The file is past one of the stated limits."),
    "no-rows": ("error", "The file holds no data."),
    "which-sheet": ("error", "Several sheets could hold the table, or the named one is absent. `--sheet` chooses."),
    "missing-column": ("error", "A needed column is absent."),
    "repeated-column": ("error", "Two columns claim to be the same thing."),
    "suspect-column": ("error", "A column that is not understood looks as if it should change the result."),
    "ragged-row": ("error", "A row has more or fewer cells than the header, or an unclosed quotation mark."),
    "missing-value": ("error", "A needed cell is empty."),
    "bad-number": ("error", "A cell that should hold a number holds text, NaN or infinity."),
    "ambiguous-number": ("error", "A mark could be a decimal or a thousands separator. `--decimal` settles it."),
    "out-of-range": ("error", "A number is outside what its column allows."),
    "bad-date": ("error", "A date, time, settlement period or Capacity Year cannot be read."),
    "bad-word": ("error", "A cell holds a word that its column does not know."),
    "repeated-name": ("error", "Two rows have a name that must be unique."),
    "strict": ("error", "`--strict` is on, and a warning has not been accepted."),
    "date-order": ("warning", "Dates fit both day first and month first. `--date-order` settles it."),
    "repeated-row": ("warning", "Two rows are the same in every column, and both count."),
    "possible-total": ("warning", "A row counts as data but looks like a total of other rows."),
    "above-header": ("warning", "A row that looks like data stands above the header, and was not read."),
    "unread-column": ("warning", "A register's column holds dates or a status, and was not understood."),
    "parameter-scale": ("warning", "qCREQ is over three times C or under a third, or qCREQAR is over half of C."),
    "other-parameters": ("warning", "A backtest's parameters are not those that its table was worked with."),
    "blank-cell": ("warning", "A factor is empty in some rows only, and its default was used there."),
    "ignored-rows": ("note", "Totals, comments or repeated headers were passed over."),
    "unused-columns": ("note", "Some columns were not understood, and were not used."),
    "number-style": ("note", "A load's decimal mark was inferred from the file's separator."),
    # Load
    "which-column": ("error", "It is not clear which column holds the load. `--column` chooses."),
    "not-demand": ("error", "The file holds something other than demand, such as wind."),
    "wrong-year": ("error", "The file holds nothing for the year asked for."),
    "mixed-inputs": ("error", "Series that cannot be joined were given together."),
    "bad-interval": ("error", "The readings do not fit half hours."),
    "conflicting-values": ("error", "One instant has two different values."),
    "missing-periods": ("error", "Some periods have no value. For a load, `--allow-gaps` lists them in the paper."),
    "empty-week": ("error", "A week has no reading at all."),
    "load-unit": ("error", "Peak load is over ten times capacity, or under a tenth. `--unit` sets the unit."),
    "supplier-sign": ("error", "No supplier unit consumes: consumption must be negative."),
    "skipped-hour-peak": ("error", "A value in the hour that Irish clocks skip would have set its week's value."),
    "gaps-allowed": ("warning", "Periods with no load were left out, as `--allow-gaps` asked."),
    "partial-periods": ("warning", "Some half hours are the mean of fewer readings than the rest."),
    "hourly-readings": ("warning", "Each hourly reading fills two periods, which understates peaks."),
    "skipped-hour": ("warning", "There are values in the hour that Irish clocks skip. The stamps may be UTC."),
    "zone-in-title": ("warning", "A title names a time zone that the header does not. `--timezone` settles it."),
    "trading-dates": ("warning", "The dates are called trading days, but days are taken from midnight."),
    "outturn-demand": ("warning", "The series is outturn demand, not a forecast."),
    "forecast-as-outturn": ("warning", "The series given to `backtest` as outturn is a forecast."),
    "one-region": ("warning", "The series covers only one region, or a region that is not known."),
    "load-scale": ("warning", "Peak load is far from capacity."),
    "zero-load": ("warning", "The load is zero in some periods."),
    "load-spike": ("warning", "A lone spike sets a week's value."),
    "load-dip": ("warning", "A lone dip lies where a week's peak could have been."),
    "supplier-gaps": ("warning", "A supplier unit is missing from some periods."),
    "repeats-dropped": ("note", "Readings that repeat an instant with the same value were dropped."),
    "repeated-hour-once": ("note", "October's repeated hour appears once, so its second pass has no FSQC."),
    "period-end-stamps": ("note", "The stamps were read as the ends of their periods."),
    "assumed-utc": ("note", "The times of an XML report were read as UTC."),
    "series-unused": ("note", "Other series in the files were not used."),
    # Register
    "bad-entry": ("error", "The cells of a row contradict each other."),
    "no-commissioning-date": ("error", "A new entry has no commissioning date."),
    "no-long-stop-date": ("error", "Under `--basis long-stop`, an entry that needs a long stop date has none."),
    "no-capacity": ("error", "The capacity that counts is zero or less."),
    "capacity-varies": ("warning", "Under a one-total basis, the total in force changes within the year."),
    "year-unchecked": ("note", "Entries have no dates or Capacity Year, so they count for the whole year."),
    # Runs and tables of values
    "not-a-run": ("error", "The path is not a run folder or a paper that this version of plff can open."),
    "file-changed": ("error", "A file of a run is missing, or does not match its hash."),
    "value-differs": ("error", "A stored or printed value differs from the one recalculated."),
    "other-weeks": ("error", "A table's weeks do not fit the year's calendar."),
    "not-recalculated": ("warning", "The PDF carries no load, so its values could not be worked again."),
    "added-files": ("note", "A run folder holds files that plff did not write."),
    # De-rated and delivered capacity
    "claim-differs": ("warning", "A claimed GDRCN is more than 0.001 MW out."),
    "no-credit": ("warning", "A unit commissioned new capacity, and the current rule gives it no credit."),
    "over-delivered": ("note", "The proposed proportion is above 100%, as drafted."),
    "no-new-award": ("note", "A unit has no new award, and so no proportion."),
    "lone-generator": ("note", "A lone non-variable unit was worked as an aggregate of one."),
    # Loss of load and capacity payments
    "unknown-unit": ("error", "The availability names a unit that the list of units lacks."),
    "nobody-to-pay": ("error", "No unit is available in any period that carries a pot's weight."),
    "above-capacity": ("warning", "A unit's availability is well above its capacity."),
    "equal-weights": ("warning", "All of a month's weights were zero, so its periods weigh equally."),
    "part-year": ("warning", "The whole annual sum is shared among other than twelve months."),
    "unnamed-units": ("note", "Units with a blank or repeated name were counted all the same."),
    "no-outage-rate": ("note", "Units with no forced outage rate stay out of the LOLP table."),
}


@dataclass(frozen=True)
class Finding:
    """One thing noticed. `line` counts from 1, as an editor does.

    The PLFF paper prints the `text` of warnings, so that names no single unit; `cure` is for the analyst.
    """

    code: str
    severity: Severity
    text: str
    cure: str = ""
    file: str | None = None
    line: int | None = None

    @property
    def message(self) -> str:
        return f"{self.text} {self.cure}".strip()


def finding(code: str, text: str, cure: str = "", file: str | None = None, line: int | None = None) -> Finding:
    return Finding(code, CODES[code][0], text, cure, file, line)


def at_lines(code: str, file: str, lines: Sequence[int], text: str, cure: str = "", total: int = 0) -> Finding:
    """One finding for many rows. `text` describes the first; `total` counts them where `lines` is only a sample."""
    total = max(total, len(lines))
    others = f" {count(total, 'line')} in all: {first_few(lines, total)}." if total > 1 else ""
    return finding(code, f"{file}, line {lines[0]}: {text}{others}", cure, file, lines[0])
