"""`--output`."""

import csv
import os
from pathlib import Path

import openpyxl
import pytest

import plff_cli
from tests.jobs.record_support import FIRST, released_record
from tests.jobs.support import N
from tests.support import RUN, pages, plff, tree, write


def test_output_writes_a_table_and_never_over_an_input_or_a_run():
    N.compute(forecast=N.write())
    for suffix in ("csv", "xlsx", "pdf"):
        assert plff("diff", "approved:2025", RUN, "--output", f"d.{suffix}", "--quiet").code == 1
    with Path("d.csv").open() as file:
        assert (
            next(csv.reader(file))
            == [cell.value for cell in openpyxl.load_workbook("d.xlsx").active[1]]
            == ["week", "a", "b", "causes"]
        )
    assert "Differences in weekly values" in pages("d.pdf")[0]
    before = tree(".")
    for target in ("load.csv", RUN / "periods.csv", "d.txt"):
        assert plff("check", *N.flags(), "--capacity", 7000, "--output", target).code == 2
    assert tree(".") == before


def test_an_input_named_from_the_home_folder_is_not_overwritten(monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    write("mine.csv", "week,plff", "1,0.5")
    with pytest.raises(plff_cli.UsageError, match="would overwrite"):
        plff_cli.diff("~/mine.csv", "approved:2025", output="~/mine.csv")
    assert Path("mine.csv").read_text() == "week,plff\n1,0.5\n"


def test_a_report_has_the_letterhead_of_plff_toml_and_outlives_a_missing_logo():
    write("plff.toml", "[report]", 'organisation = "Synthetic Grid"', 'logo = "absent.png"')
    outcome = plff("diff", "approved:2025", "approved:2025", "--output", "d.pdf", "--json")
    assert outcome.code == 0 and "absent.png" in outcome.finding("no-letterhead")["message"]
    assert "Synthetic Grid" in pages("d.pdf")[0]


def test_no_file_that_the_settings_name_is_overwritten_by_a_command_that_does_not_read_it():
    for name in ("register.csv", "past/2022.csv", "lolp.csv"):
        write(name, "mine")
    write(
        "plff.toml", "[year.2030]", 'register = "register.csv"', 'history = "past"', "[year.2018]", 'lolp = "lolp.csv"'
    )
    before = tree(".")
    for target in ("register.csv", "past/2022.csv", "lolp.csv"):
        for command in (["status"], ["derate", "--example"], ["diff", "approved:2025", "approved:2025"]):
            outcome = plff(*command, "--output", target)
            assert outcome.code == 2 and "plff.toml gives for" in outcome.err
    assert tree(".") == before
    assert plff("lolp", "--example", "--output", "lolp.csv").code == 0
    assert "lolp" in Path("lolp.csv").read_text() and Path("lolp.csv.~1~").read_text() == "mine\n"


def test_a_file_with_other_contents_is_kept_under_a_number():
    def written():
        outcome = plff("derate", "--example", "--strict", "--output", "d.csv")
        assert outcome.code == 0
        return outcome.err

    write("d.csv", "first")
    assert "kept as d.csv.~1~" in written() and "kept" not in written()
    write("d.csv.~9~", "cp's")
    write("d.csv", "second")
    assert "kept as d.csv.~10~" in written()
    assert [Path(f"d.csv.~{number}~").read_text() for number in (1, 9, 10)] == ["first\n", "cp's\n", "second\n"]


@pytest.mark.parametrize("way", ["{}", "absent/../{}", "here/{}", "out/../{}"])
def test_what_must_be_kept_is_refused_however_it_is_spelt(way):
    released_record()
    Path("here").symlink_to(".")
    write("mine.csv", "week,plff", "1,0.5")
    Path(write("locked.csv", "mine")).chmod(0o444)
    before = tree(".")
    for target, why in {
        "mine.csv": "an input",
        "locked.csv": "read-only",
        "synthetic-register.csv": "gives for register",
        "plff-ledger.csv": "the ledger",
        FIRST / "send" / "plff-2025-26.csv": "inside the run",
        FIRST / "send" / "new.csv": "inside the run",
    }.items():
        outcome = plff("diff", "mine.csv", "approved:2025", "--output", way.format(target))
        assert outcome.code == 2 and why in outcome.err
    assert tree(".") == before


@pytest.mark.parametrize("settings", ['register = "mine.csv"\nrequierd = 1', 'register = "mine.csv', 'register = "m*"'])
def test_a_typo_or_a_pattern_in_the_settings_leaves_the_guard_on(settings):
    write("plff.toml", settings)
    write("mine.csv", "mine")
    assert plff("derate", "--example", "--output", "mine.csv").code == 2 and Path("mine.csv").read_text() == "mine\n"
    assert plff("derate", "--example", "--output", "new.csv").code == 0


def test_a_published_file_is_not_overwritten():
    published = write("out/plff-2025-26-public/plff-2025-26-public-by-week.csv", "as published")
    assert plff("derate", "--example", "--output", published).code == 2
    assert Path(published).read_text() == "as published\n"


def test_only_an_ordinary_file_is_replaced():
    os.mkfifo("pipe")
    Path("link.csv").symlink_to("pipe")
    outcome = plff("derate", "--example", "--output", "link.csv")
    assert outcome.code == 2 and "a pipe" in outcome.err and Path("pipe").is_fifo()
