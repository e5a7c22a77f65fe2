"""`make bench`: whole-process time and peak memory, beside unchecked scripts in pandas and DuckDB.

    python -m tests.benchmarks.run [ROUNDS]

The two sides of each comparison run in turn, and the figure is the median of the rounds' ratios. Peak memory is that of
the largest process; a paper is made by two. It needs Linux, and about 3 GB of temporary space.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tests.benchmarks import history

HERE = Path(__file__).resolve().parent
YEAR = HERE.parent.parent / "fixtures" / "examples" / "2025" / "synthetic-forecast.csv"
PLFF = ("-m", "plff_cli")
CSV = ("--format", "csv")
PARAMETERS = (2025, 7312.45, 7000)  # the year, C and qCREQ of the example


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    mib: float


def measure(command, folder, exit_code=0):
    shutil.rmtree(folder / "out", ignore_errors=True)  # or plff would find its run already there
    os.sync()
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, *map(str, command)], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != exit_code:
        sys.exit(f"{command} exited with {child.returncode}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(title, a, b, folder, rounds):
    pairs = [(measure(a, folder), measure(b, folder)) for _ in range(rounds + 1)][1:]  # the first warms the caches
    ratios = [first.seconds / second.seconds for first, second in pairs]
    sides = [
        f"{median(one.seconds for one in side):.2f} s, {max(one.mib for one in side):.0f} MiB"
        for side in zip(*pairs, strict=True)
    ]
    row(title, *sides, f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def table(*header):
    print()
    row(*header)
    row(*["---"] * len(header))


def pandas(forecast, *flags):
    return [HERE / "script.py", forecast, *PARAMETERS, "out", *flags]


def compute(*flags):
    register = YEAR.with_name("synthetic-register.csv")
    return [*PLFF, "compute", "--year", 2025, "--register", register, "--required", 7000, *flags]


def plff(forecast, *flags):
    return compute("--forecast", forecast, *flags)


def main(rounds):
    study = [*PLFF, "fpf", "--year", 2018, "--annual-sum", 5e8]
    study += [part for name in ("units", "system", "availability") for part in (f"--{name}", f"{name}.csv")]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for maker in ("data", "history"):
            subprocess.run([sys.executable, "-m", f"tests.benchmarks.{maker}", folder], check=True)
        measure(plff(YEAR, "--out", "kept"), folder)
        table("A against B", "A", "B", "A's time over B's")
        for title, a, b in (
            ("One year to the paper: pandas, plff", pandas(YEAR), plff(YEAR)),
            ("One year, values only: pandas, plff", pandas(YEAR, "--values-only"), plff(YEAR, *CSV)),
            ("300 supplier units: pandas, plff", pandas("300.csv", "--values-only"), plff("300.csv", *CSV)),
            (
                "300 supplier units: DuckDB, plff",
                [HERE / "duckdb_script.py", "300.csv", *PARAMETERS],
                plff("300.csv", *CSV),
            ),
            ("300 supplier units with a row twice, without", plff("repeat.csv", *CSV), plff("300.csv", *CSV)),
            ("1,000 supplier units, 100", plff("1000.csv", *CSV), plff("100.csv", *CSV)),
            ("verify on a year's PDF, compute", [*PLFF, "verify", "kept/plff-2025-26/plff-2025-26.pdf"], plff(YEAR)),
            ("Ten years of history to the paper, compute", compute(*history.FLAGS), plff(YEAR)),
            ("fpf on 100 units, compute", study, plff(YEAR)),
        ):
            compare(title, a, b, folder, rounds)
        measure(study, folder)
        print(f"\nThe fpf paper is {(folder / 'out/fpf-2018/fpf-2018.pdf').stat().st_size / 1e6:.2f} MB.")

        table("lolp for 5,000 units", "Processor seconds", "MiB")
        for flags in (["fleet.csv"], ["slowest-fleet.csv"], ["slowest-fleet.csv", "--json"]):
            cost = measure([*PLFF, "lolp", *flags], folder)
            row(" ".join(flags), f"{cost.processor_seconds:.1f}", f"{cost.mib:.0f}")

        table("Refused as past a limit", "Seconds", "MiB")
        for path in sorted((folder / "oversized").iterdir()):
            cost = measure(plff(path), folder, exit_code=3)
            row(path.name, f"{cost.seconds:.1f}", f"{cost.mib:.0f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 7)
