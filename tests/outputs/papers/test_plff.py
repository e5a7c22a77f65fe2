"""The PLFF paper's pages, formats and templates. What its sentences say is the subject of test_wording."""

import base64
import csv
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import docx
import openpyxl
import pypdf
import pytest
from PIL import Image

import plff_cli
from tests.jobs.record_support import APPROVAL, approve
from tests.runs.keys import make_key
from tests.support import NOVEMBER, RUN, needs_tool, pages, plff, process, stamp, tree, write

ALL = "pdf,csv,json,xlsx,docx,html"
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10"><rect width="30" height="10"/>{}</svg>'


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return plff_cli.compute(2025, example=True, date="2025-09-30", out=tmp_path_factory.mktemp("example")).files[0]


def html(*flags):
    outcome = NOVEMBER.compute(*flags, formats="html")
    assert outcome.code == 0, outcome.err
    return " ".join((RUN / "plff-2025-26.html").read_text().split())


def test_the_2025_layout(example):
    cover, method, table, *annex = text = pages(example)
    assert (
        "for period 1st October 2025 - 30th September 2026 Methodology and Proposed Values 30th September 2025" in cover
    )
    assert all(words in method for words in ("1. Summary", "M.12.4.2", "qCCOMMISS", "(h)", "2. Calculation", "17,520"))
    assert "Appendix A Table 1: Proposed PLFF values for 1st October 2025 to 30th September 2026" in table
    assert "Week Number Start Date End Date PLFF Value 1 01/10/2025 07/10/2025 0.872" in table
    assert "9 26/11/2025 02/12/2025 1.000" in table and "52 23/09/2026 30/09/2026 0.841" in table
    assert all(words in " ".join(annex) for words in ("Appendix B", "7,312.45 MW", "Table 2", "plff verify"))
    assert all("Example data" in page and f"Page {n} of {len(text)}" in page for n, page in enumerate(text, 1))
    assert "Approved" not in " ".join(text)
    reader = pypdf.PdfReader(example)
    assert [round(float(side)) for side in reader.pages[0].mediabox[2:]] == [595, 842]
    assert reader.outline and "/StructTreeRoot" in reader.root_object


def test_the_2020_layout():
    _, method, table, *_ = pages(plff_cli.compute(2020, example=True).files[0])
    assert all(
        words in method for words in ("H.3.3.1", "2. Values", "7,598.774 MW", "7,050 MW", "3. Calculation", "3,216")
    )
    assert "4. Appendix Table 1: Proposed PLFF values for 26th Oct-20 – 31st Dec-2020" in table
    assert (
        "Week Commencing Week Ending Week Number Product Load Following Factor 26/10/2020 01/11/2020 44 0.797" in table
    )


def test_53_weeks_fit_on_one_page():
    table = pages(plff_cli.compute(2025, example=True, weeks="iso").files[0])[2]
    assert "40 01/10/2025 05/10/2025" in table and "40 28/09/2026 30/09/2026" in table


def test_the_wording_follows_the_run_not_the_layout():
    NOVEMBER.write(header="timestamp,actual demand")
    write("r.csv", "cmu,capacity_mw,commissioning_date", "A,6900,", "B,100,2025-11-20")
    page = html("--register", "r.csv", "--basis", "per-period", "--weeks", "iso", "--layout", 2020)
    assert all(words in page for words in ("6,900 to 7,000 MW", "ISO numbers", "outturn system demand"))
    assert "load forecast" not in page and "Long Stop" not in page


@pytest.mark.parametrize("annex", ["--annex", "--no-annex"])
def test_every_gap_and_each_settled_doubt_about_the_load_reaches_the_paper(annex):
    rows = NOVEMBER.rows()
    rows[35] = f"{stamp(NOVEMBER.times[35])},6950"
    NOVEMBER.write([row for index, row in enumerate(rows) if index % 96 != 2], "timestamp,NI actual demand")
    page = html("--allow-gaps", "--accept", "one-region,load-spike", annex).partition("<body>")[2]
    settled = " The issuer has considered this, and has accepted it."
    assert f"only a part of the island.{settled}" in page and "outturn demand, and not a forecast.</li>" in page
    assert f"The load is 6,950 MW at 12/11/2025 17:30 (week 7).{settled}" in page
    assert all(f"{day}/11/2025 01:00 to 01:30" in page for day in range(12, 26, 2))
    assert not any(words in page for words in ("load.csv", "NI actual", "line 3", "--", "load-spike"))
    assert ("<h2>Appendix B" in page) == (annex == "--annex")


