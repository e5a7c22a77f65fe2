"""The calculation that `explain` and `scenarios` ask about: a fresh one, or that of a finished run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from plff_cli.jobs.steps.calculating.input_files import read_inputs
from plff_cli.jobs.steps.calculating.plff import calculate
from plff_cli.jobs.steps.record.stored_runs import open_values
from plff_cli.jobs.steps.settings.given import Given, choose_year
from plff_cli.jobs.steps.settings.plff_settings import gather_plff, plff_settings
from plff_cli.jobs.steps.settings.settings_file import Layer
from plff_cli.model import text
from plff_cli.model.errors import InputRefused, UsageError
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.declare import StrPath, flag
from plff_cli.model.settings.options import INPUTS
from plff_cli.model.source import Source
from plff_cli.runs.stored import changed


class Question(NamedTuple):
    calculation: Calculation
    inputs: Iterable[Path | None] | Mapping[Path, Source]  # for `export`
    given: Given
    run: str | None = None  # the name, date and id of a finished run


def in_question(
    year: int | str | None, run: StrPath | None, flags: Layer, config: StrPath | None, example: bool
) -> Question:
    if run is None:
        given = gather_plff(year, flags, config, example)
        settings = plff_settings(given)
        inputs = read_inputs(settings)
        return Question(calculate(settings, inputs), inputs.sources, given)

    clashing = [flag(name) for name in flags if name in INPUTS - {"accept"}]
    if clashing := [*clashing, "--example"] if example else clashing:
        raise UsageError(f"--run takes a run with its own settings. Leave out {text.listed(clashing)}.")
    opened = open_values(run, config=config)
    if (calculation := opened.calculation) is None:
        if any(found.code == "read-as-printed" for found in opened.findings):
            raise InputRefused([changed(opened.label, "is not as it was issued")])
        raise UsageError(f"--run {text.printable(run)} holds values but no load. Give the run folder.")
    own = calculation.settings
    if year is not None and choose_year(year) != own.year:
        raise UsageError(f"--run {text.printable(run)} is for {text.year_label(own.year)}. Leave out --year.")
    if opened.path and opened.path.is_file():  # anyone may hold a paper, so the answer is not in its issuer's name
        own = own.with_paper(organisation=None, logo=None)
    own = replace(own, reading=replace(own.reading, accept=(*own.reading.accept, *flags.get("accept", ()))))
    given = Given(own.year, flags, own.example, "on the command line")
    return Question(replace(calculation, settings=own), [opened.path], given, opened.label)
