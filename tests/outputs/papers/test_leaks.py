"""Nothing confidential is in a paper, its attachments, send/ or the public files. All data is synthetic."""

import io
import re
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pypdf
import pytest

from tests.jobs.study_support import secret_market
from tests.support import NOVEMBER, ROOT, RUN, pages, pages_of, plff, stamp, write

SUBMISSION, APPROVAL, PUBLIC = (Path(f"{RUN}-{ending}") for ending in ("submission-1", "approved", "public"))
HEADER = ("cmu", "name", "entry", "ZQX won", "status", "loss_factor", "commissioning_date", "ZQX remarks")
ENTRIES = (
    ("ZQX_1", "ZQX first", "ZQX-E1", 7100, "active", 0.99, None, "ZQX sound"),
    ("ZQX_2", "ZQX second", "ZQX-E2", 213.713, "ZQX ended", 1, None, "ZQX sound"),
    ("ZQX_3", "ZQX third", "ZQX-E3", 88.419, "active", 1, "2027-03-01", "ZQX sound"),
    ("ZQX_4", "ZQX fourth", "ZQX-E4", 57.293, "active", 1, None, "ZQX insolvent"),
)
# The deductions, and the award that they are taken from, with and without the entry that the filter leaves out.
PLANTED = re.compile(r"zqx|213\.71|88\.41|57\.29|-71\.0|7,?402\.13|7,?459\.42", re.IGNORECASE)


def text_of(content):
    """All that can be got out of a file: a PDF's pages, attachments and streams, and every part of an Office file."""
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as parts:
            return " ".join(text_of(parts.read(name)) for name in parts.namelist() if name.endswith(".xml"))
    if not content.startswith(b"%PDF"):
        return re.sub(r"<svg.*?</svg>|base64,[^\"]*", "", content.decode(), flags=re.DOTALL)
    pdf = pypdf.PdfReader(io.BytesIO(content))
    issued = pdf.pages[0]["/PieceInfo"]["/plff"]["/Private"].get_data().decode()
    attached = [f"{name} {text_of(one)}" for name, contents in pdf.attachments.items() for one in contents]
    return " ".join([*pages_of(content), str(pdf.metadata), issued, *attached])


def leaks(*paths):
    assert paths
    return {path.name: found for path in paths if (found := set(PLANTED.findall(text_of(path.read_bytes()))))}


def compute(*flags):
    book = openpyxl.Workbook()
    book.active.title = "ZQX sheet"
    for row in (HEADER, *ENTRIES):
        book.active.append(row)
    book.save("ZQX register.xlsx")
    rows = NOVEMBER.rows()
    rows[35] = f"{stamp(NOVEMBER.times[35])},6950"
    load = NOVEMBER.write(rows[:100] + rows[102:], "timestamp,ZQX load", "ZQX forecast.csv")
    reading = [
        *("--register", "ZQX register.xlsx", "--map", "capacity_mw=ZQX won", "--means", "ZQX ended=terminated"),
        *("--where", "ZQX remarks!=ZQX insolvent", "--column", "ZQX load", "--allow-gaps"),
        *("--accept", "load-spike,rival-column,unread-column"),
    ]
    earlier = write("ZQX earlier.csv", "week,plff", "7,0.5", "8,0.5")
    staff = ["--prepared-by", "Staff One", "--checked-by", "Staff Two", "--contact", "Staff Three"]
    outcome = NOVEMBER.compute(
        *reading, "--compare-with", earlier, *staff, *flags, forecast=load, formats="pdf,docx,html"
    )
    assert outcome.code == 0 and outcome.json["capacity_mw"] == 7029, outcome.err


@pytest.mark.parametrize("templates", [None, "format-2/copied-templates"])
def test_what_was_planted_in_the_inputs_is_only_in_the_annex(templates):
    compute(*(["--templates", shutil.copytree(ROOT / "tests/stored" / templates, "ZQX own")] if templates else []))
    assert leaks(*RUN.glob("plff-*")) == {}
    for command in (
        ["submit", RUN, "--on", "2026-12-02"],
        ["approve", SUBMISSION, "--on", "2026-12-09", "--format", "pdf,html"],
        ["publish", APPROVAL],
    ):
        assert (outcome := plff(*command)).code == 0, outcome.err
    assert leaks(*SUBMISSION.glob("send/*"), *APPROVAL.glob("plff-*"), *PUBLIC.iterdir()) == {}
    [annex] = SUBMISSION.glob("confidential/*")
    assert {"ZQX", "213.71", "88.41", "57.29", "-71.0", "7,459.42"} <= leaks(annex)[annex.name]
    assert "ZQX_4 (ZQX fourth), entry ZQX-E4 57.293 57.293 At the issuer’s direction" in " ".join(pages(annex))
    public = " ".join(pages(PUBLIC / f"{PUBLIC.name}.pdf"))
    assert "Table 1: Approved" in public and "7,029 MW" in public
    assert not re.search("Staff|Appendix B|Compared|is sought|workbook|SHA-256", public)


def test_with_nothing_attached_the_workbook_that_is_sent_holds_no_load():
    weeks = NOVEMBER.compute("--attach", "none", forecast=NOVEMBER.write()).values
    assert plff("submit", RUN, "--on", "2026-12-02").code == 0
    book = openpyxl.load_workbook(SUBMISSION / "send/plff-2025-26.xlsx")
    assert book.sheetnames == ["Weeks", "Parameters", "Notes"]
    assert [cell.value for cell in book["Weeks"]["D"][1:]] == weeks
    assert "workbook" not in " ".join(pages(SUBMISSION / "send/plff-2025-26.pdf"))


def test_the_fpf_paper_names_no_unit_and_no_file(small_study):
    assert plff(*secret_market(), "--reasons", "zqx_2 gains").finding("names-unit")["stops"]
    paper = small_study / "fpf-2018.pdf"
    assert leaks(paper, paper.with_suffix(".docx"), paper.with_suffix(".html")) == {}
    assert "Unclassified unit 1" in " ".join(pages(paper))
