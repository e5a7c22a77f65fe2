"""`plff confirm`: each doubt is settled once, and only what is new is asked afterwards. All data is synthetic."""

import json
import shlex
import tomllib
from pathlib import Path

import pytest

import plff_cli
from tests.support import NOVEMBER, RUN, plff, stamp, tree, write

HEADER = "cmu,capacity_mw,Comments,Reduction (MW)"
ROWS = ["GU_1,4000,Staff canteen,", "GU_2,2900,,", "GU_3,100,Gate repaired,12"]
KEPT = Path("plff-confirmed.toml")


def register(*flags, rows=ROWS, header=HEADER, name="r.csv", year=2025):
    return plff("register", "--year", year, "--register", write(name, header, *rows), "--json", *flags)


def confirm(*flags):
    return plff("confirm", "--year", 2025, "--json", *flags)


def stopping(outcome):
    return " ".join(one["message"] for one in outcome.json["findings"] if one["stops"])


@pytest.fixture
def confirmed():
    register()
    assert confirm("--register", "r.csv", "--yes", "--reason", "Read by the analyst").code == 0


def test_without_yes_it_lists_and_writes_nothing():
    register(rows=[ROWS[0], "GU_2,1500,,", ROWS[2], "GU_4,1400,,"])
    items = {one["name"]: one for one in confirm("--register", "r.csv").json["items"]}
    assert (items["Comments"]["kind"], items["Comments"]["file"], items["Comments"]["mw"]) == ("column", "r.csv", 4100)
    assert sorted(items["Comments"]["texts"]) == ["Gate repaired", "Staff canteen"]
    assert [one["confirmed"] for one in items.values()] == [False, False]
    shown = plff("confirm", "--year", 2025, "--register", "r.csv")
    assert shown.code == 0 and "Staff canteen" in shown.out and "C would be 6,988" in shown.out
    assert list(tree(".")) == ["r.csv"]


def test_the_refusal_ends_with_a_command_that_settles_it():
    refused = register("--basis", "per-period", name="my awards.csv")
    assert refused.code == 3 and "--accept" not in refused.err
    command = shlex.split(refused.err.splitlines()[-1])
    saved = plff(*command[1:], "--yes", "--json").json
    assert saved["files"] == ["plff.toml", str(KEPT)] and all(one["confirmed"] for one in saved["items"])
    again = plff("register", "--year", 2025, "--quiet", "--json")
    assert (again.code, again.err, again.json["capacity_mw"], again.json["basis"]) == (0, "", 7000, "per-period")
    assert confirm("--yes").json["files"] == []


def test_it_serves_another_extract_and_another_year(confirmed):
    rows = ["GU_1,4010,STAFF CANTEEN,3", "GU_2,2900,Gate repaired,", "GU_4,100,,40"]
    assert register(rows=rows, name="next.csv").json["capacity_mw"] == 7010
    assert register(rows=rows, year=2026).json["capacity_mw"] == 7010


def test_only_what_is_new_is_asked(confirmed):
    asked = stopping(register(rows=[ROWS[0], "GU_2,2900,Torn up by the bank,", ROWS[2]]))
    assert "Torn up" in asked and "canteen" not in asked and "Reduction" not in asked
    asked = stopping(register(header=f"{HEADER},Signed", rows=[f"{ROWS[0]},Y", f"{ROWS[1]},N", f"{ROWS[2]},Y"]))
    assert "Signed" in asked and "Comments" not in asked


def test_a_column_that_held_only_words_is_asked_again_when_it_gains_numbers():
    register(rows=["GU_1,4000,,none", "GU_2,3000,,"])
    assert confirm("--register", "r.csv", "--yes").code == 0
    assert "Reduction" in stopping(register(rows=["GU_1,4000,,none", "GU_2,3000,,40"]))


@pytest.mark.parametrize(("second", "stops"), [(2761, False), (2759, True), (3041, True)])
def test_new_files_that_move_the_capacity_by_over_two_percent_are_a_doubt(confirmed, second, stops):
    outcome = register(rows=[ROWS[0], f"GU_2,{second},,", ROWS[2]])
    assert (outcome.code, "figure-moved" in outcome.codes()) == (3 * stops, stops)
    assert confirm("--yes", "--reason", "A unit is late").code == plff("register", "--year", 2025).code == 0
    assert ("A unit is late" in KEPT.read_text()) == stops


def test_a_flag_that_moves_the_capacity_is_no_doubt(confirmed):
    assert register("--where", "cmu!=GU_2").json["capacity_mw"] == 4100


def test_a_filter_in_the_settings_adds_to_a_flag_and_may_find_nothing_next_month():
    register()
    confirm("--register", "r.csv", "--where", "Comments!=Gate repaired", "--yes")
    assert register("--where", "Comments!=Staff canteen").json["capacity_mw"] == 2900
    assert register(rows=ROWS[:2]).json["capacity_mw"] == 6900
    write("plff.toml", "[year.2025]", "register = 'r.csv'", "where = 'cmu!=GU_22'")
    assert "applies to no file" in register().err


def spiked(*places):
    rows = NOVEMBER.rows()
    for place in places:
        rows[place] = f"{stamp(NOVEMBER.times[place])},7500"
    return NOVEMBER.write(rows)


