"""Faults in a load or a register, through the command line. Where a message names a flag, that flag cures it."""

import shlex
from datetime import UTC, timedelta
from functools import cache
from pathlib import Path

import pytest
import xlsxwriter

from plff_cli.model.codes import CODES
from tests.support import HALF_HOUR, MARCH, NOVEMBER, OCTOBER, Window, plff, smooth_load, stamp, wall, write

N = NOVEMBER
PEAK = max(range(336), key=lambda index: smooth_load(N.times[index]))
CASES = []


def case(code, *, cure=None, line=None, window=N, same=False, flags=()):
    """The decorated function writes load.csv, and perhaps register.csv. `same`: the result is the clean file's."""

    def register(prepare):
        name = " ".join(filter(None, [code, *map(str, flags), cure and f"cured by {cure}", line and f"at line {line}"]))
        CASES.append(pytest.param(prepare, code, cure, line, window, same, flags, id=name))

    return register


def edited(index, *replacement, window=N):
    rows = window.rows()
    rows[index : index + 1] = [text.format(*rows[index].split(",")) for text in replacement]
    return lambda: window.write(rows)


def with_register(*lines):
    return lambda: (N.write(), write("register.csv", *lines))


def utc(moment):
    return moment.astimezone(UTC).strftime("%Y-%m-%d %H:%M")


def two_sheets():
    with xlsxwriter.Workbook("load.csv") as book:
        for name, scale in (("Median", 1), ("High", 1.1)):
            sheet = book.add_worksheet(name)
            for index, row in enumerate(["timestamp,load_mw", *N.rows(scale=scale)]):
                sheet.write_row(index, 0, row.split(","))


def suppliers(*quantities):
    rows = [f"{stamp(t)},SU_{i},{q}" for t in N.times for i, q in enumerate(quantities)]
    return rows, "timestamp,supplier_unit,qmlf_mwh"


EARLY = Window("2025-11-04", "2025-11-04")  # one day, as a run of days would show which order is meant
case("unreadable-file")(lambda: None)
case("unreadable-file")(lambda: Path("load.csv").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600)))
case("over-limit", line=1)(lambda: write("load.csv", "a," * 1000))
case("no-rows")(lambda: write("load.csv"))
case("no-rows")(lambda: N.write([f"{stamp(moment)}," for moment in N.times]))
case("which-sheet", cure="--sheet Median", same=True)(two_sheets)
case("missing-column")(lambda: write("load.csv", "a,b", "1,2"))
case("ragged-row", line=7)(edited(5, "{0},3,921.5"))
case("ragged-row", line=7)(edited(5, "{0}"))
case("ragged-row", line=7)(edited(5, '{0},"{1}'))
for word in ("high", "NaN", "inf", "1e999", "#DIV/0!", "39 21"):
    case("bad-number", line=7)(edited(5, "{0}," + word))
case("out-of-range", line=7)(edited(5, "{0},-1"))
case("bad-date", line=7)(edited(5, "2025-11-31T02:30+00:00,{1}"))
case("date-order", cure="--date-order dmy", window=EARLY, same=True)(
    lambda: EARLY.write(EARLY.rows(lambda t: wall(t, "%d/%m/%Y %H:%M")))
)
case("date-order", cure="--date-order mdy", window=EARLY, same=True)(
    lambda: EARLY.write(EARLY.rows(lambda t: wall(t, "%m/%d/%Y %H:%M")))
)
case("ignored-rows", line=674, same=True)(lambda: N.write([*N.rows(), "Total,3000000"]))
case("ignored-rows", line=7, same=True)(edited(5, "timestamp,load_mw", "{0},{1}"))
case("unused-columns", line=1, same=True)(lambda: N.write([f"{row},x" for row in N.rows()], "timestamp,load_mw,remark"))
case("number-style", cure="--decimal point", line=2)(
    lambda: N.write([f"{stamp(t)};5.125" for t in N.times], "timestamp;load (GW)")
)
case("which-column", cure="--column P50", same=True)(
    lambda: N.write([f"{row},9" for row in N.rows()], "timestamp,P50,P90")
)
case("not-demand")(lambda: N.write(header="timestamp,wind_mw"))
case("not-demand")(lambda: write("load.csv", *(f"{wall(t)},WIND_ACTUAL,ALL,900" for t in N.times)))
case("which-column", cure="--column Demand", same=True)(
    lambda: N.write([f"{row},900" for row in N.rows()], "timestamp,Demand,NI Demand")
)
for header in ("Demand Forecast 2025/26 (MW),Demand (MW)", "Median Forecast,Value"):
    case("rival-column", cure=f"--map 'load_mw={header.split(',')[0]}'", same=True)(
        lambda header=header: N.write([f"{row},5000" for row in N.rows()], f"timestamp,{header}")
    )
