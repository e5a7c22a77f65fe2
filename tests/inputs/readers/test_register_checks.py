"""What must be true of a register. Every register here is synthetic."""

import pytest

from tests.inputs.readers.registers import assert_quiet, doubts, flags_in, run
from tests.support import write

PLAIN = "cmu,capacity_mw"
YEARS = "cmu,capacity_year,capacity_mw"
AREAS = "cmu,capacity_mw,Jurisdiction"
TERMS = "cmu,capacity_year,capacity_mw,duration_years"
ENDS = "cmu,capacity_mw,start_date,end_date"
STATES = "cmu,capacity_mw,status,terminated_mw"
UNITS = ["U1,410", "U2,385", "U3,290", "U4,175"]  # 1,260 MW
PLACED = ["U1,410,IE", "U2,385,NI", "U3,290,IE", "U4,175,NI"]

# The lines, the one doubt with its line, and C if the flags of its cure are passed.
DOUBTED = {
    "a total that is too large": ([PLAIN, *UNITS, "Total,1320"], "wrong-total", 6, None),
    "a total that misses the first row": ([PLAIN, *UNITS, "Total,850"], "wrong-total", 6, None),
    "a total with separators": ([PLAIN, *UNITS, "", 'Grand Total,"1,620.0"'], "wrong-total", 7, None),
    "a total above its rows": ([PLAIN, "Total,1300", *UNITS], "wrong-total", 2, None),
    "a total with no label": ([AREAS, *PLACED, ",700,"], "wrong-total", 6, None),
    "a subtotal that misses a row": ([PLAIN, *UNITS[:3], "Subtotal,795", UNITS[3]], "wrong-total", 5, None),
    "a total of terminations": ([STATES, "U1,410,,10", "U2,385,,", "Total,795,,25"], "wrong-total", 4, None),
    "a named subtotal that is no sum": ([PLAIN, *UNITS[:3], "South total,795", UNITS[3]], "possible-total", 5, 1260),
    "a pivot": ([PLAIN, "South,795", *UNITS[:2], "North,465", *UNITS[2:]], "possible-total", 2, 1260),
    "a pivot of names": ([PLAIN, "Gas,70", "Ash,45", "Elm,25", "Wind,9", "Oak,9"], "possible-total", 2, 79),
    "one sum among ids": ([PLAIN, *UNITS[:2], "South,795", *UNITS[2:]], "possible-total", 4, 1260),
    "a group's sum under its name": ([AREAS, "NI,560,", *PLACED], "possible-total", 2, 1260),
    "a total in the title": (['"Total awarded: 1,500 MW"', "", PLAIN, *UNITS], "wrong-total", 3, None),
    "an end in 1970": ([ENDS, "U1,9,2020-10-01,2030-09-30", "U2,5,2020-10-01,1970-01-01"], "impossible-date", 3, 14),
    "a termination in 1970": (["cmu,mw,termination_date", "U1,9,", "U2,5,1970-01-01"], "impossible-date", 3, 14),
    "a year as a day": (["cmu,mw,commissioned", "U1,9,", "U2,5,1905-07-22"], "impossible-date", 3, 14),
    "a slip of the century": (["cmu,mw,commissioned", "U1,9,", "U2,5,2206-07-22"], "impossible-date", 3, 14),
    "old new capacity": (["cmu,mw,type,commissioned", "U1,9,,", "U2,5,new,1930-03-31"], "impossible-date", 3, None),
    "terminated before it starts": (
        ["cmu,mw,start_date,termination_date", "U1,9,2020-10-01,", "U2,5,2020-10-01,2017-10-01"],
        *("impossible-date", 3, None),
    ),
    "a code for a missing figure": ([PLAIN, *UNITS, "U5,-999"], "below-zero", 6, None),
    "a sale that outlasts the award": (
        [ENDS, "U1,900000,2026-10-01,2027-09-30", "U2,50,2026-10-01,2027-03-31", "U2,-20,2026-10-01,2027-09-30"],
        *("below-zero", 4, None),
    ),
    "a revised quantity": ([PLAIN, *UNITS, "u4,170"], "repeated-row", 6, 1260),
    "an id spelled twice": ([PLAIN, *UNITS, "U-3,290"], "repeated-row", 6, 1260),
    "a renamed copy": (["cmu,name,mw", "U1,Ash,9", "U2,Elm,5", "U2,Elm CCGT,5"], "repeated-row", 4, None),
    "a copy that is terminated": ([STATES, "U1,9,,", "U2,5,,", "U2,5,terminated,"], "repeated-row", 3, None),
    "an id within another": ([PLAIN, *UNITS, "U3_old,290"], "repeated-row", 6, 1260),
    "one name under two ids": (["cmu,name,mw", "U1,Ash,9", "U2,Elm,5", "X7,Elm,5"], "repeated-row", 4, 14),
    "an aggregate and its members": ([PLAIN, "U4.1,100", *UNITS, "U4.2,75"], "repeated-row", 2, 1260),
    "one entry in kW": ([PLAIN, "U0,41000", *(f"U{n},{n * 37}" for n in range(1, 13))], "unlikely-entry", 2, None),
    "a template's row": ([PLAIN, "GU_000000,100", *UNITS], "unlikely-entry", 2, None),
    "an old id with its name": (["cmu,name,mw", "U1,Ash,9", "U2,Elm,5", "U2-1,Elm,4"], "repeated-row", 4, 14),
    "an added letter": ([PLAIN, *UNITS, "U4G,175", "U4L,175"], "repeated-row", 6, 1260),
    "a blank year": ([YEARS, "U1,2026,9", "U2,2026,8", "U3,,7"], "blank-cell", 4, None),
    "a blank duration": ([TERMS, "U1,2026,9,1", "U2,2024,8,10", "U3,2025,7,"], "blank-cell", 4, None),
    "a blank end": ([ENDS, "U1,9,2026-10-01,2027-09-30", "U2,7,2019-10-01,"], "blank-cell", 3, None),
    "a blank status": ([STATES, "U1,9,active,", "U2,8,active,", "U3,7,,"], "blank-cell", 4, None),
    "a blank origin": (["cmu,mw,origin", "U1,9,P", "U2,8,P", "U3,7,"], "blank-cell", 4, None),
    "a blank loss factor": (["cmu,mw,tlaf", "U1,9,0.98", "U2,8,"], "blank-cell", 3, None),
    "all by status, part by quantity": ([STATES, "U1,9,,", "U2,8,terminated,2"], "cells-disagree", 3, None),
    "part by status, all by quantity": ([STATES, "U1,9,,", "U2,8,Partially Terminated,8"], "cells-disagree", 3, None),
    "a part with no quantity": ([STATES, "U1,9,,", "U2,8,partially terminated,"], "bad-entry", 3, None),
    "a purchase of less than nothing": (["cmu,mw,side", "U1,9,buy", "U1,-2,buy"], "cells-disagree", 3, None),
    "a duration against an end": (
        [f"{TERMS},end_date", "U1,2026,9,1,", "U2,2024,8,10,2025-09-30"],
        *("cells-disagree", 3, None),
    ),
    "sides on nearly every row": (["cmu,mw,side", "U1,9,buy", "U2,8,buy", "U3,7,"], "trades-unbalanced", 2, None),
    "day or month first": (["cmu,mw,commissioned", "U1,9,", "U2,5,02/11/2027"], "date-order", None, None),
}
SOUND = {
    "a total": ([PLAIN, *UNITS, "Total,1260"], 1260),
    "a total on top": ([PLAIN, "Total,1260", *UNITS], 1260),
    "a rounded total": ([PLAIN, "U1,410.26", "U2,385.31", "Total,796"], 795.57),
    "subtotals and a total": ([PLAIN, *UNITS[:2], "Subtotal,795", *UNITS[2:], "Subtotal,465", "Total,1260"], 1260),
    "totals of groups": ([AREAS, *PLACED, "Total (IE),700,", "Total (NI),560,"], 1260),
    "totals named after groups": ([AREAS, *PLACED, "Total IE,700,", "NI total,560,", "Total,1260 MW,"], 1260),
    "a total in the title": (['"Total for 2026/27: 1,260 MW"', "", PLAIN, *UNITS], 1260),
    "round figures": ([PLAIN, "U1,100", "U2,50", "U3,50", "U4,100", "U5,30"], 330),
    "never, and old plant": (["cmu,mw,end_date,commissioned", "U1,9,9999-12-31,1929-10-21", "U2,5,2999-01-01,"], 14),
    "an odd date in another year": ([f"{YEARS},commissioned", "U1,2026,9,", "U2,2027,5,1905-07-22"], 9),
    "either order is long ago": (["cmu,mw,commissioned", "U1,9,03/04/2001", "U2,5,02/11/2019"], 14),
    "numbered entries of one unit": (["cmu,entry,mw", "U1,1,9", "U1,2,9"], 18),
    "existing and new": (["cmu,type,mw,commissioned", "U1,existing,9,", "U1,new,9,2026-06-30"], 18),
    "numbered alike": ([PLAIN, "UNIT_1,9", "UNIT_10,9", "UNIT_11,9"], 27),
    "a unit named after its own fuel": (["cmu,mw,Fuel", "GAS,210,gas", "WIND,125,wind"], 335),
    "twin units": ([PLAIN, "U1A,9", "U1B,9", "U11,9", "U1,8"], 35),
    "repeats in another year": ([YEARS, "U1,2026,9", "U2,2025,5", "U2,2025,5", "U3,2025,-999"], 9),
    "durations on long awards only": ([TERMS, "U1,2026,9,", "U1,2025,9,", "U3,2025,7,", "U2,2024,8,10"], 17),
    "a status on the terminated only": ([STATES, "U1,9,,", "U2,8,,", "U3,7,terminated,7"], 17),
    "a part, said to be one": ([STATES, "U1,9,active,", "U2,8,partially terminated,2"], 15),
    "no factor where it does not count": (["cmu,mw,tlaf,status", "U1,100,0.98,", "U2,8,,terminated"], 98),
    "trades by origin": (["cmu,mw,Primary/Secondary", "U1,9,P", "U2,8,P", "U2,3,S"], 17),
    "trades by side": (["cmu,mw,side", "U1,9,primary", "U2,8,auction", "U2,3,buy"], 17),
}


