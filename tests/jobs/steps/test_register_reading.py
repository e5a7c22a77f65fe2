"""A register that is read beside the load gives the same findings, in the same order, as one that is read after it."""

import gzip
from pathlib import Path

import pytest

from tests.support import NOVEMBER, plff, write


def errors(register):
    checked = plff("check", *NOVEMBER.flags(), "--register", register, "--json")
    assert checked.code == 3
    return [(one["file"], one["line"]) for one in checked.json["findings"] if one["severity"] == "error"]


@pytest.mark.parametrize("name", ["register.csv", "register.csv.gz"])
def test_the_faults_of_both_files_are_given_with_the_loads_first(name):
    rows = NOVEMBER.rows()
    rows[1] = rows[1].split(",")[0] + ",high"
    NOVEMBER.write(rows)
    write("register.csv", "cmu,capacity_mw", "A,4000", "B,3000", "C,some")
    Path("register.csv.gz").write_bytes(gzip.compress(Path("register.csv").read_bytes()))
    (load, register) = errors(name)
    assert load == ("load.csv", 3) and register[0].startswith(name) and register[1] == 4


def test_a_load_that_is_also_given_as_the_register_is_still_read_whole():
    NOVEMBER.write()
    checked = plff("check", *NOVEMBER.flags(), "--register", "load.csv", "--json")
    assert set(checked.codes("error")) == {"missing-column"}
    assert [one["rows"] for one in checked.json["inputs"]] == [len(NOVEMBER.rows())]
