"""What the tests share: running the command line, and writing small input files."""

import io
import json
import math
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from pathlib import Path
from zoneinfo import ZoneInfo

import pypdf
import pytest
from typer.main import get_command
from typer.testing import CliRunner

from plff_cli.cli.app import build_app
from plff_cli.model.settings.plff import Settings

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
DUBLIN = ZoneInfo("Europe/Dublin")
HALF_HOUR = timedelta(minutes=30)

FIRED = set()  # the finding codes that the command line has printed, as text or as JSON

# CI sets PLFF_NEED_TOOLS, so that missing data or a missing tool fails there instead of being skipped.
needs_shared = pytest.mark.skipif(
    not (SHARED / "data").is_dir() and not os.environ.get("PLFF_NEED_TOOLS"),
    reason="../shared is absent: its public data may not be copied into the project",
)


def needs_tool(name):
    is_absent = not shutil.which(name) and not os.environ.get("PLFF_NEED_TOOLS")
    return pytest.mark.skipif(is_absent, reason=f"{name} is not installed; .ci/run installs it")


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    def __post_init__(self):
        FIRED.update(re.findall(r"^(?:error|doubt|warning|note) ([a-z-]+):", self.err, re.MULTILINE))
        FIRED.update(re.findall(r'^ +"code": "([a-z-]+)"', self.out, re.MULTILINE))

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def values(self):
        assert self.code == 0, self.err
        return [week["plff"] for week in self.json["weeks"]]

    def codes(self, *severities):
        return {one["code"] for one in self.json["findings"] if not severities or one["severity"] in severities}

    def finding(self, code):
        found = [one for one in self.json["findings"] if one["code"] == code]
        assert found, f"no {code} in:\n{self.err}"
        return found[0]


@cache
def _program(command):
    return get_command(build_app(command))


def plff(*arguments):
    """The command line, in this process. Each command's flags are built once, but -h hides some for good."""
    words = [str(one) for one in arguments]
    program = (_program.__wrapped__ if "-h" in words else _program)(words[0])
    with CliRunner().isolation() as (out, err, _):
        with pytest.raises(SystemExit) as end:
            program.main(words, prog_name="plff")
        sys.stdout.flush()
        sys.stderr.flush()
        return Outcome(end.value.code or 0, *(one.getvalue().decode().replace("\r\n", "\n") for one in (out, err)))


def process(*arguments, **environment):
    """The program as a process of its own."""
    command = [sys.executable, "-m", "plff_cli", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **environment})
    return Outcome(done.returncode, done.stdout, done.stderr)


def method(required=7000, reserve=0):
    """The default method for 2025/26."""
    window = {"from_": date(2025, 10, 1), "to": date(2026, 9, 30)}
    return Settings(year=2025, forecast=(), required=float(required), reserve=float(reserve), **window).method


def half_hours(first, last, zone=DUBLIN):
    """Every period of some days, in UTC."""
    days = (date.fromisoformat(first), date.fromisoformat(last) + timedelta(days=1))
    start, end = (datetime.combine(day, time(), zone).astimezone(UTC) for day in days)
    return [start + HALF_HOUR * index for index in range((end - start) // HALF_HOUR)]


def smooth_load(moment):
    """A synthetic load with an evening peak that differs from day to day, and no two half hours alike."""
    hours = moment.timestamp() / 3600
    day = 1 + 0.08 * math.sin(hours / 31)
    return round((4600 + 1100 * math.cos((hours % 24 - 17.4) / 24 * 2 * math.pi)) * day, 1)


def stamp(moment):
    return moment.astimezone(DUBLIN).isoformat(timespec="minutes")


def wall(moment, pattern="%Y-%m-%d %H:%M"):
    return moment.astimezone(DUBLIN).strftime(pattern)


def write(name, *lines):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes("".join(f"{line}\n" for line in lines).encode())
    return name


@dataclass(frozen=True)
class Window:
    """A few days of 2025/26, with a clean forecast and the flags that run it."""

    first: str
    last: str

    @property
    def times(self):
        return half_hours(self.first, self.last)

    def rows(self, spell=stamp, scale=1):
        return [f"{spell(moment)},{round(smooth_load(moment) * scale, 6)}" for moment in self.times]

    def write(self, rows=None, header="timestamp,load_mw", name="load.csv"):
        return write(name, header, *(self.rows() if rows is None else rows))

    def flags(self, forecast="load.csv"):
        return ["--year", 2025, "--from", self.first, "--to", self.last, "--required", 6500, "--forecast", forecast]

    def compute(self, *more, forecast="load.csv", formats="csv"):
        capacity = [] if {"--register", "--capacity"} & set(more) else ["--capacity", 7000]
        return plff("compute", *self.flags(forecast), *capacity, "--format", formats, "--json", *more)

    def clean(self):
        return self.compute("--out", "clean", forecast=self.write(name="clean.csv")).json


NOVEMBER = Window("2025-11-12", "2025-11-25")  # weeks 7 and 8
OCTOBER = Window("2025-10-22", "2025-10-28")  # week 4, in which the clocks go back
MARCH = Window("2026-03-25", "2026-03-31")  # week 26, in which they go forward
RUN = Path("out/plff-2025-26")


def pages(path):
    return list(pages_of(Path(path).read_bytes()))


@lru_cache(8)
def pages_of(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }
