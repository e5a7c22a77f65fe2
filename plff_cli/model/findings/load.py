"""Finding codes for a load and its times."""

from plff_cli.model.findings.code import Code

CODES = {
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
}
