"""A register in several tables. Every one here is synthetic."""

import random
from fractions import Fraction

import pytest

import plff_cli
from tests.inputs.readers.registers import assert_quiet, book, doubts, run, save
from tests.support import plff, write

AWARDS = ["CMU,Entry,Capacity Year,Awarded MW", "A,1,2026/27,6000", "B,1,2026/27,500", "B,2,2026/27,100"]
YEARS = ["cmu,capacity_year,capacity_mw,duration_years", "A,2026,6000,1", "A,2025,5000,1", "B,2024,600,10"]
TRADES = "Seller,Buyer,Traded MW,From,To"


def added(awards, *tables):
    flags = [f"--add-register={write(f'more-{at}.csv', *lines)}" for at, lines in enumerate(tables)]
    return write("awards.csv", *awards), *flags


READ = {
    "more entries": (AWARDS, [["Unit,Year,MW", "C,2026/27,40"]], 6640),
    "loss factors by unit": (AWARDS, [["Unit,TLAF", "a,0.98", "B,1.01"]], 6486),
    "loss factors by year": (YEARS, [["cmu,year,tlaf", "A,2026,1", "B,2024,0.5", "B,2025,0.6", "B,2026,0.9"]], 6540),
    "terminations add up": (AWARDS, [["cmu,terminated_mw", "B,450"], ["cmu,terminated_mw", "B,80"]], 6070),
    "a total of terminations": (AWARDS, [["cmu,terminated_mw", "B,450", "A,80", "Total,530"]], 6070),
    "a status for one entry": (AWARDS, [["cmu,entry,status", "B,2,terminated"]], 6500),
    "a part by status": (AWARDS, [["cmu,entry,status,terminated_mw", "B,2,partially terminated,30"]], 6570),
    "a revised date": (AWARDS, [["cmu,commissioning_date", "B,2028-01-31"]], 6000),
    "a long award by this year": (YEARS, [["cmu,year,terminated_mw", "B,2026,100", "A,2025,7", "Z,2030,1"]], 6500),
    "one part after the year": (
        AWARDS,
        [["cmu,entry,terminated_mw,termination_date", "B,1,30,2025-01-31", "B,1,200,2029-01-31"]],
        6570,
    ),
    "trades award nothing": (AWARDS, [[TRADES, "A,Z,100,2026-11-01,2026-11-30"]], 6600),
}
STOPPED = {
    "two loss factors": (AWARDS, [["cmu,tlaf", "A,0.98", "B,1"], ["cmu,tlaf", "A,0.97"]], "amendments-disagree"),
    "a quantity for either year": (YEARS, [["cmu,terminated_mw", "A,10"]], "amendment-unclear"),
    "more than the award": (AWARDS, [["cmu,terminated_mw", "B,601"]], "bad-entry"),
    "a misspelt unit": (AWARDS, [["cmu,terminated_mw", "BB,10"]], "amendment-unmatched"),
    "a year between": (YEARS, [["cmu,year,terminated_mw", "B,2025,10"]], "amendment-unmatched"),
    "a unit with no loss factor": (AWARDS, [["cmu,tlaf", "A,0.98"]], "blank-cell"),
    "last year's loss factors": (AWARDS, [["cmu,year,tlaf", "A,2025,0.98", "B,2025,1"]], "amendment-unmatched"),
    "a termination of nothing": (AWARDS, [["cmu,terminated_mw", "A,10", "B,"]], "blank-cell"),
    "one termination twice": (AWARDS, [["cmu,terminated_mw", "A,10"]] * 2, "repeated-row"),
    "an entry in two tables": (AWARDS, [["cmu,year,mw", "A,2026/27,6000"]], "repeated-row"),
    "a bare list of units": (AWARDS, [["cmu,Owner", "A,North"]], "missing-column"),
    "a quantity that could be anything": (AWARDS, [["cmu,Reduction (MW)", "A,10"]], "missing-column"),
    "a date that is to come": (AWARDS, [["cmu,commissioning_date", "B,TBC"]], "bad-date"),
    "an impossible termination": (AWARDS, [["cmu,termination_date", "B,1970-01-01"]], "impossible-date"),
}


@pytest.mark.parametrize(("awards", "tables", "expected"), READ.values(), ids=READ)
def test_what_a_further_table_does(awards, tables, expected):
    file, *flags = added(awards, *tables)
    assert_quiet(file, expected, *flags)


@pytest.mark.parametrize(("awards", "tables", "code"), STOPPED.values(), ids=STOPPED)
def test_what_stops_the_run(awards, tables, code):
    outcome = run(*added(awards, *tables))
    assert (outcome.code, [one["code"] for one in doubts(outcome)]) == (3, [code])


def test_an_error_between_two_rows_names_both():
    said = run(*added(*STOPPED["two loss factors"][:1], *STOPPED["two loss factors"][1])).err
    assert "more-0.csv, line 2" in " ".join(said.split()) and "more-1.csv, line 2" in said