def test_the_same_inputs_and_date_give_the_same_bytes_and_leave_nothing_behind():
    Path("temporary").mkdir()
    for place, zone in (("a", "UTC"), ("b", "Asia/Tokyo")):
        flags = [*NOVEMBER.flags(NOVEMBER.write(name=f"{place}/load.csv")), "--capacity", 7000, "--format", ALL]
        machine = {"SOURCE_DATE_EPOCH": "1750000000", "TZ": zone, "TMPDIR": str(Path("temporary").resolve())}
        assert process("compute", *flags, "--out", f"{place}/out", **machine).code == 0
    assert not list(Path("temporary").iterdir())
    assert tree("a/out") == tree("b/out")
    assert "15th June 2025" in pages("a" / RUN / "plff-2025-26.pdf")[0]


@pytest.mark.parametrize("name", ["=1+1", "<b>", "[/MW]", "{{ 7*7 }}", "'@x"])
def test_users_text_stays_text(name):
    file = name.replace("/", "")
    write("r.csv", "cmu,capacity_mw,status", "A,7000,", f"{name},1,terminated", "\x1b[31mred,1,terminated")
    flags = ["--register", "r.csv", "--organisation", name, "--revision", name]
    formats = ALL if name == "<b>" else ALL.removeprefix("pdf,")  # the PDF is set from the HTML
    assert NOVEMBER.compute(*flags, forecast=NOVEMBER.write(name=file), formats=formats).code == 0
    if formats == ALL:
        text = pages(RUN / "plff-2025-26.pdf")
        assert text[0].count(name) == 2
    page = (RUN / "plff-2025-26.html").read_text()
    assert "<b>" not in page and name.replace("<b>", "&lt;b&gt;").replace("'", "&#39;") in page
    assert [one.text.strip() for one in docx.Document(RUN / "plff-2025-26.docx").paragraphs].count(name) == 2
    cell = openpyxl.load_workbook(RUN / "plff-2025-26.xlsx")["Register"]["A3"]
    assert (cell.value, cell.data_type) == (name, "s")
    with (RUN / "register.csv").open() as table:
        assert list(csv.DictReader(table))[1]["cmu"] == ("'" + name if name[0] in "='" else name)
    shown = plff("explain", "--run", RUN, "--week", 7, "--output", "why.xlsx").out
    assert name in shown and "\x1b" not in shown
    assert openpyxl.load_workbook("why.xlsx")["Left out"]["B2"].data_type == "s"
    assert file in plff("check", *NOVEMBER.flags(file), "--capacity", 7000).out
    assert plff("verify", RUN).code == 0


def test_own_templates_replace_the_bundled_ones_and_travel_with_the_run():
    write(
        "own/plff.html",
        '{% extends "bundled/plff.html" %}{% block summary %}<p>Ours <img src="art/x.svg" alt="x"></p>{% endblock %}',
    )
    write("own/art/x.svg", LOGO.format(""))
    flags = ["--templates", "own", "--logo", write("logo.svg", LOGO.format(""))]
    assert NOVEMBER.compute(*flags, forecast=NOVEMBER.write(), formats="pdf,html,docx").code == 0
    assert "art/x.svg" not in (RUN / "plff-2025-26.html").read_text()
    assert len([name for name in zipfile.ZipFile(RUN / "plff-2025-26.docx").namelist() if name.endswith(".svg")]) == 2
    shutil.rmtree("own")
    Path("logo.svg").unlink()
    assert "Ours" in pages(plff_cli.approve(RUN, on="2027-09-30").files[0])[1]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('<img src="../secret.svg" alt="x">', "tries to load"),
        ('<link rel="stylesheet" href="FILE">', "tries to load"),
        ('<img src="link.svg" alt="x">', "tries to load link.svg"),
        ('<style>@import "http://localhost:1/x.css";</style>', "tries to load http"),
        ('{% include "../secret.svg" %}', "../secret.svg"),
        ("{{ settings.__class__.__init__.__globals__ }}", "unsafe"),
        ("{{ settings.forecast[0].read_text() }}", "no attribute"),
        ("\n{{ nothing }}", "templates/plff.html, line 2: 'nothing' is undefined"),
        ("{% if %}", "templates/plff.html, line 1"),
    ],
)
def test_templates_load_nothing_else_and_their_faults_are_named(body, words):
    secret = Path(write("secret.svg", LOGO.format(""))).resolve()
    write("own/plff.html", body.replace("FILE", secret.as_uri()))
    Path("own/link.svg").symlink_to(secret)
    outcome = NOVEMBER.compute("--templates", "own", forecast=NOVEMBER.write(), formats="pdf")
    assert (outcome.code, RUN.exists()) == (2, False) and words in outcome.err, outcome.err


@pytest.mark.parametrize(
    "content", [None, b"\x89PNG broken", b"<html/>", LOGO.format('<image href="file:///x.png"/>').encode()]
)
def test_a_missing_or_broken_logo_stops_the_run(content):
    if content:
        Path("logo").write_bytes(content)
    assert NOVEMBER.compute("--logo", "logo", forecast=NOVEMBER.write(), formats="pdf").code == 2


def test_a_cmyk_logo_is_refused():
    Image.new("CMYK", (9, 3)).save("logo.jpg")
    assert "needs RGB" in NOVEMBER.compute("--logo", "logo.jpg", forecast=NOVEMBER.write()).err


def test_a_logo_of_too_many_pixels_is_refused_by_its_header():
    Image.new("1", (9000, 9000)).save("logo.png")
    Path("logo.png").write_bytes(Path("logo.png").read_bytes()[:200])
    outcome = NOVEMBER.compute("--logo", "logo.png", forecast=NOVEMBER.write())
    assert outcome.code == 2 and "limit of 16,000,000 pixels" in outcome.err


@pytest.mark.parametrize("kind", ["elements", "pixels"])
def test_an_svg_logo_has_limits_too(kind):
    Image.new("1", (9000, 9000)).save("inner.png")
    picture = base64.encodebytes(Path("inner.png").read_bytes()).decode().replace("\n", "&#10;")
    inner = f'<image href="data:image/png;base64,{picture}"/>' if kind == "pixels" else '<path d="M0 0h1"/>' * 20_001
    Path("logo.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{inner}</svg>')
    outcome = NOVEMBER.compute("--logo", "logo.svg", forecast=NOVEMBER.write())
    assert outcome.code == 2 and "past the limit" in outcome.err and kind in outcome.err


def test_a_missing_font_stops_the_run(monkeypatch):
    monkeypatch.setitem(sys.modules, "ziamath", None)  # as if the package with the font were not installed
    assert NOVEMBER.compute(forecast=NOVEMBER.write(), formats="pdf").code == 4


def test_a_very_long_name_in_a_report_leaves_the_figures_on_the_page():
    write("r.csv", "cmu,capacity_mw,status", "A,7000,", f"{'Name' * 60},12.345,terminated")
    assert plff("register", "--year", 2025, "--register", "r.csv", "--output", "r.pdf").code == 0
    page, places = pypdf.PdfReader("r.pdf").pages[0], []
    page.extract_text(visitor_text=lambda words, cm, tm, *_: "12.345" in words and places.append(cm[0] * tm[4] + cm[4]))
    assert places and max(places) < page.mediabox.width


@needs_tool("verapdf")
@needs_tool("pdfsig")
def test_verapdf_passes_every_kind_of_pdf_and_pdfsig_a_signed_approval(example, example_study):
    Image.new("RGBA", (90, 30), (0, 128, 128, 100)).save("logo.png")
    flags = ["--attach", "inputs", "--logo", "logo.png", "--layout", 2020, "--contact", "\uf0b7 Pasted \ue123"]
    assert NOVEMBER.compute(*flags, "--date", "2025-09-01", forecast=NOVEMBER.write(), formats="pdf").code == 0
    make_key("issuer", password="")
    assert approve(RUN, "--sign", "issuer.p12").code == 2  # it has no PDF
    write("plff.toml", 'sign = "issuer.p12"')
    signed = approve(RUN, formats="pdf").json["files"][0]
    verified = plff("verify", APPROVAL, "--trust", "issuer.pem", "--json")
    assert verified.code == 0 and [one["trusted"] for one in verified.json["signatures"]] == [True]
    report = subprocess.run(["pdfsig", "-no-ocsp", signed], capture_output=True, text=True).stdout
    assert all(words in report for words in ("ETSI.CAdES.detached", "Total document signed", "Signature is Valid"))

    plff_cli.scenarios(2020, example=True, demand_change="0,5%", output="short.pdf")
    files = [example, RUN / "plff-2025-26.pdf", signed, "short.pdf", example_study["files"][0]]
    report = subprocess.run(["verapdf", "--flavour", "3a", "--format", "text", *files], capture_output=True, text=True)
    assert report.stdout.count("PASS ") == len(files), report.stdout + report.stderr
