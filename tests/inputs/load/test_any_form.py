"""Seeded property tests of the whole reader. Set PLFF_SEEDS for more cases than CI has time for."""

import os
import random
from datetime import date
from pathlib import Path

import pytest

from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.calculating.plff import inspect
from plff_cli.model.settings.plff import Settings
from tests.inputs.load.forms import write_any
from tests.support import Window, smooth_load, wall, write

SEEDS = range(int(os.environ.get("PLFF_SEEDS", 40)))
WINDOWS = (Window("2025-10-25", "2025-10-27"), Window("2026-03-28", "2026-03-30"), Window("2026-06-16", "2026-06-18"))


def read(window, name):
    days = {"from_": date.fromisoformat(window.first), "to": date.fromisoformat(window.last)}
    settings = Settings(year=2025, forecast=(Path(name),), capacity=7000, required=6500, **days)
    return inspect(settings, read_inputs(settings))


@pytest.mark.parametrize("seed", SEEDS)
def test_every_combination_of_forms_gives_the_clean_load(seed):
    rng = random.Random(seed)
    window = rng.choice(WINDOWS)
    name, described = write_any(rng, window.times)
    _, findings, calculation = read(window, name)
    assert [one.message for one in findings if one.severity != "note"] == [], described
    assert calculation.periods.select("time", "load_mw").rows() == [(t, smooth_load(t)) for t in window.times], (
        described
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_damage_never_changes_the_result_without_a_finding(seed):
    rng = random.Random(seed)
    window = rng.choice(WINDOWS)
    rows = window.rows(rng.choice([wall, lambda moment: moment.isoformat()]))
    clean = read(window, window.write(rows)).calculation.weeks
    loads = [smooth_load(moment) for moment in window.times]
    index = rng.choice([loads.index(max(loads)), 0, len(rows) - 1, rng.randrange(len(rows))])
    row, cut = rows[index], rng.randrange(1, len(rows[index]))
    # A number cut in its decimals is still a plausible number, which no reader could tell from a true one.
    short = row[: rng.randrange(1, row.rindex("."))]
    edits = [short, short, f"{row},7", f"{row},", f"{row} oops", f'"{row}']
    edits += [row[:cut] + stray + row[cut:] for stray in (",", "oops", '"')]
    rows[index : index + 1] = rng.choice([[], [row, row], [row, "oops"], *([edit] for edit in edits)])
    _, findings, calculation = read(window, write("load.csv", "timestamp,load_mw", *rows))
    assert any(one.severity != "note" for one in findings) or calculation.weeks.equals(clean), rows[
        index - 1 : index + 2
    ]
