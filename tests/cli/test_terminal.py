"""Every command as a person sees it: on a pseudo-terminal, whose screen is then read. All data is synthetic."""

import os
import re
import shlex
import sys
import tomllib
from pathlib import Path

import pytest

from plff_cli.cli.commands import COMMANDS
from tests.support import NOVEMBER, ROOT, Outcome, plff, write

pexpect = pytest.importorskip("pexpect")
pyte = pytest.importorskip("pyte")
pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")

LONG_NAME = "The Synthetic Combined Heat and Power Station " * 4
PROGRAM = """
import shlex, sys
from plff_cli.__main__ import main
sys.path.append(sys.argv[1])
if sys.platform == "linux":
    from plff_cli.outputs.papers import pdf
    from tests.typesetters import ForkServer
    pdf.subprocess = ForkServer()
for line in sys.argv[2:]:
    sys.argv = ["plff", *shlex.split(line)]
    try:
        main()
    except SystemExit as end:
        print(f"[exit {end.code or 0}]", flush=True)
"""


class Terminal:
    """Runs commands one after another in one process, which spares the start of Python for each."""

    def __init__(self, width, *commands):
        environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        environment |= {"TERM": "xterm", "PYTHONUTF8": "1", "NO_COLOR": "", "PLFF_DEBUG": ""}
        arguments = ["-c", PROGRAM, str(ROOT), *commands]
        self.child = pexpect.spawn(
            sys.executable, arguments, 120, env=environment, encoding="utf-8", dimensions=(24, width)
        )
        self.width = width

    def until(self, pattern):
        """The lines that were shown, of which the last 24 are on the screen."""
        self.child.expect(pattern)
        screen = pyte.Screen(self.width, self.child.before.count("\n") * 3 + 3)
        pyte.Stream(screen).feed(self.child.before)
        Outcome(0, "", "\n".join(screen.display))
        return "\n".join(line.rstrip() for line in screen.display).strip("\n").split("\n")

    def finished(self):
        lines = self.until(r"\[exit (\d+)\]\r\n")
        return int(self.child.match[1]), lines

    def reply(self, question, answer):
        lines = self.until(re.escape(question))
        self.child.sendline(answer)
        return "\n".join(lines)


# Each command, its exit code, and a line that must be whole on the last screen.
YEAR = [
    (
        "init --year 2025 --forecast load.csv --register r.csv --required 6500 --from 2025-11-12 --to 2025-11-25",
        0,
        "plff compute --year 2025$",
    ),
    ("forecast --example --base-year 2024", 0, r"\d,\d{3}"),
    ("register --year 2025", 0, r"GU_2 .* 300\.000 "),
    ("check --year 2025", 0, "^Ready to compute.* C is 7,000 MW"),
    ("confirm --year 2025", 0, "No doubt is open"),
    ("compute --year 2025 --document-reference CM-1", 0, r"^Paper +out/plff-2025-26/plff-2025-26\.pdf$"),
    ("submit out/plff-2025-26 --on 2027-06-28", 0, r"^ +out/plff-2025-26-submission-1/send/plff-2025-26\.pdf$"),
    ("verify out/plff-2025-26-submission-1/send/plff-2025-26.pdf", 0, "CM-1"),
    ("approve submitted:2025 --on 2027-09-30 --format csv", 0, "^Capacity, C +7,000 MW"),
    ("publish out/plff-2025-26-approved", 0, r"^ +plff-2025-26-public\.pdf$"),
    ("status", 0, "out/plff-2025-26-submission-1$"),
    ("explain --year 2025 --week 7", 0, r"0\.\d{3}"),
    ("diff out/plff-2025-26-approved submitted:2025", 0, "none of 2 weeks"),
    ("scenarios --year 2025 --capacity-change=-400,0,400 --demand-change=-5%,0,5%", 0, r"0\.\d{3}"),
    ("backtest --year 2025 --actuals load.csv --against submitted:2025", 0, r"0\.000"),
    ("derate --example", 0, r"\d\.\d{3}"),
    ("delivery --example", 0, "%"),
    ("lolp --example", 0, " MW"),
    ("fpf --year 2018 --example --format csv", 0, "^Folder +out/fpf-2018-example$"),
    ("compute --year 2025 --example --format csv", 0, r"^Capacity, C +7,[\d.]+ MW"),
    ("compute -h", 0, "For every flag: plff compute --help"),
]


