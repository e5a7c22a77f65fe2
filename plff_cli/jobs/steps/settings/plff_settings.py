"""The settings of a PLFF calculation, from what was given."""

from dataclasses import replace

from plff_cli.jobs.steps.history.given import NO_HISTORY, history_values, refuse_idle_figures
from plff_cli.jobs.steps.settings.given import Given, choose_year, gather
from plff_cli.jobs.steps.settings.settings_file import Config, Layer
from plff_cli.model.errors import UsageError
from plff_cli.model.settings.declare import StrPath, flag
from plff_cli.model.settings.plff import Settings
from plff_cli.model.text import year_label
from plff_cli.rules.years import first_day, last_day

PLFF_EXAMPLES = (2020, 2025)


def gather_plff(year: int | str | None, flags: Layer, config: StrPath | Config | None, example: bool | None) -> Given:
    given = gather(choose_year(year), flags, config, example, PLFF_EXAMPLES)
    refuse_idle_figures(flags, given)
    return replace(given, is_confirmable=True)


def plff_settings(given: Given) -> Settings:
    given.need(("forecast", "history"), ("register", "capacity"), "required")
    window = window_of(given)
    load = NO_HISTORY if given.values.get("forecast") else history_values(given)
    return given.settings(Settings, **window, **load)


def window_of(given: Given) -> Layer:
    first, last = first_day(given.year), last_day(given.year)
    window = {"from_": given.values.get("from_", first), "to": given.values.get("to", last)}
    for name, value in window.items():
        if not first <= value <= last:
            raise UsageError(
                f"{flag(name)} {value} is outside Capacity Year {year_label(given.year)}, {first} to {last}. "
                "A window cannot cross 1 October, where capacity and requirement change: make two runs."
            )
    if window["from_"] > window["to"]:
        raise UsageError(f"--from {window['from_']} is after --to {window['to']}. Swap them.")
    return window
