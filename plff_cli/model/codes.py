"""Every finding code, by subject. They are stable, as scripts and `--accept` rely on them. The manual lists them."""

from typing import Literal, NamedTuple

Kind = Literal["error", "doubt", "warning", "note"]
Severity = Literal["error", "warning", "note"]


class Code(NamedTuple):
    """An error cannot be got past. A doubt could be, but the result may be wrong, so it stops the run until settled.

    With a warning the result is right as asked. A note says how a file was read.
    """

    kind: Kind
    meaning: str  # for the manual
    passes_strict: bool = False  # a warning that the user asked for, or that has an exit code of its own

    @property
    def severity(self) -> Severity:
        return "warning" if self.kind == "doubt" else self.kind


OF_THE_LOAD = {
    # A load and its times.
    "date-order": Code(
        "doubt", "Dates fit both day first and month first, or a spreadsheet swapped some. `--date-order` settles it."
    ),
    "which-column": Code("error", "It is not clear which column holds the load. `--column` chooses."),
    "not-demand": Code("error", "The file holds something other than demand, such as wind."),
    "wrong-year": Code("error", "The file holds nothing for the year asked for."),
    "mixed-inputs": Code("error", "Series that cannot be joined were given together."),
    "bad-interval": Code("error", "The readings do not fit half hours."),
    "wrong-offset": Code("error", "The stamps follow the clock changes, but all carry one offset from UTC."),
    "conflicting-values": Code("error", "One instant has two different values."),
    "missing-periods": Code("error", "Some periods have no value. For a load, `--allow-gaps` lists them in the paper."),
    "empty-week": Code("error", "A week has no reading at all."),
    "load-unit": Code("error", "Peak load is over ten times capacity, or under a tenth. `--unit` sets the unit."),
    "supplier-sign": Code("error", "No supplier unit consumes: consumption must be negative."),
    "skipped-hour-peak": Code("error", "A value in the hour that Irish clocks skip would have set its week's value."),
    "gaps-allowed": Code("warning", "Periods with no load were left out, as `--allow-gaps` asked.", passes_strict=True),
    "partial-periods": Code("doubt", "A half hour that could set its week's value lacks some of its readings."),
    "hourly-readings": Code("doubt", "Each hourly reading fills two periods, which understates peaks."),
    "skipped-hour": Code("doubt", "There are values in the hour that Irish clocks skip. The stamps may be UTC."),
    "zone-in-title": Code(
        "doubt", "A title or a note speaks of another time zone than the one that was used. `--timezone` settles it."
    ),
    "trading-dates": Code("doubt", "The dates are called trading days, but days are taken from midnight."),
    "outturn-demand": Code("warning", "The series is outturn demand, not a forecast."),
    "forecast-incomplete": Code("doubt", "Outturn was read in place of a forecast that lacks some weeks."),
    "forecast-as-outturn": Code("doubt", "The series given to `backtest` as outturn is a forecast."),
    "one-region": Code("doubt", "The series covers only one region, or a region that is not known."),
    "regions-disagree": Code("doubt", "An all-island series gives a week another peak than its regions' sum does."),
    "load-scale": Code("doubt", "Peak load is far from capacity."),
    "zero-load": Code("doubt", "The load, or a region's, is zero where a week's peak could have been."),
    "load-spike": Code("doubt", "A spike, or a stretch that is out of line and too high, sets a week's value."),
    "load-dip": Code("doubt", "A stretch that is out of line and too low lies where a week's peak could have been."),
    "load-stuck": Code("doubt", "One reading is repeated in a stretch that sets a week's value or could hide it."),
    "load-straight": Code(
        "doubt", "The load is a straight line in a stretch that sets a week's value or could hide it."
    ),
    "supplier-gaps": Code("doubt", "Supplier units are missing where they could change a week's peak."),
    "interval-jump": Code("doubt", "The load leaps where the interval changes, so its unit or its rows may be wrong."),
    "interval-changes": Code("note", "The interval changes part way through a file. Each reading was given its own."),
    "repeats-dropped": Code("note", "Readings that repeat an instant with the same value were dropped."),
    "repeated-hour-once": Code("note", "October's repeated hour appears once, so its second pass has no FSQC."),
    "supplier-changes": Code("note", "Supplier units join or leave during the window."),
    "period-end-stamps": Code("note", "The stamps were read as the ends of their periods."),
    "day-begins": Code("note", "It says whether a trading day's periods were counted from midnight or 23:00."),
    "assumed-year": Code("doubt", "The dates have no year and no title gives one, so they were put in the window's."),
    "assumed-utc": Code("note", "The times of a SEMO report were read as UTC."),
    "series-unused": Code("note", "Other series in the files were not used."),
    # A load that is built from demand history.
    "no-base-year": Code("error", "The history has no usable Capacity Year, or too few for a backcast."),
    "impossible-figures": Code("error", "A base year cannot be scaled to `--peak` and `--energy`."),
    "history-stretched": Code("doubt", "A base year's swings are multiplied by under 0.7 or over 1.5."),
    "history-step": Code("doubt", "Demand steps by over 10% where two files meet within a base year."),
    "history-year-unusable": Code("warning", "A whole year of the history has too many faults to be a base year."),
    "history-years-left-out": Code("note", "Part years, and years that are not in the past, are no base years."),
    "history-days-left-out": Code("note", "Days of a base year that have a gap or a faulty stretch were not used."),
}
_OF_INPUTS = {
    # Files, sheets and cells.
    "unreadable-file": Code("error", "The file is missing, damaged, or of a kind that plff does not read."),
    "over-limit": Code("error", "The file is past one of the stated limits."),
    "no-rows": Code("error", "The file holds no data."),
    "which-sheet": Code("error", "Several sheets could hold the table, or the named one is absent. `--sheet` chooses."),
    "ragged-row": Code("error", "A row has more or fewer cells than the header, or an unclosed quotation mark."),
    "bad-number": Code("error", "A cell that should hold a number holds text, NaN or infinity."),
    "ambiguous-number": Code("error", "A mark could be a decimal or a thousands separator. `--decimal` settles it."),
    "above-header": Code("doubt", "A row that looks like data stands above the header, and was not read."),
    "swapped-dates": Code("doubt", "A workbook shows the trace of a spreadsheet that swapped day and month."),
    "heading-row": Code("doubt", "A heading stands among the rows, and had no effect on those below it."),
    "row-below": Code("doubt", "A row that stands apart below the table may be a summary, but was read as data."),
    "unseen-marks": Code("doubt", "A list shows signs of marks or merged cells that plff cannot see in its format."),
    "footnote-mark": Code("note", "A cell was read without its footnote mark."),
    "ignored-rows": Code("note", "Totals, comments, repeated headers or notes below the table were passed over."),
    "number-style": Code("doubt", "A load's decimal mark was assumed from the separator. `--decimal` settles it."),
    # The columns and rows of any table.
    "missing-column": Code("error", "A needed column is absent."),
    "repeated-column": Code("error", "Two columns claim to be the same thing."),
    "suspect-column": Code("error", "A quantity is in the wrong unit, or would be adjusted for losses twice."),
    "missing-value": Code("error", "A needed cell is empty."),
    "out-of-range": Code("error", "A number is outside what its column allows."),
    "bad-date": Code("error", "A date, time, settlement period or Capacity Year cannot be read."),
    "bad-word": Code("error", "A cell holds a word that its column does not know."),
    "repeated-name": Code("error", "Two rows have a name that must be unique."),
    "repeated-row": Code("doubt", "A row that counts seems to repeat or revise another."),
    "wrong-total": Code("doubt", "A total in the file is not the sum of the rows that were read."),
    "possible-total": Code("doubt", "A row counts as data but looks like a total of other rows."),
    "unread-column": Code("doubt", "A column of dates or statuses was not read, and may bear on the result."),
    "rival-column": Code("doubt", "Another column was not read, and is none that plff knows to be safe."),
    "rival-sheet": Code("doubt", "A sheet that was not read names some of the same units or days, or has quantities."),
    "rival-title": Code(
        "doubt", "A note stands among the rows, or a title names a unit or another year, region or unit of measure."
    ),
    "rival-mark": Code("doubt", "A row is struck through, hidden, coloured, merged, annotated or under a heading."),
    "blank-cell": Code("doubt", "A cell that bears on the result is empty in some rows only."),
    "column-inferred": Code("doubt", "No header names a needed column, and the only one that could be it was read."),
    "unused-columns": Code("note", "Some columns have no bearing, and were not used."),
    **OF_THE_LOAD,
    # The capacity register.
    "bad-entry": Code("error", "The cells of a row contradict each other."),
    "no-commissioning-date": Code("error", "A new entry has no commissioning date."),
    "no-long-stop-date": Code("error", "Under `--basis long-stop`, an entry that needs a long stop date has none."),
    "no-capacity": Code("error", "The capacity that counts is zero or less."),
    "capacity-varies": Code("doubt", "Under a one-total basis, the total in force changes within the year."),
    "terminated-in-year": Code("doubt", "Under a one-total basis, a termination inside the year applies to all of it."),
    "amendments-disagree": Code("error", "Two amendments give one entry different values of one field."),
    "amendment-unclear": Code(
        "error", "A terminated quantity fits several entries that differ in loss factor or dates."
    ),
    "amendment-unmatched": Code("doubt", "An amendment names no entry."),
    "impossible-date": Code("doubt", "A date that decides whether an entry counts cannot be true."),
    "cells-disagree": Code("doubt", "The cells of an entry can be read in two ways, which give different results."),
    "unlikely-entry": Code("doubt", "An entry is over twice all the others together, or its id is a placeholder."),
    "below-zero": Code("doubt", "A unit holds less than nothing on some day."),
    "trades-unbalanced": Code("doubt", "Secondary trades do not add up to nothing, or outweigh the awards."),
    "listed-twice": Code("doubt", "An earlier year's row counts, but a later one may stand for the same award."),
    "capacity-varies-slightly": Code("note", "The total in force changes within the year, by less than 0.1%."),
    "year-unchecked": Code("note", "Entries have no dates or Capacity Year, so they count for the whole year."),
    # Parameters and comparisons.
    "read-as-printed": Code("doubt", "A PDF does not match the data that it carries, so its printed table was read."),
    "no-letterhead": Code("note", "A report has no name or logo, as plff.toml or the logo could not be read."),
    "figure-moved": Code("doubt", "New files move C or the peak load by over 2% from what was confirmed."),
    "unused-accept": Code("note", "`--accept` names a code that nothing raised."),
    "strict": Code("error", "`--strict` is on, and a warning has not been accepted."),
    "parameter-scale": Code("doubt", "qCREQ is over three times C or under a third, or qCREQAR is over half of C."),
    "other-parameters": Code("warning", "A backtest's parameters are not those that its table was worked with."),
    "other-weeks": Code("error", "A table's weeks do not fit the year's calendar."),
}
CODES = _OF_INPUTS | {
    # `derate`, `delivery`, `lolp` and `fpf`.
    "claim-differs": Code("warning", "A claimed GDRCN is more than 0.001 MW out.", passes_strict=True),
    "no-credit": Code("warning", "A unit commissioned new capacity, and the current rule gives it no credit."),
    "credit-unbuilt": Code(
        "warning", "The current rule credits a unit with new capacity that it has not built.", passes_strict=True
    ),
    "credit-cut": Code(
        "warning", "One of the rules gives a unit less of its new award than it has built.", passes_strict=True
    ),
    "figures-disagree": Code("doubt", "A row gives one quantity in two ways, and they differ."),
    "repeated-gdrce": Code("doubt", "Each row of an aggregate seems to repeat the whole unit's GDRCE."),
    "never-miswritten": Code("note", "A lone variable unit falls under E.8.2.5, which never had E.8.2.8's fault."),
    "over-delivered": Code("note", "The proposed proportion is above 100%, as drafted."),
    "no-new-award": Code("note", "A unit has no new award, and so no proportion."),
    "lone-generator": Code("note", "A lone non-variable unit was worked as an aggregate of one."),
    "unknown-unit": Code("error", "The availability names a unit that the list of units lacks."),
    "nobody-to-pay": Code("error", "No unit is available in any period that carries a pot's weight."),
    "above-capacity": Code("doubt", "A unit's availability is well above its capacity."),
    "equal-weights": Code("doubt", "All of a month's weights were zero, so its periods weigh equally."),
    "part-year": Code("doubt", "The whole annual sum is shared among other than twelve months."),
    "flattened-table": Code("error", "A LOLP table holds Output LOLP, and `--lolp-factor` is not given."),
    "lolp-range": Code("doubt", "Margins lie beyond either end of the LOLP table that was supplied."),
    "lolp-rounded": Code("doubt", "The LOLP table that was supplied has lost its tail to rounding."),
    "unknown-plant-type": Code("doubt", "A plant type does not say whether its units are conventional."),
    "conventional-assumed": Code(
        "doubt", "Units with no plant type count as conventional if they have an outage rate."
    ),
    "factor-ended": Code("note", "The year is later than 2018, the last for which the factor was proposed."),
    "unit-left-out": Code(
        "doubt", "A unit that may be conventional has no forced outage rate, and is not in the table."
    ),
    "high-outage-rates": Code("doubt", "Most forced outage rates are over 50%, as availabilities would be."),
    "undated-interval": Code("doubt", "A load with no dates has more rows than a year has hours."),
    "undated-load": Code("doubt", "A load has no dates, so each row is taken as an hour."),
    "grouped-units": Code("note", "Rows of the fleet stand for several units each."),
    "unnamed-units": Code("doubt", "A name stands twice in a fleet, and both rows count."),
    "no-outage-rate": Code("note", "Wind and other units with no forced outage rate stay out of the LOLP table."),
    # Run folders and papers.
    "not-a-run": Code("error", "The path is not a run folder or a paper that this version of plff can open."),
    "file-changed": Code("error", "A file of a run is missing, or does not match its hash."),
    "value-differs": Code("error", "A stored or printed value differs from the one issued, or the one recalculated."),
    "read-differently": Code("error", "This version reads a run's inputs differently from the version that made it."),
    "not-reread": Code("warning", "This version would refuse the inputs of an earlier run, so they were not read."),
    "not-recalculated": Code("warning", "The PDF carries no load, so its values could not be worked again."),
    "own-templates": Code("warning", "The issuer's own templates wrote or styled some of the paper."),
    "added-files": Code("note", "A run folder holds files that plff did not write."),
    "added-pages": Code("note", "A PDF holds pages that are no part of the paper, such as a cover letter."),
    "table-not-printed": Code("error", "Your templates do not print Table 1, or print other values in it."),
    "words-not-printed": Code(
        "warning",
        "Your templates leave out words that you gave, or that the load is synthetic or was built from history.",
        passes_strict=True,
    ),
    "names-unit": Code("doubt", "Your own words name a unit, and the paper may be published."),
    "typed-figure": Code("doubt", "A figure in your Markdown is close to one of the run's own, and not equal to it."),
    "unknown-field": Code("note", "Your Markdown holds something in double braces that is no field."),
    "false-status": Code("warning", "Your templates call proposed values approved, so the paper will not verify."),
    "no-font": Code("warning", "The PDF cannot print a character as it was typed.", passes_strict=True),
    # Submissions, approvals, the state of the record, and signatures.
    "example-run": Code("error", "The run was made from the bundled example, and cannot be submitted."),
    "not-submitted": Code("error", "The year has submissions, and the run given to `approve` is none of them."),
    "run-not-found": Code("error", "No run in the out folder has the paper that was given."),
    "not-approved": Code("error", "The run given to `publish` is not a standing approval."),
    "approved-before-paper": Code("doubt", "An approval is dated before the paper or submission that it approves."),
    "superseded-run": Code("warning", "The draft given to `submit` or `approve` has since been replaced by another."),
    "earlier-submission": Code("warning", "The submission that was approved is not the last of its window."),
    "words-left-out": Code("warning", "The approved paper leaves out the proposal's summary or commentary."),
    "ledger-behind": Code("warning", "The ledger could not be written. The folder was."),
    "output-kept": Code("warning", "`--output` kept the earlier file as `NAME.~1~`.", passes_strict=True),
    "deadline-near": Code("warning", "A year's deadline is within 30 days of today, and nothing is submitted."),
    "draft-differs": Code("warning", "A draft's values are not those that were submitted or approved."),
    "record-damaged": Code("warning", "A folder of the record has changed, is misnamed, or is missing."),
    "no-record": Code("warning", "`status` found no out folder, and no settings file that names one."),
    "on-record": Code("note", "The year already has a submission or an approval, which was left as it is."),
    "other-window": Code("note", "Another window of the year has the usual folder, so this run has its own."),
    "paper-made": Code("note", "The PDF to send was made afresh, and the run has none like it."),
    "changed-after-signing": Code("error", "A PDF was changed after it was signed."),
    "not-trusted": Code("error", "No intact signature chains to the certificate given with `--trust`."),
    "signature-unread": Code("error", "A signature is damaged, or of a kind that cannot be checked."),
}
# Those that `confirm` sees. The others arise in a study, or only as a paper is typeset or sent.
CONFIRMABLE = {"names-unit", "typed-figure", *_OF_INPUTS}
# What making a paper finds. It is stored with the run, and found afresh when the run's paper is made again.
OF_THE_PAPER = ("words-not-printed", "false-status", "no-font")
