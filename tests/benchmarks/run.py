"""`make bench`: whole-process time and peak memory, beside an unchecked pandas script.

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

HERE = Path(__file__).resolve().parent
YEAR = HERE.parent.parent / "fixtures" / "examples" / "2025" / "synthetic-forecast.csv"


def measure(command, folder, exit_code=0):
    """Seconds and MiB."""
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
    return seconds, usage.ru_maxrss / 1024


def compare(title, a, b, folder, rounds):
    pairs = [(measure(a, folder), measure(b, folder)) for _ in range(rounds + 1)][1:]  # the first warms the caches
    ratios = [first[0] / second[0] for first, second in pairs]
    sides = [
        f"{median(t for t, _ in side):.2f} s, {max(m for _, m in side):.0f} MiB" for side in zip(*pairs, strict=True)
    ]
    print(
        f"| {title} | {sides[0]} | {sides[1]} | {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f}) |",
        flush=True,
    )


def script(forecast, *flags):
    return [HERE / "script.py", forecast, 2025, 7312.45, 7000, "out", *flags]


def plff(forecast, *flags):
    capacity = ["--register", YEAR.with_name("synthetic-register.csv")]
    return ["-m", "plff_cli", "compute", "--year", 2025, "--forecast", forecast, *capacity, "--required", 7000, *flags]


def main(rounds):
    csv = ("--format", "csv")
    study = ["-m", "plff_cli", "fpf", "--year", 2018, "--annual-sum", 5e8]
    study += [part for name in ("units", "system", "availability") for part in (f"--{name}", f"{name}.csv")]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([sys.executable, "-m", "tests.benchmarks.data", folder], check=True)
        print("| A against B | A | B | A's time over B's |\n|---|---|---|---|")
        for title, a, b in (
            ("One year to the paper: script, plff", script(YEAR), plff(YEAR)),
            ("One year, values only: script, plff", script(YEAR, "--values-only"), plff(YEAR, *csv)),
            (
                "300 supplier units, values only: script, plff",
                script("300.csv", "--values-only"),
                plff("300.csv", *csv),
            ),
            ("plff: 1,000 supplier units, 100", plff("1000.csv", *csv), plff("100.csv", *csv)),
            ("plff: fpf on 100 units, compute", study, plff(YEAR)),
        ):
            compare(title, a, b, folder, rounds)
        measure(study, folder)
        print(f"\nThe fpf paper is {(folder / 'out/fpf-2018/fpf-2018.pdf').stat().st_size / 1e6:.2f} MB.")
        print("\n| Refused as past a limit | Seconds | MiB |\n|---|---|---|")
        for path in sorted((folder / "oversized").iterdir()):
            print("| {} | {:.1f} | {:.0f} |".format(path.name, *measure(plff(path), folder, exit_code=3)), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 7)
