"""Ways in which polars, fastexcel or a careless reader would misread a file without a word."""

import csv
import zipfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter

from plff_cli.inputs.formats import text as text_format
from tests.support import DUBLIN, HALF_HOUR, MARCH, NOVEMBER, OCTOBER, RUN, Window, smooth_load, stamp, wall, write

N = NOVEMBER


def loads():
    with (RUN / "periods.csv").open() as file:
        return {datetime.fromisoformat(row["timestamp"]): float(row["load_mw"]) for row in csv.DictReader(file)}


def assert_clean(window, outcome):
    assert outcome.code == 0, outcome.err
    assert loads() == {moment: smooth_load(moment) for moment in window.times}


def workbook(rows, name="load.xlsx", first_row=0):
    with xlsxwriter.Workbook(name, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, tuple):
                    sheet.write_formula(first_row + index, column, value[0], None, value[1])
                else:
                    sheet.write(first_row + index, column, value)
    return name


def naive(moment):
    return moment.astimezone(DUBLIN).replace(tzinfo=None)


def capacity_of(*lines, name=None):
    N.write()
    outcome = N.compute("--register", name or write("register.csv", *lines))
    assert outcome.code == 0, outcome.err
    return outcome.json["capacity_mw"]


def test_a_path_is_not_a_glob():
    N.write(N.rows(scale=0.9), name="f1.csv")
    assert_clean(N, N.compute(forecast=N.write(name="f[1].csv")))


def test_line_numbers_count_quoted_line_breaks_and_blank_lines():
    N.write()
    write("register.csv", "cmu,capacity_mw,remark", 'A,7000,"two', 'lines"', "", "B,x,")
    assert N.compute("--register", "register.csv").finding("bad-number")["line"] == 5


def test_two_stray_quotation_marks_do_not_swallow_rows():
    N.write()
    write("register.csv", "cmu,capacity_mw,remark", 'A,6000,"new', "B,900,", 'C,100,5"')
    assert N.compute("--register", "register.csv").finding("ragged-row")["line"] == 2


def test_an_unquoted_thousands_comma_is_caught_even_before_an_empty_cell():
    N.write()
    write("register.csv", "cmu,capacity_mw,remark", "A,500,", "B,6,500,", "C,1,")
    assert N.compute("--register", "register.csv").finding("ragged-row")["line"] == 3


def test_two_load_columns_of_one_name_are_not_told_apart_silently():
    N.write([f"{row},1" for row in N.rows()], "timestamp,load_mw,load_mw")
    assert N.compute().finding("which-column")


@pytest.mark.parametrize("quote", ["", '"'])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_blocks_may_end_anywhere(monkeypatch, quote, end):
    monkeypatch.setattr(text_format, "BLOCK", 997)
    remark = f'"two{end}lines"' if quote else "é"
    lines = ["timestamp,load_mw,remark", *(f"{row},{remark}" for row in N.rows())]
    Path("load.csv").write_bytes(end.join(lines).encode("utf-16" if quote else "utf-8"))
    assert_clean(N, N.compute())
    Path("load.csv").write_bytes(end.join([*lines, "oops,1,2"]).encode())
    assert N.compute().finding("bad-date")["line"] == 2 + 672 * (2 if quote else 1)


@pytest.mark.parametrize("fault", ["late text", ("=1/0", "#DIV/0!")])
def test_a_workbooks_text_and_errors_are_not_turned_into_blanks(fault):
    year = Window("2025-11-12", "2025-12-09")
    rows = [[naive(moment), smooth_load(moment)] for moment in year.times]
    rows[1300][1] = fault
    outcome = year.compute("--allow-gaps", forecast=workbook([["timestamp", "load_mw"], *rows], first_row=3))
    assert outcome.finding("bad-number")["line"] == 1305


def test_a_formula_with_no_stored_result_is_not_a_blank():
    N.write()
    workbook([["cmu", "capacity_mw", "terminated_mw"], ["A", 7100, ("=50*2", "")]], "register.xlsx")
    assert N.compute("--register", "register.xlsx").finding("bad-number")["line"] == 2


def test_excels_stamps_fall_just_off_the_half_hour():
    rows = [[naive(moment) - timedelta(milliseconds=3), smooth_load(moment)] for moment in N.times]
    assert_clean(N, N.compute(forecast=workbook([["timestamp", "load_mw"], *rows])))


