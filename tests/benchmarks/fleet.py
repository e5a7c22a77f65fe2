"""Synthetic fleets at the limits that `lolp` allows: 5,000 units, and close to 1,000,000 MW.

python -m tests.benchmarks.fleet FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import polars as pl

from plff_cli.model import limits


def write_fleets(folder):
    """One with the outage rates of real plant, and the slowest: equal units, each out half of the time."""
    random, count = np.random.RandomState(5000), limits.FLEET_UNITS
    mean_mw = limits.FLEET_MW // count
    fleets = {
        "fleet.csv": (random.randint(10, 2 * mean_mw - 20, count), random.uniform(0.02, 0.12, count).round(3)),
        "slowest-fleet.csv": (np.full(count, mean_mw), np.full(count, 0.5)),
    }
    for name, (capacity, rate) in fleets.items():
        units = pl.DataFrame({"capacity_mw": capacity, "forced_outage_rate": rate})
        units.select(pl.format("U{}", pl.row_index()).alias("unit"), pl.all()).write_csv(folder / name)
    return [folder / name for name in fleets]


if __name__ == "__main__":
    write_fleets(Path(sys.argv[1]))