def test_sheets_are_read_on_their_own_headers_and_each_figure_is_cited():
    awards = [line.split(",") for line in AWARDS]
    file = book(
        awards, Terminations=[["Unit", "Terminated (MW)"], ["A", 250]], Factors=[["CMU", "TLAF"], ["A", 1], ["B", 0.9]]
    )
    sheets = ["--sheet", "Terminations", "--sheet", "Register", "--sheet", "Factors"]
    first = assert_quiet(file, 6290, *sheets).json["entries"][0]
    assert (first["file"], first["sheet"], first["line"]) == (file, "Register", 2)
    shown = " ".join(plff("register", "--year", 2026, "--register", file, *sheets).out.split())
    assert "Left out of register.xlsx, sheet 'Register'" in shown
    assert "terminated_mw from register.xlsx, sheet 'Terminations', line 2" in first["amended"]


def test_under_per_period_a_trade_is_two_entries_with_their_units_loss_factors():
    awards = ["cmu,capacity_year,capacity_mw,tlaf", "A,2026,6000,0.9", "B,2026,500,1"]
    flags = [*added(awards, [TRADES, "A,B,100,2026-11-01,2026-11-30"]), "--basis", "per-period"]
    body = assert_quiet(flags[0], 5910, *flags[1:]).json
    assert (body["bridge"]["trades"], body["bridge"]["day"]) == (2, "2026-11-01")
    assert [(one["cmu"], one["counted_mw"]) for one in body["entries"][2:]] == [("A", -90), ("B", 100)]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ([TRADES, "B,A,700,2026-11-01,2026-11-30"], "below-zero"),
        (["cmu,mw,year,origin", "B,9,2026,S"], "trades-unbalanced"),
    ],
)
def test_trades_are_doubted_only_where_they_count(table, code):
    file, *flags = added(AWARDS, table)
    assert_quiet(file, 6600, *flags)
    assert [one["code"] for one in doubts(run(file, *flags, "--basis", "per-period"))] == [code]


def test_parts_that_end_on_different_days_each_count_until_their_own():
    gone = ["cmu,entry,terminated_mw,termination_date", "B,1,30,2025-01-31", "B,1,200,2027-03-01"]
    file, more = added(AWARDS, gone)
    result = plff_cli.register(2026, register=file, add_register=["more-0.csv"], basis="per-period")
    assert (result.capacity_mw, result.least_mw) == (6570, 6370)
    assert [one["code"] for one in doubts(run(file, more))] == ["terminated-in-year"]


def random_register(rng):
    """Rows as dictionaries, and C on the awarded basis, worked as they are made."""
    rows, total = [], Fraction(0)
    for unit in range(rng.randint(3, 7)):
        for entry in range(rng.randint(1, 2)):
            mw, factor = Fraction(rng.randint(20_000, 400_000), 1000), Fraction(rng.randint(950, 1020), 1000)
            part = rng.choice([0, 0, Fraction(rng.randint(1, 19))])
            year, years = rng.choice([(2026, 1), (2026, 1), (2025, 1), (2027, 1), (2023, 10)]) if rows else (2026, 1)
            status = "terminated" if rows and not part and rng.random() < 0.2 else "active"
            ready = rng.choice(["2020-01-31", "2027-01-31", "2028-01-31"]) if rows else "2020-01-31"
            rows.append(
                {"cmu": f"U{unit}", "entry": entry + 1, "capacity_year": year, "capacity_mw": float(mw)}
                | {"duration_years": years, "loss_factor": float(factor), "terminated_mw": float(part)}
                | {"status": status, "commissioning_date": ready}
            )
            if year <= 2026 < year + years and status == "active" and ready < "2027-10-01":
                total += (mw - part) * factor
    return rows, float(total)


@pytest.mark.parametrize("seed", range(8))
def test_splitting_a_register_into_tables_in_any_order_never_changes_c(seed):
    rng = random.Random(seed)
    rows, total = random_register(rng)
    keys = ["cmu", "entry", "capacity_year"]
    moved = [name for name in list(rows[0])[4:] if rng.random() < 0.6]
    kept = [name for name in rows[0] if name not in moved]
    whole = [(list(rows[0]), rows)]
    parts = [(kept, rows[::2]), (kept, rows[1::2]), *(([*keys, name], rows) for name in moved)]
    for basis in ("awarded", "per-period"):
        results = []
        for tables in (whole, rng.sample(parts, len(parts))):
            files = []
            for names, own in tables:
                names = rng.sample(names, len(names))
                cells = [[row[name] for name in names] for row in rng.sample(own, len(own))]
                files.append(save([names, *cells], f"table-{len(files)}.csv"))
            result = plff_cli.register(
                2026, register=files[0], add_register=files[1:], basis=basis, accept="listed-twice"
            )
            results.append((result.bridge, result.least_mw))
        assert results[0] == results[1]
        assert results[0][0].total_mw == total