@pytest.mark.parametrize("width", [80, 120])
def test_every_command(width):
    assert {line.split()[0] for line, _, _ in YEAR} == set(COMMANDS)
    NOVEMBER.write()
    write("r.csv", "cmu,name,capacity_mw,status", "GU_1,First,7000,live", f"GU_2,{LONG_NAME},300,terminated")
    terminal = Terminal(width, *(line for line, _, _ in YEAR))
    for command, code, wanted in YEAR:
        exit_code, lines = terminal.finished()
        shown = "\n".join(lines)
        assert exit_code == code and "…" not in shown, f"{command}\n{shown}"
        assert re.search(wanted, "\n".join(lines[-23:]), re.MULTILINE), f"{command}\n{shown}"


def doubtful():
    rows = ["GU_1,4000,Staff canteen,", "GU_2,2600,,50", "GU_3,400,Torn up by the bank,"]
    return f"confirm --year 2025 --register {write('r.csv', 'cmu,capacity_mw,Comments,Cut (MW)', *rows)}"


def number_beside(words, screen):
    return re.search(rf"^ *(\d+) +.*{re.escape(words)}", screen, re.MULTILINE)[1]


def pick(terminal, question, words):
    screen = "\n".join(terminal.until(re.escape(question)))
    terminal.child.sendline(number_beside(words, screen))
    return screen


def test_answers_become_settings_and_the_new_result_is_shown_at_once():
    terminal = Terminal(80, doubtful(), "register --year 2025 --quiet")
    first = pick(terminal, "none does:", "Comments")
    assert re.search(r'"Torn up by the bank" +1 +400\.000', first) and "C is 7,000 MW" in first
    assert len(first.splitlines()) < 24
    pick(terminal, "leave it open:", "Torn up")
    assert "C is 6,600 MW" in pick(terminal, "none does:", "Cut (MW)")
    pick(terminal, "leave it open:", "terminated_mw")
    assert "C is 6,550 MW" in terminal.reply("none does:", "")
    assert terminal.finished()[0] == 0 and terminal.finished() == (0, [""])
    saved = tomllib.loads(Path("plff.toml").read_text())["year"]["2025"]
    assert (saved["where"], saved["map"]) == (["Comments!=Torn up by the bank"], ["terminated_mw=Cut (MW)"])


def test_a_part_that_bears_but_is_not_explained_stays_open_and_leaving_saves_nothing():
    terminal = Terminal(80, doubtful(), doubtful())
    terminal.reply("none does:", "7")
    assert "from 1 to 2" in "\n".join(terminal.until("none does:"))
    terminal.child.sendeof()
    assert terminal.finished()[0] == 2 and not list(Path().glob("*.toml"))
    pick(terminal, "none does:", "Comments")
    terminal.reply("leave it open:", "--map 'status=Comments'")
    assert "was not kept" in pick(terminal, "none does:", "Comments")
    terminal.reply("leave it open:", "")
    terminal.reply("none does:", "")
    assert terminal.finished()[0] == 0
    refused = plff("register", "--year", 2025)
    assert refused.code == 3 and "Torn up" in refused.err and "Cut" not in refused.err


def test_a_part_whose_answer_was_refused_stays_open():
    terminal = Terminal(80, doubtful())
    pick(terminal, "none does:", "Comments")
    terminal.reply("leave it open:", "--map 'status=Comments'")
    assert "was not kept" in terminal.reply("none does:", "")
    assert terminal.finished()[0] == 0
    refused = plff("register", "--year", 2025)
    assert refused.code == 3 and "Torn up" in refused.err


def test_another_doubt_is_put_singly_and_only_a_yes_settles_it():
    command = shlex.join(
        ["confirm", *map(str, NOVEMBER.flags(NOVEMBER.write())), "--capacity", "7000", "--reserve", "4000"]
    )
    terminal = Terminal(80, command, "check --year 2025", command, "check --year 2025")
    assert "parameter-scale" in terminal.reply("[y/N]", "")
    assert [terminal.finished()[0] for _ in range(2)] == [0, 3]
    terminal.reply("[y/N]", "y")
    terminal.reply("for the record:", "As decided")
    assert [terminal.finished()[0] for _ in range(2)] == [0, 0]
    assert "As decided" in Path("plff-confirmed.toml").read_text()


@pytest.mark.parametrize("name", COMMANDS)
def test_brief_help_has_at_most_twenty_flags(name):
    assert 3 < len(set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", plff(name, "-h").out))) <= 20