case("possible-total", line=3)(
    lambda: N.write([row.replace("SU_1", "NI Total") for row in suppliers(-2500, -100)[0]], suppliers()[1])
)
case("parameter-scale", cure="--required 6500", flags=("--required", "6.500"), same=True)(N.write)
case("wrong-year")(lambda: Window("2024-11-12", "2024-11-25").write())
case("mixed-inputs")(
    lambda: N.write([f"{row},{region}" for row in N.rows() for region in ("East", "West")], "timestamp,load,region")
)
case("bad-interval")(lambda: N.write(N.rows()[::48]))
case("bad-interval", line=8)(edited(5, "{0},{1}", "2025-11-12T02:45+00:00,3000"))
case("conflicting-values", line=8)(edited(5, "{0},{1}", "{0},3000"))
for blank in ("", "-", "N/A"):
    case("missing-periods", cure="--allow-gaps", line=6, same=True)(edited(5, "{0}," + blank))
case("missing-periods", cure="--day-start 23:00")(lambda: N.write(N.rows(lambda t: stamp(t - 2 * HALF_HOUR))))
case("missing-periods", cure="--day-start 00:00", flags=("--day-start", "23:00"), same=True)(N.write)
case("missing-periods", cure="--stamps end", same=True)(
    lambda: N.write([*N.rows(lambda t: stamp(t + HALF_HOUR)), "2025-11-26T00:30Z,1"])
)
case("missing-periods", window=OCTOBER, cure="--allow-gaps")(edited(4 * 48 + 4, window=OCTOBER))
case("empty-week", cure="--to 2025-11-18", flags=("--allow-gaps",))(lambda: N.write(N.rows()[:336]))
case("load-unit", cure="--unit kW", same=True)(lambda: N.write(N.rows(scale=1000)))
case("load-unit", cure="--unit GW", same=True)(lambda: N.write(N.rows(scale=0.001)))
case("load-scale", cure="--unit MWh", same=True)(lambda: N.write(N.rows(scale=0.5)))
case("load-scale", cure="--unit MW", same=True)(lambda: N.write(header="timestamp,load_mwh"))
case("supplier-sign")(lambda: N.write(*suppliers(1500, 1200)))
case("supplier-gaps")(lambda: N.write(suppliers(-2500, -100)[0][:-1], suppliers()[1]))
case("skipped-hour", window=MARCH, line=196, same=True)(
    lambda: MARCH.write([*MARCH.rows(wall)[:194], "2026-03-29 01:00,3000", *MARCH.rows(wall)[194:]])
)
case("skipped-hour-peak", window=MARCH, line=2)(lambda: MARCH.write(["2026-03-29 01:30,6900", *MARCH.rows(wall)]))
case("skipped-hour", window=MARCH, cure="--timezone UTC", same=True)(lambda: MARCH.write(MARCH.rows(utc)))
case("trading-dates", cure="--day-start 23:00")(
    lambda: N.write([f"{t:%Y-%m-%d},{i % 48 + 1},5000" for i, t in enumerate(N.times)], "Trade Date,Period,Load")
)
case("gaps-allowed", flags=("--allow-gaps", "--strict"), same=True)(edited(5))
case("partial-periods", line=2)(
    lambda: N.write([f"{stamp(t + timedelta(minutes=m))},5000" for t in N.times for m in (0, 15)][1:])
)
case("hourly-readings")(lambda: N.write(N.rows()[::2]))
case("outturn-demand", same=True)(lambda: N.write(header="timestamp,Actual demand (MW)"))
case("one-region", same=True)(lambda: N.write(header="timestamp,ROI load"))
case("zero-load", line=PEAK + 2)(edited(PEAK, "{0},0"))
case("load-spike", line=7)(edited(5, "{0},6900"))
case("load-dip", line=PEAK + 2)(edited(PEAK, "{0},61"))
case("repeats-dropped", line=8, same=True)(edited(5, "{0},{1}", "{0},{1}"))
case("repeated-hour-once", window=OCTOBER, same=True)(
    lambda: OCTOBER.write(OCTOBER.rows(wall)[:196] + OCTOBER.rows(wall)[198:])
)
case("period-end-stamps", same=True)(lambda: N.write(N.rows(lambda t: wall(t + HALF_HOUR))))
case("series-unused", same=True)(
    lambda: N.write([f"{row},900" for row in N.rows()], "timestamp,All-island load,NI load")
)
case("assumed-utc", cure="--timezone UTC", same=True)(
    lambda: write(
        "load.csv",
        "<OutboundData>",
        *(f'<R StartTime="{utc(t)}" Load="{smooth_load(t)}"/>' for t in N.times),
        "</OutboundData>",
    )
)
case("strict", cure="--accept outturn-demand", flags=("--strict",))(
    lambda: N.write(header="timestamp,Actual demand (MW)")
)

