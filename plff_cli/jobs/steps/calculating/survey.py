"""The working of `confirm`: a year's inputs as they would be read once the user's answers are saved."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from plff_cli.jobs.steps.calculating.gate import at_stake, settled, to_confirm
from plff_cli.jobs.steps.calculating.input_files import Inputs, read_inputs
from plff_cli.jobs.steps.calculating.plff import Inspection, inspect
from plff_cli.jobs.steps.issuing.own_words import branding_files, plff_words_findings
from plff_cli.jobs.steps.settings import confirmed_file, editing
from plff_cli.jobs.steps.settings.clock import today
from plff_cli.jobs.steps.settings.given import Given, choose_year, merged, parse_flags, refuse_dropped_tables
from plff_cli.jobs.steps.settings.plff_settings import NO_HISTORY, gather_plff, history_values, window_of
from plff_cli.jobs.steps.settings.settings_file import FOLLOWED, Config, Layer, last_match, refuse_unmet
from plff_cli.model.findings import Finding, UsageError, refuse_errors
from plff_cli.model.how_read import Unread
from plff_cli.model.results.inputs import Confirmation, Item
from plff_cli.model.settings.options import CONFIRM, SAVED, StrPath, as_flags, data_files, is_data
from plff_cli.model.settings.plff import Settings
from plff_cli.model.text import day, printable


@dataclass(frozen=True)
class Survey:
    stored: Config  # plff.toml as it is
    config: Config  # as it is to be saved
    settings: Settings
    inputs: Inputs
    result: Confirmation


def start(year: int | str, config: StrPath | None, options: Mapping[str, object]) -> Survey:
    chosen, flags = choose_year(year), parse_flags(options, CONFIRM)
    stored = editing.read_or_start(config)
    saved = merged([{name: value for name, value in flags.items() if name in SAVED}])
    if not stored.path.parent.is_dir():
        raise UsageError(f"--config {printable(stored.path)} is in a folder that does not exist. Make it first.")
    stated = merged([stored.shared, stored.years.get(chosen, {})])
    refuse_dropped_tables(stated, saved, stored.path)
    if "register" in saved and (pattern := stated.get("register")) and saved["register"].match(str(pattern)):
        last = last_match(pattern, stored.path, "register")  # naming the file that it finds keeps the pattern
        saved = {name: value for name, value in saved.items() if (name, value) != ("register", last)}
    amended = editing.amended(stored, chosen, saved, {}) if saved else stored
    return _surveyed(stored, amended, chosen, {name: value for name, value in flags.items() if not is_data(name)})


def answered(survey: Survey, file: str, answer: Mapping[str, object]) -> Survey:
    """With further reading settings. A filter or a mapping finds its own file, but a sheet must be given for one."""
    flags, config, year = parse_flags(answer, SAVED), survey.config, survey.settings.year
    saved = {name: flags[name] for name in answer}
    if saved.keys() <= {"map", "means", "where"} or len(survey.inputs.sources) == 1:
        return _surveyed(survey.stored, editing.amended(config, year, saved, {}), year, flags)
    return _surveyed(survey.stored, editing.amended(config, year, {}, {_key(survey, file): saved}), year, {})


def _key(survey: Survey, file: str) -> str:
    """The input as plff.toml names it, which may be by a pattern."""
    config, path = survey.config, next(path for path, one in survey.inputs.sources.items() if one.name == file)
    stated = data_files(merged([config.shared, config.years.get(survey.settings.year, {})]))
    named = [one for role in FOLLOWED for one in stated.get(role, ()) if last_match(one, config.path, role) == path]
    return editing.relative(named[0] if named else path, config.path.parent)


def _surveyed(stored: Config, config: Config, year: int, flags: Layer) -> Survey:
    given = gather_plff(year, flags | {"accept": (), "strict": False}, config, example=False)
    given.need(("register", "forecast", "history"))
    settings = _settings(given, stand_in=1.0)
    inputs = read_inputs(settings)
    found = inspect(settings, inputs)
    if found.calculation and given.values.get("required") and given.values.keys() & {"register", "capacity"}:
        found.findings.extend(plff_words_findings(found.calculation, branding_files(settings)))
    elif found.calculation:
        settings = _settings(given, stand_in=found.calculation.periods["load_mw"].sort()[-1])
        found = inspect(settings, inputs)
    findings = settled(found.findings, settings.reading)
    refuse_errors(findings)
    refuse_unmet(settings.reading)
    items = _items(found, findings, is_year_confirmed=bool(settings.reading.watch.figures))
    result = Confirmation(year=year, items=items, figures=found.figures, findings=findings)
    return Survey(stored, config, settings, inputs, result)


def _settings(given: Given, stand_in: float) -> Settings:
    """A load's doubts turn on its peaks, so a figure of their size stands in for a C or a qCREQ that is not given."""
    known = given.values
    absent = {} if known.get("required") else {"required": stand_in}
    absent |= {} if known.keys() & {"register", "capacity"} else {"capacity": stand_in}
    load = history_values(given) if known.keys() >= {"history", "peak", "energy"} else NO_HISTORY
    return given.settings(Settings, **window_of(given), **load, **absent)