@pytest.mark.parametrize(("lines", "code", "line", "cured"), DOUBTED.values(), ids=DOUBTED)
def test_a_breach_stops_the_run(lines, code, line, cured):
    outcome = run(write("register.csv", *lines))
    assert (outcome.code, [(one["code"], one["line"]) for one in doubts(outcome)]) == (3, [(code, line)])
    if cured and (flags := flags_in(outcome.finding(code)["message"])):
        assert_quiet("register.csv", cured, *flags)


@pytest.mark.parametrize(("lines", "expected"), SOUND.values(), ids=SOUND)
def test_a_sound_register_is_silent(lines, expected):
    assert_quiet(write("register.csv", *lines), expected)


def test_both_cures_of_a_repeat_name_the_column_that_tells_the_rows_apart():
    write("register.csv", "cmu,mw,Ref", "U1,900,R1", "U2,50,R2", "U2,50,R3")
    leave, tell = run("register.csv").finding("repeated-row")["message"].split("If both do")
    assert_quiet("register.csv", 950, *flags_in(leave))
    assert_quiet("register.csv", 1000, *flags_in(tell))


def test_a_day_of_nothing_can_be_read_as_blank_without_losing_a_real_termination():
    write("register.csv", "cmu,mw,termination_date", "U1,9,00:00:00", "U2,5,2026-03-31")
    assert_quiet("register.csv", 9, *flags_in(run("register.csv").finding("bad-date")["message"])[:2])


