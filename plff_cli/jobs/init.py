"""`plff init`: a commented settings file, and input files to fill in."""

from pathlib import Path

from plff_cli import resources
from plff_cli.jobs.steps.settings import editing
from plff_cli.jobs.steps.settings.given import choose_year, merged, parse_flags, parsed
from plff_cli.jobs.steps.settings.settings_file import Config, Layer
from plff_cli.model import values
from plff_cli.model.columns import Schema, studies
from plff_cli.model.findings import UsageError
from plff_cli.model.results.inputs import Setup
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.options import INIT, OPTIONS, StrPath, data_files, replaced_by
from plff_cli.model.text import listed, printable
from plff_cli.outputs import tables
from plff_cli.rules import calendar
from plff_cli.rules.years import first_day, last_day
from plff_cli.runs.publish import write_file

# What belongs to one year alone, and is not rolled on: its figures, its forecast, its dates, its words and sign-offs.
_OF_ONE_YEAR = (
    *("forecast", "capacity", "required", "reserve", "peak", "energy", "base_year", "from_", "to", "date"),
    *("required_source", "forecast_source", "register_source", "document_reference", "revision", "compare_with"),
    *("commentary", "summary", "prepared_by", "checked_by", "accept", "allow_gaps"),
)
# Scripts add rows under this header, so it does not gain the register's further columns.
_REGISTER = (
    "cmu,capacity_mw,entry,type,loss_factor,terminated_mw,status,"
    "start_date,end_date,capacity_year,commissioning_date,long_stop_date\n"
)
_COMMANDS = ("derate", "delivery", "lolp", "fpf")

_FPF = """\
# Settings for plff fpf. Keys are the flags' names, a flag beats a key, and paths are relative to this file.

[year.{year}]
units = "units.csv"                # a row for each unit; leave the outage rate empty for wind
system = "system.csv"              # a row for each half hour of whole months
availability = "availability.csv"  # a row for each unit in each of those half hours
# annual-sum = ...                 # in euro. Give this or pots, and remove the first #
# pots = "pots.csv"
# lolp = "lolp.csv"                # without it, the table is built from the units
# factor = 0.35                    # the value to propose
# current-factor = 0.35            # the value in force
# organisation = "Your organisation"
# reasons = "Why you propose that value, for the conclusion."
# fairness = "Your view, for section 4.3."
# gaming = "Your view, for section 4.4."
# summary = "summary.md"           # Markdown: your own opening
# commentary = "commentary.md"     # Markdown: a section of your own
"""


def init(
    year: int | str | None = None,
    *,
    config: StrPath | None = None,
    templates: StrPath | None = None,
    for_: str | None = None,
    like: int | str | None = None,
    **options: object,
) -> Setup:
    """Start `plff.toml`, or add a year to it. The inputs and settings that are given are written into it.

    `like` starts from that year's settings, and `templates` gets the bundled pages to edit. With `for_`, the blank
    input files of that other command are written instead. No file but `plff.toml` is ever written over.
    """
    flags, pages = parse_flags(options, INIT), {}
    flags.pop("tally", None)
    if templates is not None:
        folder = parsed("--templates", values.path, templates)
        pages = {folder / page.name: page.read_bytes() for page in sorted(resources.TEMPLATES.iterdir())}
    if for_ is None:
        return _start_year(choose_year(year), config, like, flags, pages)
    command = parsed("--for", values.one_of(*_COMMANDS), for_)
    if others := [flag(name) for name, value in {"config": config, "like": like, **flags}.items() if value is not None]:
        raise UsageError(f"--for chooses its own files. Leave out {listed(others)}.")
    if command == "fpf" and year is None:
        raise UsageError("Missing --year. Give the calendar year that names the paper, such as 2018.")
    chosen = None if year is None else parsed("--year", values.calendar_year, year)
    files = _blank_files(command, chosen)
    written, kept = _write_new(files | pages)
    return Setup(
        year=chosen,
        config=next(iter(files)) if command == "fpf" else None,
        written=tuple(written),
        kept=tuple(kept),
        command=command,
        blanks=tuple(files),
    )


