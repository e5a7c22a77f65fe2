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

SEEDS = range(int(os.environ.get("PLFF_SEEDS", 20)))
WINDOWS = (Window("2025-10-25", "2025-10-27"), Window("2026-03-28", "2026-03-30"), Window("2026-06-16", "2026-06-18"))


def read(window, name):
    days = {"from_": date.fromisoformat(window.first), "to": date.fromisoformat(window.last)}
    settings = Settings(year=2025, forecast=(Path(name),), capacity=7000, required=6500, **days)
    found = inspect(settings, read_inputs(settings))
    return found.findings, found.calculation


@pytest.mark.parametrize("seed", SEEDS)
def test_every_combination_of_forms_gives_the_clean_load(seed):
    rng = random.Random(seed)
    window = rng.choice(WINDOWS)
    name, described = write_any(rng, window.times)
    findings, calculation = read(window, name)
    assert [one.message for one in findings if one.severity != "note"] == [], described
    assert calculation.periods.select("time", "load_mw").rows() == [(t, smooth_load(t)) for t in window.times], (
        described
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_damage_is_passed_over_if_it_is_harmless_and_is_otherwise_refused_where_it_is(seed):
    rng = random.Random(seed)
    window = rng.choice(WINDOWS)
    rows = window.rows(rng.choice([wall, lambda moment: moment.isoformat()]))
    loads = [smooth_load(moment) for moment in window.times]
    index = rng.choice([loads.index(max(loads)), rng.randrange(12, 40), rng.randrange(100, len(rows) - 1)])
    row, cut = rows[index], rng.randrange(1, len(rows[index]))

    def with_rows(*edit):
        return read(window, write("load.csv", "timestamp,load_mw", *rows[:index], *edit, *rows[index + 1 :]))

    harmless = rng.choice(
        [[row, row], ["", row], [f" {row} "], [row, "# a remark"], ['"' + row.replace(",", '","') + '"']]
    )
    findings, calculation = with_rows(*harmless)
    assert [one.message for one in findings if one.severity != "note"] == [], harmless
    assert calculation.periods.select("time", "load_mw").rows() == list(zip(window.times, loads, strict=True))

    # A number cut in its digits is left out of these: it may still be a plausible one.
    short = row[: rng.randrange(1, row.index(",") + 2)]
    edits = [short, f"{row},7", f"{row} oops", f'"{row}', *(row[:cut] + stray + row[cut:] for stray in (",", "oops"))]
    harmful = rng.choice([[], *([edit] for edit in edits)])
    errors = [one for one in with_rows(*harmful)[0] if one.severity == "error"]
    assert any(one.line in (index + 1, index + 2) for one in errors), (harmful, errors)
