"""`plff diff`."""

from tests.jobs.support import expected, with_slipping_unit
from tests.support import RUN, Window, pages, plff, write


def test_diff_follows_a_change_down_to_the_entry_and_into_a_resubmitted_paper():
    with_slipping_unit("2026-02-01")
    earlier = with_slipping_unit("2026-12-01", "--compare-with", RUN, "--revision", "Revision 2", formats="pdf").json[
        "superseded"
    ]
    outcome = plff("diff", earlier, RUN, "--json")
    changed = [(one["week"], one["a"], one["b"], one["causes"][0]["name"]) for one in outcome.json["changed"]]
    assert outcome.code == 1
    assert changed == [(a[0], a[3], b[3], "capacity") for a, b in zip(expected(), expected(6700), strict=True)]
    assert (
        "SLIPS" in plff("diff", earlier, RUN).out and "01/02/2026 to 01/12/2026" in outcome.json["entries"][0]["change"]
    )
    text = pages(RUN / "plff-2025-26.pdf")
    assert "Revision 2" in text[0]
    assert "7,000 MW" in " ".join(text) and "SLIPS" not in " ".join(text)
    assert plff("verify", RUN).code == plff("diff", RUN, RUN / "plff-2025-26.pdf").code == 0


def test_diff_takes_tables_and_pairs_years_by_week_number():
    write("mine.csv", "Week Number;PLFF Value", "44;0,797", "45;0,9")
    changed = plff("diff", "approved:2020", "mine.csv", "--json").json["changed"]
    assert [(one["week"], one["a"], one["b"]) for one in changed[:2]] == [(45, 0.831, 0.9), (46, 0.854, None)]
    assert {"week": 44, "a": 0.8, "b": 0.797, "causes": []} in plff(
        "diff", "approved:2025/26", "approved:2020", "--json"
    ).json["changed"]
    assert plff("diff", "approved:2023", "mine.csv").code == 2
    assert plff("diff", write("twice.csv", "week,plff", "1,0.5", "1,0.6"), "mine.csv").code == 3


def test_one_week_may_be_compared_alone():
    write("a.csv", "week,plff", "1,0.5", "2,0.6")
    write("b.csv", "week,plff", "1,0.5", "2,0.7")
    same, other = (plff("diff", "a.csv", "b.csv", "--week", week) for week in (1, 2))
    assert (same.code, other.code) == (0, 1) and "+0.100" in other.out and "0.700" not in same.out
    assert [plff("diff", "a.csv", "b.csv", "--week", week).code for week in (3, "x")] == [2, 2]


def test_year_on_year_only_the_units_that_moved_are_listed():
    this_year = ["SAME,1,5000,2025/26", "GROWS,2,1000,2025/26", "LEAVES,3,900,2025/26"]
    next_year = ["same,4,4000,2026/27", "same,5,1000,2026/27", "GROWS,6,1200,2026/27", "JOINS,7,700,2026/27"]
    write("r.csv", "cmu,entry,capacity_mw,capacity_year", *this_year, *next_year)
    for year in (2025, 2026):
        window = Window(f"{year}-11-12", f"{year}-11-18")
        assert window.compute("--register", "r.csv", "--year", year, forecast=window.write()).code == 0
    entries = plff("diff", RUN, "out/plff-2026-27", "--json").json["entries"]
    moved = [(one["cmu"], one["a_mw"], one["b_mw"]) for one in entries]
    assert moved == [("GROWS", 1000, 1200), ("JOINS", 0, 700), ("LEAVES", 900, 0)]


def test_diff_says_why_c_moved_and_cites_the_amendment():
    write("r.csv", "cmu,capacity_mw,capacity_year", "A,6000,2025/26", "B,700,2025/26", "C,300,2025/26")
    write("gone.csv", "cmu,terminated_mw", "C,20", "B,150")
    week = Window("2025-11-12", "2025-11-18")
    for more in (["--out", "a"], ["--out", "b", "--add-register", "gone.csv"]):
        assert week.compute("--register", "r.csv", *more, forecast=week.write()).code == 0
    sides = ("a/plff-2025-26", "b/plff-2025-26")
    body = plff("diff", *sides, "--json").json
    assert {"step": "Terminated", "a_mw": 0, "b_mw": -170} in body["capacity"]["steps"]
    assert body["entries"][0]["b_place"] == "r.csv, line 3 (terminated_mw from gone.csv, line 3)"
    shown = " ".join(plff("diff", *sides).out.split())
    assert "C falls by 170 MW. The largest movers are B (-150.000 MW) and C (-20.000 MW)." in shown
