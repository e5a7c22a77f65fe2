"""Which columns and series make up the load."""

from datetime import UTC
from pathlib import Path

import pytest

from plff_cli.inputs.readers.load import read_periods
from plff_cli.inputs.snapshot import snapshot
from plff_cli.model.settings.reading import Reading
from tests.inputs.load.support import DAYS, SUMMER, doubt, saved, table
from tests.inputs.support import N, assert_clean, loads
from tests.support import OCTOBER, RUN, smooth_load, stamp, wall, write


def test_two_load_columns_of_one_name_are_not_told_apart_silently():
    N.write([f"{row},1" for row in N.rows()], "timestamp,load_mw,load_mw")
    assert N.compute().finding("which-column")


def test_hourly_energy_fills_both_periods():
    N.write(N.rows()[::2], "timestamp,load_mwh")
    assert doubt(N.compute(), "hourly-readings")
    assert N.compute("--accept", "hourly-readings").json["periods"] == 672
    assert [loads()[moment] for moment in N.times[:2]] == [smooth_load(N.times[0])] * 2


def test_forecast_and_actuals_are_never_mixed():
    def rows(forecast_until):
        return [f"{row},{5000 if index < forecast_until else '-'}" for index, row in enumerate(N.rows())]

    header = "DATE & TIME, ACTUAL DEMAND(MW), FORECAST DEMAND(MW)"
    N.write(rows(336), header)
    assert doubt(N.compute(), "forecast-incomplete")
    assert_clean(N, N.compute("--column", "ACTUAL DEMAND(MW)"))
    N.write(rows(0), header)
    outcome = N.compute()
    assert_clean(N, outcome)
    assert "outturn-demand" in outcome.codes()
    N.write(rows(400), header)
    assert N.compute().finding("missing-periods")
    assert N.compute("--allow-gaps").values == [0.714, 0.714]
    assert_clean(N, N.compute("--column", "actual demand(mw)"))


def test_a_period_that_lacks_a_region_is_a_gap():
    write("ie/load.csv", "timestamp,region,load", *(f"{stamp(t)},ROI,{smooth_load(t) - 800:.1f}" for t in N.times))
    write("ni/load.csv", "timestamp,region,load", *(f"{stamp(t)},NI,800" for t in N.times[1:]))
    assert N.compute("--forecast", "ni/load.csv", forecast="ie/load.csv").finding("missing-periods")
    assert N.compute("--forecast", "ni/load.csv", "--allow-gaps", forecast="ie/load.csv").code == 0
    assert loads() == {moment: smooth_load(moment) for moment in N.times[1:]}
    assert sorted(path.name for path in (RUN / "inputs").iterdir()) == ["2-load.csv", "load.csv"]


@pytest.mark.parametrize(
    ("header", "scale"), [("LOAD_MWH", 0.5), ("LoadMWh", 0.5), ("loadmwh", 0.5), ("LOAD (KWH)", 500), ("LoadKW", 1000)]
)
def test_a_unit_is_read_in_any_case(header, scale):
    N.write([",-", *N.rows(scale=scale)], f"timestamp,{header}")
    assert_clean(N, N.compute())


def test_regions_are_added_whatever_ireland_is_called():
    N.write([f"{stamp(t)},{smooth_load(t) - 800:.1f},800" for t in N.times], "timestamp,ROI Demand,NI Demand")
    assert_clean(N, N.compute("--strict"))


def test_each_region_keeps_its_own_periods_and_the_hour_that_is_given_once_is_known():
    once = {wall(moment): moment for moment in reversed(OCTOBER.times)}
    write("load.csv", "timestamp,IE Demand,NI Demand", *(f"{text},{smooth_load(t)},800" for text, t in once.items()))
    read = read_periods([snapshot(Path("load.csv"))], Reading(), wanted="forecast")
    assert read.regions["IE"].select("time", "load_mw").rows() == [(t, smooth_load(t)) for t in sorted(once.values())]
    assert set(read.regions["NI"]["load_mw"]) == {800}
    assert [time.isoformat() for time in read.given_once] == ["2025-10-26T00:00:00+00:00", "2025-10-26T00:30:00+00:00"]


@pytest.mark.parametrize(("hour", "stops"), [(4, False), (17, True)])
def test_a_half_hour_that_lacks_a_reading_is_a_doubt_only_near_the_peak(hour, stops):
    def quarters(t, load):
        minutes = (0,) if (t.hour, t.minute) == (hour, 30) else (0, 15)
        return [f"{t:%F %H}:{t.minute + more:02d},{load}" for more in minutes]

    outcome = DAYS.compute(forecast=saved(table("timestamp,load_mw", quarters)))
    assert (outcome.code, outcome.codes()) == ((3, {"partial-periods"}) if stops else (0, set()))


@pytest.mark.parametrize(("name", "kind"), [("ActualTotalLoad", "outturn"), ("DayAheadTotalLoadForecast", "forecast")])
def test_entsoes_older_bulk_files_are_in_utc_and_named_for_their_kind(name, kind):
    def areas(t, load):
        rows = [("BZN", "IE(SEM) BZN", "IE_SEM", load), ("CTY", "FR CTY", "FR", 50_000)]
        rows += [
            ("CTA", "IE CTA", "IE", load - 800),
            ("CTY", "IE CTY", "IE", load - 800),
            ("CTA", "NIE CTA", "NIE", 800),
        ]
        return [
            f"{t.astimezone(UTC):%F %T}.000\tPT30M\t{a}\t{b}\t{c}\t{mw:.1f}\t2026-07-01 09:12:44"
            for a, b, c, mw in rows
        ]

    header = "DateTime\tResolutionCode\tAreaTypeCode\tAreaName\tMapCode\tTotalLoadValue\tUpdateTime"
    file = write(f"2026_06_{name}_6.1.A.csv", *table(header, areas, SUMMER))
    outcome = SUMMER.compute(forecast=file)
    assert outcome.json["weeks"] == SUMMER.clean()["weeks"]
    assert outcome.codes("warning") == ({"outturn-demand"} if kind == "outturn" else set())
    # A run that was stored under the first version of the method is read as it was then.
    first = read_periods([snapshot(Path(file))], Reading(), wanted="forecast", version=1)
    assert (first.kind, first.how[0].zone) == ("forecast", "Europe/Dublin")