def test_a_workbook_with_dates_and_times_in_two_columns():
    rows = [[naive(moment).date(), naive(moment).time(), smooth_load(moment)] for moment in N.times]
    with xlsxwriter.Workbook("load.xlsx") as book:
        sheet, formats = (
            book.add_worksheet(),
            [book.add_format({"num_format": one}) for one in ("dd/mm/yyyy", "hh:mm", "0")],
        )
        sheet.write_row(0, 0, ["Date", "Time", "Load"])
        for index, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                sheet.write(index, column, value, formats[column])
    assert_clean(N, N.compute(forecast="load.xlsx"))


@pytest.mark.parametrize("zone", ["UTC", "Europe/Dublin", None])
def test_parquet_with_typed_stamps(zone):
    times = pl.Series(OCTOBER.times).dt.convert_time_zone(zone or "Europe/Dublin")
    values = pl.Series([smooth_load(moment) for moment in OCTOBER.times], dtype=pl.Float32)
    pl.DataFrame({"timestamp": times if zone else times.dt.replace_time_zone(None), "load": values}).write_parquet(
        "f.parquet"
    )
    assert_clean(OCTOBER, OCTOBER.compute(forecast="f.parquet"))


def test_octobers_hour_interleaved():
    OCTOBER.write(sorted(OCTOBER.rows(wall), key=lambda row: row[:16]))
    assert_clean(OCTOBER, OCTOBER.compute())


def test_octobers_hour_once_in_each_of_two_files_or_in_a_doubled_day_is_a_repeat():
    once = OCTOBER.rows(wall)[:196] + OCTOBER.rows(wall)[198:]
    OCTOBER.write(once)
    assert OCTOBER.compute("--forecast", OCTOBER.write(once, name="again.csv")).json["periods"] == 336
    OCTOBER.write(once + once)
    assert OCTOBER.compute().json["periods"] == 336


def test_marchs_hour_may_be_blank():
    MARCH.write([*MARCH.rows(wall), "2026-03-29 01:00,", "2026-03-29 01:30,-"])
    outcome = MARCH.compute()
    assert_clean(MARCH, outcome)
    assert outcome.codes() == set()


@pytest.mark.parametrize("midnight", ["24:00", "00:00"])
def test_a_days_last_period_may_end_under_its_own_date(midnight):
    def spell(moment):
        return f"{moment:%d/%m/%Y},{wall(moment + HALF_HOUR, '%H:%M').replace('00:00', midnight)}"

    N.write(N.rows(spell), "Date,Time,Load")
    assert_clean(N, N.compute())


def test_a_time_column_of_intervals_is_not_read_as_offsets():
    N.write(N.rows(lambda t: f"{t:%d/%m/%Y},{t:%H:%M}-{t + HALF_HOUR:%H:%M}"), "Date,Time,Load")
    assert_clean(N, N.compute())


def test_hourly_energy_fills_both_periods():
    N.write(N.rows()[::2], "timestamp,load_mwh")
    assert N.compute().json["periods"] == 672
    assert [loads()[moment] for moment in N.times[:2]] == [smooth_load(N.times[0])] * 2


def test_forecast_and_actuals_are_never_mixed():
    def rows(forecast_until):
        return [f"{row},{5000 if index < forecast_until else '-'}" for index, row in enumerate(N.rows())]

    header = "DATE & TIME, ACTUAL DEMAND(MW), FORECAST DEMAND(MW)"
    N.write(rows(336), header)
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


def test_a_register_as_a_german_excel_saves_it():
    lines = ["Kapazität;;;;", "", "CMU ID;Awarded Capacity (kW);Loss Factor;Status;Valid From"]
    lines += [
        "007;6.000.000,0;0,98;;01.10.2025",
        "Total Energies 1;1.200.000;100%;Active;13.09.25",
        "C;5;1;TERMINATED;",
        "Total;7.200.005;;;",
    ]
    Path("register.csv").write_bytes("\r\n".join(lines).encode("cp1252"))
    assert capacity_of(name="register.csv") == 7080
    assert "\n4,007," in (RUN / "register.csv").read_text()


def test_an_owner_called_total_is_not_a_total_row():
    assert capacity_of("owner,cmu,capacity_mw", "Total,A,6000", "Other,B,1000", "Total,,7000") == 7000


def test_entries_that_reach_into_the_year_by_an_hour_are_outside_it():
    rows = ["A,6000,30/09/2024 23:00,30/09/2025 23:00", "A,7000,30/09/2025 23:00,30/09/2026 23:00"]
    rows += ["A,8000,30/09/2026 23:00,31/12/9999", "B,500,2026-09-30T22:00:00Z,"]
    assert capacity_of("cmu,capacity_mw,start_date,end_date", *rows) == 7000