def _start_year(year: int, config: StrPath | None, like: object, flags: Layer, pages: dict[Path, bytes]) -> Setup:
    read = editing.read_or_start(config)
    settings, blanks = merged([flags]), {}
    by_file: dict[str, Layer] = {}
    if like is not None:
        settings, by_file = _rolled_on(read, parsed("--like", values.capacity_year, like), year, flags)
    elif year not in read.years:
        has, folder = replaced_by(read.shared | flags), read.path.parent / str(year)
        blanks = {name: folder / f"{name}.csv" for name in ("forecast", "register") if name not in has}
        settings = {name: (path,) if OPTIONS[name].repeats else path for name, path in blanks.items()} | settings
    is_changed = editing.save(read.path, editing.amended(read, year, settings, by_file).text, read.text)
    written, kept = _write_new({path: _blank(name, year) for name, path in blanks.items()} | pages)
    (written if is_changed else kept).insert(0, read.path)
    given = merged([read.shared, read.years.get(year, {}), settings])
    needed = ["required", *(["peak", "energy"] if "history" in given else [])]
    missing = [name for name in needed if name not in given]
    missing += [name for name in ("forecast", "register") if name not in replaced_by(given)]
    return Setup(
        year=year,
        config=read.path,
        written=tuple(written),
        kept=tuple(kept),
        blanks=tuple(blanks.values()),
        missing=tuple(missing),
    )


def _rolled_on(config: Config, earlier: int, year: int, flags: Layer) -> tuple[Layer, dict[str, Layer]]:
    """The new year's settings, and those of each new file that takes the place of one with settings of its own."""
    if earlier not in config.years:
        raise UsageError(f"{printable(config.path)} has no [year.{earlier}] for --like to start from.")
    if year in config.years:
        raise UsageError(f"{printable(config.path)} already has [year.{year}]. Leave out --like, or remove that table.")
    before, by_file = config.years[earlier], {}
    for role, paths in data_files(flags).items():
        tables = [one for one in config.files if any(map(one.covers, data_files(before).get(role, ())))]
        for path in paths:
            if own := merged([one.settings for one in tables if not one.covers(path)]):
                by_file[editing.relative(path, config.path.parent)] = own
    return merged([{name: value for name, value in before.items() if name not in _OF_ONE_YEAR}, flags]), by_file


def _write_new(files: dict[Path, bytes]) -> tuple[list[Path], list[Path]]:
    """Those that were written, and those that were there already."""
    kept = [one for one in files if one.exists() or one.is_symlink()]
    written = [one for one in files if one not in kept]
    for one in written:
        write_file(one, files[one])
    return written, kept


def _blank(role: str, year: int) -> bytes:
    """A register with no rows, or every half hour of the year with its load left empty."""
    if role == "register":
        return _REGISTER.encode()
    periods = calendar.periods(year, first_day(year), last_day(year), "capacity-year", "00:00")
    return tables.csv(periods.select(timestamp="time", load_mw=None))


def _blank_files(command: str, year: int | None) -> dict[Path, bytes]:
    """Those of a calculation other than PLFF. The first is the one that the command is given."""
    if command == "derate":
        return {Path("derate.csv"): _header(studies.DERATING)}
    if command == "delivery":
        alternatives = [column.or_else for column in studies.DELIVERY.columns]
        return {Path("delivery.csv"): _header(studies.DELIVERY, *alternatives)}
    if command == "lolp":
        return {
            Path("lolp-units.csv"): _header(studies.UNITS, "conventional"),
            Path("lolp-load.csv"): b"timestamp,load_mw\n",
        }
    files = {
        "plff.toml": _FPF.format(year=year).encode(),
        "units.csv": _header(studies.UNITS, "number_of_units"),
        "system.csv": _header(studies.SYSTEM),
        "availability.csv": _header(studies.AVAILABILITY),
        "pots.csv": _header(studies.POTS),
        "lolp.csv": _header(studies.LOLP_TABLE, "output_lolp"),
    }
    return {Path(f"fpf-{year}") / name: content for name, content in files.items()}


def _header(schema: Schema, *without: str) -> bytes:
    return (",".join(column.name for column in schema.columns if column.name not in without) + "\n").encode()
