"""Feeds damaged files to every reader, through the public API. It is too slow for CI.

    python -m tests.fuzz.readers SECONDS [SEED]

A refusal is fine. Any other exception, or ten seconds on one file, is a failure, and the file is kept.
"""

import csv
import gzip
import io
import os
import random
import re
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from json import dumps
from pathlib import Path

import plff_cli
from plff_cli import resources
from plff_cli.inputs.readers import fleet, market
from plff_cli.inputs.snapshot import snapshot
from plff_cli.model.settings.reading import Reading
from tests.inputs.formats.books import WRITERS, Cell, Sheet, save
from tests.inputs.load.forms import write_any
from tests.support import Window, stamp

WINDOW = Window("2025-10-26", "2025-10-26")
YEAR = {"from_": WINDOW.first, "to": WINDOW.last, "required": 6500}
TOKENS = [
    *(
        b'"',
        b",",
        b";",
        b"\t",
        b"\n",
        b"\r",
        b"\0",
        b"\xff",
        b"-",
        b"%",
        b"{}",
        b"<",
        b"(",
        b" ",
        b"",
        b"0",
        b"1e308",
        b"NaN",
    ),
    *(
        b"Total",
        b"9" * 30,
        b"9999-12-31",
        b"0001-01-01",
        b"24:00",
        b"+99:99",
        b"\xc2\xb2",
        b"\xd9\xa3",
        b"sep=|\n",
        b"1,5",
    ),
    *(
        b"2026-03-29 01:30",
        b"2025-10-26 01:00",
        b"MWh",
        b"region",
        b"timestamp",
        b"45931.5",
        b"^.*$",
        b"1e-320",
        b"line",
    ),
]


def lines(header, rows):
    return "\n".join([header, *rows, ""]).encode()


def as_load(name):
    return plff_cli.check(2025, forecast=name, capacity=7000, **YEAR)


def targets(rng):
    """A sound file, and what reads it."""
    stamps, examples = [stamp(moment) for moment in WINDOW.times], resources.EXAMPLES
    per_unit = [f"{one},{unit}" for one in stamps for unit in "AB"]
    if rng.random() < 0.45:
        return Path(write_any(rng, WINDOW.times)[0]).read_bytes(), as_load
    return rng.choice(
        [
            (lines("timestamp,supplier_unit,qmlf_mwh", [f"{row},-1400.5" for row in per_unit]), as_load),
            (
                lines(stamps[0] + ",SYSTEM_DEMAND,ALL,5000", [f"{one},SYSTEM_DEMAND,ALL,5000" for one in stamps]),
                as_load,
            ),
            (
                lines("", (examples / "2025/synthetic-register.csv").read_text().splitlines()[::8]),
                lambda name: plff_cli.check(2025, forecast="good.csv", register=name, **YEAR),
            ),
            ((examples / "synthetic-derate.csv").read_bytes(), plff_cli.derate),
            ((examples / "synthetic-delivery.csv").read_bytes(), plff_cli.delivery),
            ((examples / "2018/synthetic-units.csv").read_bytes()[:290], plff_cli.lolp),
            (
                Path("good.csv").read_bytes(),
                lambda name: plff_cli.lolp(examples / "2018/synthetic-units.csv", load=name),
            ),
            ((resources.APPROVED / "2020.csv").read_bytes(), lambda name: plff_cli.diff(name, "approved:2020")),
            ((examples / "2020/plff.toml").read_bytes(), lambda name: plff_cli.check(2020, config=name)),
            (
                lines("timestamp,forecast_demand_mw,demand_mw", [f"{one},5,6" for one in stamps]),
                private(market.read_system),
            ),
            (
                lines("timestamp,unit,available_mw,forecast_available_mw", [f"{row},5,6" for row in per_unit]),
                private(market.read_availability),
            ),
            (lines("margin_mw,lolp", ["0,0.5", "10,1e-3"]), private(fleet.read_lolp_table, None)),
            (lines("month,amount", ["2016-01,5", "Feb 2016,6"]), private(market.read_pots, ["2016-01"])),
        ]
    )