def _items(found: Inspection, findings: Sequence[Finding], *, is_year_confirmed: bool) -> tuple[Item, ...]:
    doubts = sorted((one for one in findings if one.is_doubt), key=at_stake, reverse=True)
    inventory = {_which(one): one for how in found.files for one in how.unread}
    items = [_item(inventory.pop(_which(one.item), one.item), one, one.is_settled) for one in doubts if one.item]
    items += [_item(one, None, is_year_confirmed) for one in inventory.values()]
    others = (
        Item(file=one.file, kind="finding", name=one.code, texts=(one.text,), confirmed=one.is_settled, doubt=one)
        for one in doubts
        if not one.item
    )
    return (*items, *others)


def _which(one: Unread) -> tuple[object, ...]:
    return one.file, one.sheet, one.kind, one.name, one.line


def _item(one: Unread, doubt: Finding | None, confirmed: bool) -> Item:
    texts = tuple(dict.fromkeys(remark.cell or remark.text for remark in one.remarks))
    return Item(
        file=one.file,
        kind=one.kind,
        name=one.name,
        texts=texts,
        mw=one.mw,
        confirmed=confirmed,
        unread=one,
        doubt=doubt,
    )


def save(survey: Survey, doubts: Sequence[tuple[Finding, str]]) -> Confirmation:
    """Write the settings, and each of these doubts with its reason. A figure that moved is kept only if confirmed."""
    year, reading, config = survey.settings.year, survey.settings.reading, survey.config
    entries = [to_confirm(one, reading, reason) for one, reason in doubts if one.code != "figure-moved"]
    left = {one.subject for one in survey.result.findings if one.stops} - {one.subject for one, _ in doubts}
    reasons = {one.subject: reason for one, reason in doubts if one.code == "figure-moved"}
    figures = {
        name: replace(one, reason=reasons.get(name, ""))
        for name, one in survey.result.figures.items()
        if name not in left and one != reading.watch.figures.get(name)
    }
    path = config.path.with_name(confirmed_file.NAME)
    before = confirmed_file.text_of(path)
    text = confirmed_file.amended(before, year, list(dict.fromkeys(entries)), figures, f"Confirmed on {day(today())}.")
    written = [config.path] if editing.save(config.path, config.text, survey.stored.text) else []
    files = {one.file for one, _ in doubts if one.item}
    quoted = [path for path, one in survey.inputs.sources.items() if one.name in files]
    if (entries or figures) and editing.save(path, text, before, quoted):
        written.append(path)
    olds = [as_flags({name: value}) for name, value in survey.stored.years.get(year, {}).items()]
    kept = set(as_flags(config.years.get(year, {})))
    replaced = tuple(shlex.join(old) for old in olds if not kept.issuperset(old))
    return replace(_surveyed(config, config, year, {}).result, is_saved=True, files=tuple(written), replaced=replaced)