def test_one_spike_is_confirmed_and_not_its_whole_code():
    assert NOVEMBER.compute(forecast=spiked(62)).code == 3
    window = ["--from", NOVEMBER.first, "--to", NOVEMBER.last]
    assert confirm("--forecast", "load.csv", *window, "--yes", "--reason", "A real test of reserve").code == 0
    passed = NOVEMBER.compute("--quiet")
    assert not passed.err and passed.code == 0 and not passed.finding("load-spike")["stops"], passed.err
    assert "A real test of reserve" in (RUN / "manifest.json").read_text()
    assert "load-spike" in NOVEMBER.compute(forecast=spiked(62, 494)).err


def test_a_new_load_that_moves_the_peak_is_a_doubt():
    assert confirm(*NOVEMBER.flags(NOVEMBER.write())[2:], "--yes").code == 0
    assert NOVEMBER.compute(forecast=NOVEMBER.write(NOVEMBER.rows(scale=1.019))).code == 0
    assert "figure-moved" in NOVEMBER.compute(forecast=NOVEMBER.write(NOVEMBER.rows(scale=0.8))).codes("warning")


def test_what_a_run_used_is_part_of_its_id_and_the_rest_is_not(confirmed):
    def run_id():
        assert NOVEMBER.compute("--register", "r.csv", forecast=NOVEMBER.write()).code == 0
        return json.loads((RUN / "manifest.json").read_text())["run_id"]

    first = run_id()
    KEPT.write_text(KEPT.read_text() + '\n[[confirmed]]\nrole = "register"\nkind = "column"\nname = "Absent"\n')
    assert run_id() == first
    KEPT.write_text(KEPT.read_text().replace("Read by the analyst", "Read twice"))
    assert run_id() != first
    KEPT.unlink()
    assert plff("verify", RUN).code == plff("register", "--run", RUN).code == 0


def test_the_users_comments_are_kept_in_both_files(confirmed):
    for path in (KEPT, Path("plff.toml")):
        path.write_text(path.read_text() + "# mine\n")
    register(rows=[*ROWS, "GU_5,5,New fence,"])
    assert len(confirm("--yes", "--required", 6500).json["files"]) == 2
    assert all("# mine" in path.read_text() for path in (KEPT, Path("plff.toml")))
    assert ["New fence"] in [one["texts"] for one in tomllib.loads(KEPT.read_text())["confirmed"]]


def test_an_error_is_never_confirmed():
    register(rows=[*ROWS, "GU_5,many,,"])
    assert confirm("--register", "r.csv", "--yes").code == 3 and list(tree(".")) == ["r.csv"]


@pytest.mark.parametrize("text", ["[[confirmed]", "[[confirmed]]\nname = 3", "[[confirm]]"])
def test_a_damaged_file_is_named(text):
    KEPT.write_text(text)
    outcome = register()
    assert outcome.code == 2 and str(KEPT) in outcome.err


def test_the_file_is_no_more_readable_than_the_register():
    register()
    Path("r.csv").chmod(0o600)
    confirm("--register", "r.csv", "--yes")
    assert KEPT.stat().st_mode & 0o077 == 0


def test_the_functions_stop_and_confirm_as_the_commands_do():
    write("r.csv", HEADER, *ROWS)
    with pytest.raises(plff_cli.InputRefused, match="plff confirm"):
        plff_cli.register(2025, register="r.csv")
    assert plff_cli.confirm(2025, register="r.csv", yes=True).figures["capacity"].mw == 7000
    assert plff_cli.register(2025).capacity_mw == 7000


def test_a_setting_that_is_replaced_is_named_and_a_pattern_is_kept():
    write("r-1.csv", HEADER, *ROWS)
    write("plff.toml", "[year.2025]", "register = 'r-*.csv'", "required = 7500")
    saved = plff("confirm", "--year", 2025, "--register", "r-1.csv", "--required", 7000, "--yes")
    assert "replaced: --required 7500." in saved.out and "r-*.csv" in Path("plff.toml").read_text()


@pytest.mark.parametrize("command", [["register"], ["confirm", "--yes"]])
def test_a_further_table_never_silently_takes_the_place_of_a_saved_one(command):
    write("r.csv", "cmu,capacity_mw", "A,4000", "B,3000")
    for name, unit in (("t1.csv", "A"), ("t2.csv", "B")):
        write(name, "cmu,terminated_mw", f"{unit},100")
    write("plff.toml", "[year.2025]", "register = 'r.csv'", "add-register = ['t1.csv']")
    flags = [*command, "--year", 2025, "--json", "--add-register", "t2.csv"]
    assert plff(*flags).code == 2 and plff(*flags, "--add-register", "t1.csv").json["capacity_mw"] == 6800


@pytest.mark.parametrize("dates", [("30-09-2025", "29-10-2025"), ("Oct", "Nov"), ("12.2024", "01.2025")])
def test_a_pattern_refuses_names_that_do_not_sort_by_date(dates):
    write("plff.toml", "register = 'r-*.csv'")
    for date in dates:
        write(f"r-{date}.csv", "cmu,capacity_mw", "A,7000")
    outcome = plff("register", "--year", 2025)
    assert outcome.code == 2 and "year first" in outcome.err