def repacked(rng, data):
    """A CSV file as JSON, in an archive, or as any kind of workbook with marks and a second sheet."""
    rows = [row for row in csv.reader(data.decode(errors="replace").replace("\0", "").splitlines()) if row][:60]
    kind = rng.choice(["json", "zip", "gzip", *WRITERS])
    if kind == "json":
        records = [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]
        return dumps(
            rng.choice([records, {"Rows": records, "a": {"b": 1}}, {"columns": rows[0], "data": rows[1:]}])
        ).encode()
    if kind == "gzip":
        return gzip.compress(data, mtime=0)
    if kind == "zip":
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("table.csv", data)
        return packed.getvalue()
    cells = [[float(text) if re.fullmatch(r"[0-9]+\.?[0-9]*", text) else text for text in row] for row in rows]
    cells.append([Cell("a", struck=True, comment="b"), Cell("1", raised="2"), Cell(0.5, percent=True, down=2)])
    sheets = {"a": Sheet(cells, hidden_rows=[2]), "b": [["x", 1], ["y", 2]]}
    return Path(save(kind, sheets if rng.random() < 0.5 else sheets["a"])).read_bytes()


def private(reader, *more):
    return lambda name: reader(snapshot(Path(name)), Reading(), *more) and None


def damaged(rng, data):
    if data.startswith(b"PK") and rng.random() < 0.8:  # reach past the zip's checksums
        source, copy = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
        chosen = rng.choice([name for name in source.namelist() if not re.search("theme|docProps|vml|META|mime", name)])
        with zipfile.ZipFile(copy, "w") as target:
            for name in source.namelist():
                target.writestr(name, damaged(rng, source.read(name)) if name == chosen else source.read(name))
        return copy.getvalue()
    if b"\0\0\0" in data[:40] and rng.random() < 0.8:  # keep a binary file's offsets
        changed = bytearray(data)
        for _ in range(rng.choice([1, 3, 10])):
            changed[rng.randrange(len(data))] = rng.choice([0, 1, 127, 255, rng.randrange(256)])
        return bytes(changed)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(min(len(data), rng.choice([80, 10**9])) + 1)
        pieces = re.split(rb"([,;\t\n<>])", data)
        index, token = rng.randrange(len(pieces)), rng.choice(TOKENS)
        data = rng.choice(
            [
                data[:at] + token + data[at + rng.choice([0, 1, 5, 40]) :],
                data[:at] + rng.randbytes(1) + data[at + 1 :],
                data[:at] + data[rng.randrange(at + 1) :],
                data[:at],
                data + re.sub(rb"[^,;\t\n]+", token.replace(b"\\", b""), data[-60:].partition(b"\n")[2]),
                b"".join([*pieces[:index], token, *pieces[index + 1 :]]),
                data.replace(pieces[index] or b"0", token),
            ]
        )
    return data


def give_up(*_):
    raise RuntimeError("ten seconds on one file")


def main(seconds, seed):
    os.chdir(tempfile.mkdtemp(prefix="plff-fuzz-"))
    WINDOW.write(name="good.csv")
    signal.signal(signal.SIGALRM, give_up)
    rng, end, runs, failures = random.Random(seed), time.monotonic() + seconds, 0, set()
    while time.monotonic() < end:
        data, read = targets(rng)
        if data.isascii() and rng.random() < 0.5:
            data = repacked(rng, data)
        Path("case").write_bytes(damaged(rng, data))
        runs += 1
        signal.alarm(10)
        try:
            read("case")
        except plff_cli.PlffError:
            pass
        except BaseException as error:
            ours = [frame for frame in traceback.extract_tb(error.__traceback__) if "plff_cli" in frame.filename]
            if (place := f"{ours[-1].filename}:{ours[-1].lineno}") not in failures:
                failures.add(place)
                print(Path("case").rename(f"failure-{runs}").resolve(), place, repr(error)[:200], flush=True)
        signal.alarm(0)
    print(f"{runs:,} files in {seconds:g} s, {len(failures)} kinds of failure")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0))