case("missing-column", line=1)(with_register("cmu,size", "A,7000"))
case("repeated-column", line=1)(with_register("cmu,capacity_mw,Capacity (MW)", "A,7000,1"))
case("repeated-column", line=1)(with_register("cmu,awarded,quantity", "A,7000,1"))
case("suspect-column", line=1)(with_register("cmu,capacity (MWh)", "A,7000"))
case("suspect-column", line=1)(with_register("cmu,qCLF,loss_factor", "A,6790,0.97"))
case("column-inferred", cure="--map capacity_mw='Won back (MW)'", line=1, same=True)(
    with_register("cmu,capacity_year,Won back (MW)", "A,2025/26,7000")
)
case("repeated-column", line=1)(with_register("cmu,Capacity (MW),Awarded Capacity (MW)", "A,7900,7000"))
case("blank-cell", line=4)(with_register("cmu,capacity_mw,capacity_year", "A,7000,25/26", "B,1,2026/27", "C,1,"))
case("unread-column", line=1, same=True)(with_register("cmu,capacity_mw,COD", "A,6900,", "B,100,2027-01-01"))
case("unread-column", line=1, same=True)(with_register("cmu,capacity_mw,Active", "A,6900,Yes", "B,100,No"))
case("missing-value", line=3)(with_register("cmu,capacity_mw", "A,7000", "B,"))
case("wrong-total", line=3)(with_register("cmu,capacity_mw", "A,7000", ",500"))
case("ambiguous-number", cure="--decimal comma", line=2, same=True)(
    with_register("cmu;capacity_mw", "A;6.600", "B;400")
)
case("ambiguous-number", cure="--decimal point", line=2, same=True)(
    with_register("cmu,capacity_mw", 'A,"6,600"', "B,400")
)
case("out-of-range", line=2)(with_register("cmu,capacity_mw,loss_factor", "A,7000,98"))
case("bad-word", line=2)(with_register("cmu,capacity_mw,status", "A,7000,suspended"))
case("bad-date", line=2)(with_register("cmu,capacity_mw,capacity_year", "A,7000,2025/27"))
case("repeated-name", line=3)(with_register("cmu,entry,capacity_mw", "A,1,7000", "A,1,5"))
case("repeated-row", line=3, same=True)(with_register("cmu,capacity_mw", "A,3500", "A,3500"))
case("possible-total", line=5, same=True)(
    with_register("cmu,capacity_mw", "A,2000", "B,1000", "C,500", "Everything,3500")
)
case("ignored-rows", line=4, same=True)(
    with_register("cmu,capacity_mw", "A,2000", "B,1000", "Total existing,3000", "C,4000")
)
case("above-header", line=1, same=True)(with_register("A,10", "cmu,capacity_mw", "D,7000"))
case("blank-cell", line=3, same=True)(with_register("cmu,capacity_mw,loss_factor", "A,5000,0.98", "B,2100,"))
case("bad-entry", line=3)(with_register("cmu,capacity_mw,terminated_mw", "A,7000,0", "B,10,11"))
case("bad-entry", line=3)(with_register("cmu,capacity_mw,terminated_mw", "A,7000,0", "B,-10,5"))
case("bad-entry", line=2)(with_register("cmu,capacity_mw,start_date,end_date", "A,7000,2026-01-01,2025-12-01"))
case("no-commissioning-date", line=2)(with_register("cmu,capacity_mw,type", "A,7000,new"))
case("no-long-stop-date", cure="--basis awarded", line=2, same=True, flags=("--basis", "long-stop"))(
    with_register("cmu,capacity_mw,commissioning_date", "A,7000,2025-12-01")
)
case("no-capacity")(with_register("cmu,capacity_mw,status", "A,7000,terminated"))
case("wrong-year")(with_register("cmu,capacity_mw,capacity_year", "A,7000,2024/25"))
case("capacity-varies", cure="--basis per-period", same=True)(
    with_register("cmu,capacity_mw,end_date", "A,6900,", "B,100,2026-01-31")
)
case("year-unchecked", line=2, same=True)(with_register("cmu,capacity_mw", "A,7000"))