@pytest.mark.parametrize(
    ("name", "code"),
    [("register-2024-25.csv", 3), ("awards_2025.csv", 3), ("cy-2026-27.csv", 0), ("export-2025-06-30.csv", 0)],
)
def test_a_files_name_may_give_undated_rows_another_year(name, code):
    assert run(write(name, PLAIN, *UNITS)).code == code
    assert_quiet(write(name, YEARS, "U1,2026,9"), 9)


@pytest.mark.parametrize("total", [1260, 1085])
def test_filtered_rows_are_a_step_of_the_bridge_and_a_total_may_or_may_not_have_them(total):
    write("register.csv", PLAIN, *UNITS, f"Total,{total}")
    bridge = assert_quiet("register.csv", 1085, "--where", "cmu!=U4").json["bridge"]
    assert (bridge["awarded_mw"], bridge["filtered_mw"]) == (1260, -175)


def test_filtered_totals_and_other_years_were_never_awarded_for_the_year():
    write("register.csv", YEARS, "U1,2026,9", "U2,2026,5", "South,2026,14", "U3,2027,70", "U4,2026,TBC", "U5,2026,2")
    left_out = [f"--where=cmu!={name}" for name in ("South", "U3", "U4", "U5")]
    bridge = assert_quiet("register.csv", 14, *left_out).json["bridge"]
    assert (bridge["awarded_mw"], bridge["filtered_mw"]) == (16, -2)
