"""Synthetic inputs for the benchmark. It runs apart from `run`, whose own memory would count in its children's."""

import sys
from pathlib import Path

import numpy as np
import polars as pl

from plff_cli import resources
from plff_cli.inputs.synthetic import synthetic_market
from tests.benchmarks.fleet import write_fleets
from tests.inputs.oversized import OVERSIZED


def supplier_units(count, path):
    """The first unit leaves on 1 February, and the last joins on 1 May."""
    year = pl.read_csv(resources.EXAMPLES / "2025" / "synthetic-forecast.csv", comment_prefix="#")
    shares = np.random.default_rng(count).dirichlet(np.ones(count))
    names = [f"SU_{400_000 + index}" for index in range(count)]
    units = pl.DataFrame({"supplier_unit": names, "share": shares})
    unit, time = pl.col("supplier_unit"), pl.col("timestamp")
    (
        year.lazy()
        .join(units.lazy(), how="cross", maintain_order="left_right")
        .filter((unit != names[0]) | (time < "2026-02-01"), (unit != names[-1]) | (time >= "2026-05-01"))
        .select("timestamp", "supplier_unit", qmlf_mwh=(pl.col("load_mw") * pl.col("share") / -2).round(3))
        .sink_csv(path)
    )


def hundred_units(folder):
    example = pl.read_csv(resources.EXAMPLES / "2018" / "synthetic-units.csv")
    units = pl.concat([example] * 4).head(100)
    scale = example["capacity_mw"].sum() / units["capacity_mw"].sum()
    units.with_columns((pl.col("capacity_mw") * scale).round(), unit=pl.format("U{}", pl.row_index())).write_csv(
        folder / "units.csv"
    )
    for name, frame in zip(("system", "availability"), synthetic_market(folder / "units.csv"), strict=True):
        frame.write_csv(folder / f"{name}.csv")


if __name__ == "__main__":
    target = Path(sys.argv[1])
    for number in (100, 300, 1000):
        supplier_units(number, target / f"{number}.csv")
    lines = (target / "300.csv").read_bytes().splitlines(keepends=True)
    (target / "repeat.csv").write_bytes(b"".join([*lines, lines[-1]]))
    hundred_units(target)
    write_fleets(target)
    (target / "oversized").mkdir()
    for title, make in OVERSIZED.items():
        make(target / "oversized" / title)
