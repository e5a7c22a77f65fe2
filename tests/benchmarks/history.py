"""Ten years of synthetic quarter-hourly history for the benchmark.

python -m tests.benchmarks.history FOLDER
"""

import sys
from pathlib import Path

# Run in FOLDER, in place of --forecast, for 2025/26. They are here so that the benchmark need not load polars.
FLAGS = ["--history", "history", "--peak", 7000, "--energy", 42]


def main(folder):
    from plff_cli.inputs.synthetic import synthetic_year

    (folder / "history").mkdir(parents=True)
    for year in range(2013, 2023):
        content = synthetic_year(year, growth=1 - 0.015 * (2025 - year), minutes=15)
        (folder / "history" / f"synthetic-{year}.csv").write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
