"""The settings of a PLFF calculation, from what was given: its window, and its forecast or its history."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from plff_cli.jobs.steps.settings.given import Given, choose_year, gather
from plff_cli.jobs.steps.settings.settings_file import Config, Layer
from plff_cli.model.findings import UsageError
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import StrPath
from plff_cli.model.settings.plff import MWH_IN_TWH, HistorySettings, Settings
from plff_cli.model.text import listed, megawatts, printable, trimmed, year_label
from plff_cli.rules.years import first_day, last_day
from plff_cli.runs import manifest

PLFF_EXAMPLES = (2020, 2025)
FIGURES = ("peak", "energy", "base_year", "percentile")
NO_HISTORY = vars(HistorySettings())
_NOT_TABLES = (".md", ".pdf", ".doc", ".docx", ".toml", ".ini", ".db", ".png", ".jpg", ".py", ".lnk", ".tmp", ".bak")


def gather_plff(year: int | str | None, flags: Layer, config: StrPath | Config | None, example: bool) -> Given:
    given = gather(choose_year(year), flags, config, example, PLFF_EXAMPLES)
    # In plff.toml these may stand beside a forecast, which beats them. As flags they would seem to have had effect.
    if given.values.get("forecast") and (idle := [flag(name) for name in FIGURES if name in flags]):
        raise UsageError(
            f"A forecast is used as it is, so {listed(idle)} would have no effect. "
            f"Leave {'them' if len(idle) > 1 else 'it'} out, or give --history in place of --forecast."
        )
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


def history_values(given: Given) -> Layer:
    """What replaces the given values, for a year that is to be built."""
    given.need("history", "peak", "energy")
    _refuse_impossible(given.year, given.values["peak"], given.values["energy"])
    if (base_year := given.values.get("base_year")) and base_year >= given.year:
        raise UsageError(
            f"--base-year {year_label(base_year)} is not before {year_label(given.year)}. Give an earlier year."
        )
    return {"history": history_files(given.values["history"])}


def _refuse_impossible(year: int, peak: float, energy: float) -> None:
    hours = 24 * (first_day(year + 1) - first_day(year)).days
    mean = energy * MWH_IN_TWH / hours
    if mean < peak:
        return
    cure = "Check both figures: the peak is in MW, and the energy in TWh."
    for unit, in_twh in (("GWh", 1e3), ("MWh", 1e6)):
        if peak / 10 < mean / in_twh < peak:
            cure = f"If the energy is in {unit}, give it in TWh: --energy {energy / in_twh:.10g}."
    if peak < 100 and peak * 100 < mean < peak * 1000:  # no market peaks at under 100 MW
        cure = f"If the peak is in GW, give it in MW: --peak {peak * 1000:.10g}."
    raise UsageError(
        f"An energy of {trimmed(energy)} TWh is a mean load of {megawatts(round(mean))}, "
        f"and the peak, {megawatts(peak)}, must be above the mean. {cure}"
    )


def refuse_output_among_history(output: Path, history: Sequence[Path]) -> None:
    """A built load that lay in a folder of history would pass for real demand when a later year is built."""
    folders = Path(os.path.realpath(output)).parents
    if output.suffix.lower() not in _NOT_TABLES and any(Path(os.path.realpath(one)) in folders for one in history):
        raise UsageError(
            f"--output {printable(output)} is in a folder of history, where it would later be read as real demand. "
            "Name a file outside that folder."
        )


def history_files(paths: Sequence[Path]) -> tuple[Path, ...]:
    """Each file once, in an order that does not depend on the order given."""
    files: dict[str, Path] = {}
    for path in paths:
        inside = list(_tables_in(path)) if os.path.isdir(path) else [path]  # noqa: PTH112 (Path.is_dir can raise)
        if not inside:
            raise UsageError(f"--history {printable(path)} is a folder with no table in it. Put the files there.")
        files |= {os.path.realpath(file): file for file in inside}
    return tuple(file for _, _, file in sorted((file.name, real, file) for real, file in files.items()))


def _tables_in(folder: Path) -> Iterator[Path]:
    """Hidden files, lock files, documents and run folders are passed over. Anything else must be readable."""
    for path in sorted(folder.iterdir()):
        if path.name.lower().startswith((".", "~$", "readme")):
            continue
        if path.is_dir():
            if not (path.is_symlink() or (path / manifest.NAME).exists()):
                yield from _tables_in(path)
        elif path.suffix.lower() not in _NOT_TABLES:
            yield path
