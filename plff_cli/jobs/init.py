"""`plff init`: a commented settings file, and input files to fill in."""

from pathlib import Path

from plff_cli import resources
from plff_cli.jobs.steps.settings import blank_files, settings_file
from plff_cli.jobs.steps.settings.given import choose_year, parsed
from plff_cli.model import values
from plff_cli.model.errors import UsageError
from plff_cli.model.results.init import Setup
from plff_cli.model.settings.declare import StrPath
from plff_cli.model.text import year_label
from plff_cli.outputs import tables
from plff_cli.rules import calendar
from plff_cli.rules.years import first_day, last_day
from plff_cli.runs.publish import append_file, write_file

_TOP = """\
# Settings for plff. Keys are the flags' names, a flag beats a key, and paths are relative to this file.

[report]
# organisation = "Your organisation"
# logo = "logo.svg"
# format = ["pdf", "csv", "json", "xlsx", "docx"]
# contact = "Where questions should go"
# prepared-by = "Name"
# checked-by = "Name"
"""
_YEAR = """
# Capacity Year {label}: 1 October {year} to 30 September {after}.
[year.{year}]
forecast = ["{year}/forecast.csv"]  # or your own files, as they are: CSV, xlsx, Parquet or SEMO's XML
register = "{year}/register.csv"    # or, in its place, the total in MW: capacity = ...
# required = ...                  # qCREQ in MW. It has no default: fill it in and remove the first #
# required-source = "Where qCREQ is published"
# reserve = 0                     # qCREQAR in MW
# basis = "awarded"               # or "long-stop" or "per-period"
# weeks = "capacity-year"         # or "iso"
#
# With no half-hourly forecast, build one from past demand. Remove forecast above, and give these three.
# history = ["history"]           # files or folders of past demand
# peak = ...                      # the year's peak demand in MW
# energy = ...                    # the year's total energy in TWh
#
# Your own words for the paper.
# forecast-source = "Where the forecast comes from"
# register-source = "Where the register comes from"
# document-reference = "Your reference"
# commentary = "{year}/commentary.md"  # Markdown: a section of your own
"""
# Scripts add rows under this header, so it does not gain the register's further columns.
_REGISTER = (
    "cmu,capacity_mw,entry,type,loss_factor,terminated_mw,status,"
    "start_date,end_date,capacity_year,commissioning_date,long_stop_date\n"
)


def init(
    year: int | str | None = None,
    *,
    config: StrPath | None = None,
    templates: StrPath | None = None,
    for_: str | None = None,
) -> Setup:
    """Start `plff.toml`, or add a year to it. Nothing is overwritten. `templates` gets the bundled pages to edit.

    With `for_`, the blank input files of that other command are written instead.
    """
    pages = {}
    if templates is not None:
        folder = parsed("--templates", values.path, templates)
        pages = {folder / page.name: page.read_bytes() for page in sorted(resources.TEMPLATES.iterdir())}
    if for_ is None:
        return _start_year(year, config, pages)
    command = parsed("--for", values.one_of(*blank_files.COMMANDS), for_)
    if config is not None:
        raise UsageError("--for chooses its own files. Leave out --config.")
    if command == "fpf" and year is None:
        raise UsageError("Missing --year. Give the calendar year that names the paper, such as 2018.")
    chosen = None if year is None else parsed("--year", values.calendar_year, year)
    files = blank_files.blank_files(command, chosen)
    written, kept = _write_new(files | pages)
    return Setup(
        year=chosen,
        config=next(iter(files)) if command == "fpf" else None,
        written=tuple(written),
        kept=tuple(kept),
        command=command,
        blanks=tuple(files),
        findings=(),
    )


def _start_year(year: int | str | None, config: StrPath | None, pages: dict[Path, bytes]) -> Setup:
    chosen = choose_year(year)
    path = Path(settings_file.NAME) if config is None else parsed("--config", values.path, config)
    existing = settings_file.read_config(path) if path.exists() else None
    is_new_year = existing is None or chosen not in existing.years
    section = _YEAR.format(year=chosen, after=chosen + 1, label=year_label(chosen))
    if is_new_year and existing:
        settings_file.parse_config(path, f"{existing.text}\n{section}")  # refuse rather than leave it unreadable

    files = {path.parent / str(chosen) / name: content for name, content in _inputs(chosen).items() if is_new_year}
    written, kept = _write_new(files | pages)
    if existing is None:
        write_file(path, (_TOP + section).encode())
    elif is_new_year:
        text = section if existing.text.endswith("\n") else "\n" + section
        append_file(path, text.replace("\n", "\r\n" if "\r\n" in existing.text else "\n").encode(existing.encoding))
    (written if is_new_year else kept).insert(0, path)
    return Setup(year=chosen, config=path, written=tuple(written), kept=tuple(kept), findings=())


def _write_new(files: dict[Path, bytes]) -> tuple[list[Path], list[Path]]:
    """Those that were written, and those that were there already."""
    kept = [one for one in files if one.exists() or one.is_symlink()]
    written = [one for one in files if one not in kept]
    for one in written:
        write_file(one, files[one])
    return written, kept


def _inputs(year: int) -> dict[str, bytes]:
    """Every half hour of the year with its load left empty, and a register with no rows."""
    periods = calendar.periods(year, first_day(year), last_day(year), "capacity-year", "00:00")
    return {
        "forecast.csv": tables.csv(periods.select(timestamp="time", load_mw=None)),
        "register.csv": _REGISTER.encode(),
    }
