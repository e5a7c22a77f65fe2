"""Who may read and move what plff writes."""

import os
from pathlib import Path

import pytest

from tests.jobs.record_support import APPROVAL, FIRST, approve, submit
from tests.support import NOVEMBER, RUN, plff, tree, write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
FLAGS = ("--register", "own/r.csv", "--date", "2025-09-01")


@pytest.fixture(autouse=True)
def register():
    before = os.umask(0o022)
    NOVEMBER.write()
    yield Path(write("own/r.csv", "cmu,capacity_mw", "GU_400010,6700", "GU_400020,300"))
    os.umask(before)


def others(path):
    return Path(path).stat().st_mode & 0o077


def readable(folder):
    return {name for name in tree(folder) if others(folder / name)}


def test_only_the_paper_and_what_is_sent_are_readable_by_more_people_than_the_register(register):
    register.chmod(0o600)
    assert NOVEMBER.compute(*FLAGS, formats="csv,json,xlsx,html").code == 0
    assert readable(RUN) == {"plff-2025-26.csv", "plff-2025-26.html", "inputs/load.csv"}
    sent = {Path(name).relative_to(FIRST).as_posix() for name in submit().json["files"]}
    assert readable(FIRST) == readable(RUN) | sent
    assert approve(FIRST, formats="xlsx").code == 0 and readable(APPROVAL) == {"inputs/load.csv"}
    Path(write("entries.csv", "earlier")).chmod(0o644)
    assert plff("register", "--year", 2025, "--register", register, "--output", "entries.csv").code == 0
    assert plff("diff", RUN, APPROVAL, "--output", "d.xlsx").code == 0
    assert others("entries.csv") == others("d.xlsx") == 0


@pytest.mark.parametrize(("file", "folder", "left"), [(0o644, 0o755, 0o044), (0o640, 0o755, 0o040), (0o644, 0o700, 0)])
def test_a_copy_is_as_private_as_the_file_or_its_folder_made_it(register, file, folder, left):
    register.chmod(file)
    register.parent.chmod(folder)
    assert NOVEMBER.compute(*FLAGS).code == 0
    assert others(RUN / "inputs" / "r.csv") == others(RUN / "register.csv") == left


def test_colleagues_can_lock_read_and_move_what_is_in_a_shared_out_folder():
    Path("out").mkdir()
    Path("out").chmod(0o770)
    os.umask(0o077)
    assert [NOVEMBER.compute("--capacity", mw).code for mw in (7000, 7100)] == [0, 0]
    for path in Path("out").rglob("*"):
        rights = 0o070 if path.is_dir() else 0o060 if path.name == ".plff.lock" else 0o040
        assert path.stat().st_mode & rights == rights, path
