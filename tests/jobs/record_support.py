"""Runs for the tests of the record. Those of the released version come with a PDF, so none need be typeset."""

import io
import shutil
from datetime import date
from pathlib import Path

import pypdf

from plff_cli.runs.publish import freeze
from plff_cli.runs.record import Receipt
from plff_cli.runs.stored import open_folder
from tests.jobs.support import N
from tests.runs.support import reseal
from tests.support import ROOT, RUN, plff

RELEASED = ROOT / "tests" / "stored" / "format-1"
APPROVAL = Path("out/plff-2025-26-approved")
FIRST, SECOND = (Path(f"out/plff-2025-26-submission-{number}") for number in (1, 2))
PUBLIC = Path("out/plff-2025-26-public")
SPIKE = [{"code": "load-spike", "severity": "warning", "text": "A spike."}]  # as 1.1 stored it
DAYS = ("--from", "2025-11-18", "--to", "2025-11-19")  # the window of every released run


def released_draft(place="out"):
    """Makes a released run the draft. That of `out` gives 0.774 and 0.822."""
    shutil.rmtree(RUN, ignore_errors=True)
    return Path(shutil.copytree(RELEASED / place / RUN.name, RUN))


def submit(*flags, run=RUN, on="2025-09-30"):
    return plff("submit", run, "--on", on, "--json", *flags)


def released_record():
    """A year that release 1.1 took to publication, with its settings file."""
    for name in ("out", "plff.toml", "commentary.md", "synthetic-forecast.csv", "synthetic-register.csv"):
        source = RELEASED.with_name("format-2") / name
        (shutil.copytree if source.is_dir() else shutil.copy)(source, name)


def with_spike(*flags):
    """A run that 1.1 would have stored with a warning that is a doubt, and that nobody has accepted."""
    assert N.compute(*DAYS, "--date", "2025-09-01", *flags, forecast=N.write()).code == 0
    reseal(RUN, format=2, findings=SPIKE)


def already_submitted(place="out", on="2025-09-30"):
    """Makes a released run the draft and the next submission."""
    keep(released_draft(place), on)


def keep(folder, on="2025-09-30", accepted=()):
    """Makes a run the next submission, without the time that `submit` takes to verify it and make what is sent."""
    run = open_folder(folder)
    files = {name: run.read(name) for name in run.manifest.files}
    files |= {f"send/{name}": data for name, data in files.items() if name.endswith(".pdf")}
    freeze(RUN.parent, run.manifest, files, Receipt(1, date.fromisoformat(on), accepted))


def approve(run, *flags, on="2025-10-10", formats="csv"):
    return plff("approve", run, "--on", on, "--format", formats, "--json", *flags)


def sent_pdf(folder):
    return folder / "send" / "plff-2025-26.pdf"


def year_status(*flags, year=2025):
    return next(one for one in plff("status", "--json", *flags).json["years"] if one["year"] == year)


def bound(name, *papers):
    """The papers behind a blank cover letter, as a tool that merges pages leaves them: with no attachments."""
    writer = pypdf.PdfWriter()
    writer.add_blank_page(595, 842)
    for paper in papers:
        writer.append(io.BytesIO(Path(paper).read_bytes()))
    writer.write(name)
    return name