def test_one_workbook_may_hold_both_tables():
    with xlsxwriter.Workbook("both.xlsx") as book:
        for rows in (["timestamp,load_mw", *N.rows()], ["cmu,capacity_mw,start_date", "A,7000,2025-10-01"]):
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row.split(","))
    assert_clean(N, N.compute("--register", "both.xlsx", forecast="both.xlsx"))


def test_xml_entities_are_never_expanded():
    write(
        "load.xml", '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY x "5000">]><OutboundData><R Load="&x;"/></OutboundData>'
    )
    assert "never expanded" in N.compute(forecast="load.xml").finding("unreadable-file")["message"]


def test_damaged_binary_files_are_refused():
    workbook([["timestamp", "load"], [datetime.now(UTC).isoformat(), 1]])
    pl.DataFrame({"a": [1]}).write_parquet("load.parquet")
    with zipfile.ZipFile("other.zip", "w") as archive:
        archive.writestr("a.txt", "a")
    for name in ("load.xlsx", "load.parquet"):
        Path(name).write_bytes(Path(name).read_bytes()[:-30])
    for name in ("load.xlsx", "load.parquet", "other.zip"):
        assert N.compute(forecast=name).finding("unreadable-file")["file"] == name


@pytest.mark.parametrize(
    ("header", "scale"), [("LOAD_MWH", 0.5), ("LoadMWh", 0.5), ("loadmwh", 0.5), ("LOAD (KWH)", 500), ("LoadKW", 1000)]
)
def test_a_unit_is_read_in_any_case(header, scale):
    N.write([",-", *N.rows(scale=scale)], f"timestamp,{header}")
    assert_clean(N, N.compute())


def test_german_numbers_stored_as_text_in_a_workbook():
    N.write()
    workbook([["cmu", "capacity_mw"], ["A", "3.987,5"], ["B", "3.012"], ["C", "0,5"]], "register.xlsx")
    assert N.compute("--register", "register.xlsx").finding("ambiguous-number")["line"] == 3
    assert N.compute("--register", "register.xlsx", "--decimal", "comma").json["capacity_mw"] == 7000


def test_regions_are_added_whatever_ireland_is_called():
    N.write([f"{stamp(t)},{smooth_load(t) - 800:.1f},800" for t in N.times], "timestamp,ROI Demand,NI Demand")
    assert_clean(N, N.compute("--strict"))


def test_a_trading_dates_first_hour_is_the_evening_before():
    times = [moment - 2 * HALF_HOUR for moment in N.times]
    N.write([f"{t + 2 * HALF_HOUR:%d/%m/%Y},{t:%H:%M},{smooth_load(t)}" for t in times], "Trading Date,Time,Load")
    assert N.compute("--day-start", "23:00").code == 0
    assert loads() == {moment: smooth_load(moment) for moment in times}


@pytest.mark.parametrize("first", [0, 1])
def test_hours_numbered_from_0_or_from_1(first):
    N.write([f"{t:%Y-%m-%d},{t.hour + first},{smooth_load(t)}" for t in N.times[::2]], "Date,Hour,Load")
    assert N.compute().code == 0
    assert loads() == {moment: smooth_load(moment.replace(minute=0)) for moment in N.times}


def test_contract_dates_old_plant_and_sums():
    header = "cmu,capacity_mw,Contract Start Date,Contract End Date (dd/mm/yyyy),commissioning_date"
    rows = [
        "A,6500,01/10/2025,30/09/2026,",
        "B,500,01/10/2025,30/09/2026,15-Jun-68",
        "Sum NI,7000,,,",
        "C,9,01/10/2024,30/09/2025,",
    ]
    assert capacity_of(header, *rows) == 7000


@pytest.mark.parametrize("kept_in_memory", [0, 10**9])
def test_a_parquet_file_that_kills_its_reader_is_refused(monkeypatch, kept_in_memory):
    monkeypatch.setattr("plff_cli.inputs.source._KEPT_IN_MEMORY", kept_in_memory)
    pl.read_csv(N.write()).write_parquet("load.parquet")
    assert_clean(N, N.compute(forecast="load.parquet"))
    assert (RUN / "inputs" / "load.parquet").read_bytes() == Path("load.parquet").read_bytes()
    monkeypatch.setattr("plff_cli.inputs.formats.parquet._TRIAL", "import os; os.kill(os.getpid(), 9)")
    assert N.compute(forecast="load.parquet").finding("unreadable-file")