@cache
def clean_weeks(window):
    return window.clean()["weeks"]


@pytest.mark.parametrize(("prepare", "code", "cure", "line", "window", "same", "flags"), CASES)
def test_finding(prepare, code, cure, line, window, same, flags):
    prepare()
    flags = [*flags, *(["--register", "register.csv"] if Path("register.csv").exists() else [])]
    outcome = window.compute(*flags)
    found = outcome.finding(code)
    assert line is None or found["line"] == line
    assert code in ("strict", "parameter-scale") or found["file"] == (
        "register.csv" if "--register" in flags else "load.csv"
    )
    stopping = {one["code"] for one in outcome.json["findings"] if one["stops"]}
    assert (outcome.code, Path("out").exists()) == ((3, False) if stopping else (0, True))
    assert found["stops"] == (CODES[code].kind in ("error", "doubt"))
    assert not found["stops"] or f"{CODES[code].kind} {code}:" in outcome.err
    if cure:
        assert cure.split()[0] in found["message"]
        flags += shlex.split(cure)
        outcome = window.compute(*flags)
        assert not outcome.codes("error") and code not in outcome.codes(), outcome.err
    if same or cure:
        if doubts := {one["code"] for one in outcome.json["findings"] if one["stops"]}:
            outcome = window.compute(*flags, "--accept", ",".join(doubts))
        assert outcome.code == 0, outcome.err
    if same:
        assert outcome.json["weeks"] == clean_weeks(window)


def test_every_fault_of_both_files_is_reported_in_one_pass():
    rows = N.rows()
    rows[1], rows[2], rows[3] = rows[1] + "x", rows[2].replace(",", ",-"), rows[3] + "x"
    N.write([*rows[:100], *rows[101:], rows[50] + "1"])
    write("register.csv", "cmu,capacity_mw,type,status", "A,x,,", "B,5,new,", "C,5,,gone")
    outcome = N.compute("--register", "register.csv")
    assert sorted(
        (one["file"], one["line"], one["code"]) for one in outcome.json["findings"] if one["severity"] == "error"
    ) == [
        ("load.csv", 3, "bad-number"),
        ("load.csv", 4, "out-of-range"),
        ("load.csv", 101, "missing-periods"),
        ("load.csv", 673, "conflicting-values"),
        ("register.csv", 2, "bad-number"),
        ("register.csv", 3, "no-commissioning-date"),
        ("register.csv", 4, "bad-word"),
    ]
    assert "2 lines in all: 3 and 5" in outcome.finding("bad-number")["message"]
    assert "line 52" in outcome.finding("conflicting-values")["message"]


def test_check_says_how_each_file_was_read_and_writes_nothing():
    N.write([row.replace(",", ";").replace(".", ",") for row in N.rows(wall, 0.5)], "Zeit;Last (MWh)")
    outcome = plff("check", *N.flags(), "--capacity", 7000)
    for words in (
        "semicolons; 672 rows",
        "Last (MWh)",
        "Europe/Dublin",
        "30 minutes",
        "12/11/2025 00:00 to 25/11/2025 23:30",
    ):
        assert words in outcome.out
    assert (outcome.code, [path.name for path in Path().iterdir()]) == (0, ["load.csv"])
    refused = plff("check", *N.flags(), "--capacity", 70, "--json")
    assert (refused.code, refused.json["ok"], refused.json["inputs"][0]["unit"]) == (3, False, "MWh")
