"""None"""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pypdf
import pytest

import plff_cli
from plff_cli import resources
from plff_cli.runs import manifest
from plff_cli.runs.stored import open_folder
from tests.runs.support import reseal
from tests.support import NOVEMBER, RUN, plff, tree, write

PDF = "plff-2025-26.pdf"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    forecast = NOVEMBER.write(name=folder / "load.csv")
    register = write(folder / "register.csv", "cmu,capacity_mw,capacity_year", "SECRET,7000,2025", "B,5,2024")
    window = {"from_": NOVEMBER.first, "to": NOVEMBER.last, "format": "pdf,csv,json,xlsx,docx,html"}
    run = plff_cli.compute(2025, forecast=forecast, register=register, required=6500, out=folder, **window)
    forecast.unlink()
    register.unlink()
    return run.folder


@pytest.fixture
def run(original):
    return Path(shutil.copytree(original, "moved here"))


def failure(path):
    outcome = plff("verify", path, "--json")
    assert (outcome.code, outcome.json["ok"]) == (1, False), outcome.err
    return outcome


def with_attachments(path, change):
    writer = pypdf.PdfWriter(clone_from=path)
    files = change({item.alternative_name: item.content for item in writer.attachment_list})
    for item in list(writer.attachment_list):
        item.delete()
    for name, content in files.items():
        writer.add_attachment(name, content)
    writer.write("changed.pdf")
    return "changed.pdf"


def test_a_moved_folder_and_a_lone_pdf_verify_with_the_inputs_gone(run):
    shutil.copy(run / PDF, "sent.pdf")
    (run / "notes.txt").write_text("mine")
    assert plff("verify", run, "--json").finding("added-files")["severity"] == "note"
    for path in (run, "sent.pdf", with_attachments("sent.pdf", dict)):
        outcome = plff("verify", path, "--json")
        assert (outcome.code, outcome.json["ok"], outcome.json["recalculated"]) == (0, True, True)
    assert "which the PDF does not carry" in plff("verify", "sent.pdf").out


def test_the_pdf_says_nothing_of_any_one_unit(run):
    carried = {item.alternative_name: item.content for item in pypdf.PdfReader(run / PDF).attachment_list}
    assert list(carried) == ["manifest.json", "periods.csv"]
    assert b"SECRET" not in b"".join(carried.values()) + (run / "plff-2025-26.html").read_bytes()


def test_a_changed_digit_in_any_file_fails_and_names_the_file(run):
    files = tree(run)
    assert len(files) == 11
    for name, content in files.items():
        digits = [match.start() for match in re.finditer(rb"\d", content)]
        for at in digits[:: len(digits) // (12 if name == "manifest.json" else 1)]:
            (run / name).write_bytes(content[:at] + b"%d" % ((content[at] + 3) % 10) + content[at + 1 :])
            assert name in [one["file"] for one in failure(run).json["findings"]], (name, at)
        (run / name).write_bytes(content)
    (run / "register.csv").unlink()
    assert "register.csv is missing" in failure(run).finding("file-changed")["message"]


@pytest.mark.parametrize(
    ("name", "pattern", "new", "place"),
    [
        (
            "plff-2025-26.csv",
            r"(2025-11-25),0\.\d+",
            r"\1,0.111",
            "plff-2025-26.csv, line 3: plff is '0.111' for week '8'",
        ),
        ("plff-2025-26.json", r'"plff": 0\.\d+', '"plff": 0.111', "plff-2025-26.json: week 7 has plff"),
        ("periods.csv", r"(T01:00:00\+00:00,7),\d+", r"\1,3000", "periods.csv, line 4: "),
        ("periods.csv", r"2025-11-12T17:30.*\n", "", "lacks the period 12/11/2025 17:30"),
        ("periods.csv", r"(T01:00:00\+00:00,7),[\d.]+", r"\1,NaN", "periods.csv, line 4: "),
        ("inputs/load.csv", r"(T01:00\+00:00),\d+", r"\1,3900", "periods.csv, line 4: load_mw"),
        ("register.csv", "outside-year", "counted", "register.csv, line 3: verdict"),
    ],
)
def test_matching_hashes_do_not_hide_a_wrong_value(run, name, pattern, new, place):
    (run / name).write_text(re.sub(pattern, new, (run / name).read_text(), count=1))
    reseal(run)
    outcome = failure(run)
    assert outcome.finding("value-differs") and place in outcome.err and "file-changed" not in outcome.codes()


@pytest.mark.parametrize("name", ["periods.csv", "manifest.json"])
def test_a_changed_or_removed_attachment_fails(run, name):
    changed = with_attachments(
        run / PDF, lambda files: files | {name: files[name].replace(b"7000", b"7001", 1).replace(b"6500", b"6501")}
    )
    assert f"{name} (attached to changed.pdf) does not match" in failure(changed).err
    failure(with_attachments(run / PDF, lambda files: {key: value for key, value in files.items() if key != name}))


@pytest.mark.parametrize(
    ("template", "old", "new", "attach", "place"),
    [
        (
            "plff.html",
            "week.plff|fixed",
            "(week.plff + 0.001 * (week.week == 8))|fixed",
            "periods",
            "Table 1, week 8, prints the value",
        ),
        ("plff.html", "week.end|day", "week.start|day", "periods", "Table 1, week 7, prints the end"),
        ("plff.html", "for week in weeks", "for week in weeks[1:]", "periods", "Table 1 prints 1 weeks, not 2"),
        ("plff.html", "week.plff|fixed", "0.5|fixed", "none", "Table 1 is not as it was issued"),
        (
            "plff-annex.html",
            "one.mw|",
            "6501|",
            "periods",
            "Appendix B prints 'Required Capacity, qCREQ 6,501 MW'",
        ),
        ("plff-annex.html", "week.peak_mw|", "1|", "periods", "Appendix B prints '7 "),
    ],
)
def test_the_table_is_checked_as_printed(template, old, new, attach, place):
    write(f"own/{template}", (resources.TEMPLATES / template).read_text().replace(old, new))
    NOVEMBER.compute("--templates", "own", "--attach", attach, forecast=NOVEMBER.write(), formats="pdf")
    assert place in failure(RUN / PDF).err
    failure(RUN)


def test_a_digit_edited_in_the_pdfs_own_text_fails(run):
    writer = pypdf.PdfWriter(clone_from=run / PDF)
    stream = writer.pages[2].get_contents()
    shown = [operands[0] for operands, operator in stream.operations if operator == b"TJ"]
    value = next(
        one
        for one in reversed(shown)
        if sum(len(part.original_bytes) for part in one if hasattr(part, "original_bytes")) == 10
    )
    glyphs = value[0].original_bytes
    value[0] = pypdf.generic.ByteStringObject(
        glyphs[:1] + bytes([glyphs[1] + 1]) + glyphs[2:]
    )  # the leading 0 becomes 1
    stream.operations = stream.operations
    writer.pages[2].replace_contents(stream)
    writer.write("edited.pdf")
    assert "Table 1, week 8, prints the value 1." in failure("edited.pdf").err


@pytest.mark.parametrize(
    ("flags", "page", "missing"),
    [
        (["--date", "2001-01-01"], 0, "Methodology and"),
        (["--required", 6400], 1, "6,500 MW"),
        ([], None, "(outturn-demand)"),
    ],
)
def test_pages_from_another_paper_or_left_out_fail(flags, page, missing):
    NOVEMBER.write(header="timestamp,actual demand")
    NOVEMBER.compute("--revision", "Required Capacity, qCREQ corrected", formats="pdf")
    assert plff("verify", RUN / PDF).code == 0
    writer = pypdf.PdfWriter(clone_from=RUN / PDF)
    if page is None:
        del writer.pages[3:]
    else:
        NOVEMBER.compute(*flags, formats="pdf")
        del writer.pages[page]
        writer.insert_page(pypdf.PdfReader(RUN / PDF).pages[page], page)
    writer.write("edited.pdf")
    assert f"does not say '{missing}" in failure("edited.pdf").err


def test_attach_none_and_attach_inputs():
    NOVEMBER.write()
    NOVEMBER.compute("--attach", "none", "--layout", 2020, formats="pdf")
    outcome = plff("verify", RUN / PDF, "--json")
    assert (outcome.code, outcome.json["recalculated"]) == (0, False)
    assert outcome.finding("not-recalculated") and not pypdf.PdfReader(RUN / PDF).attachments
    assert plff("diff", RUN / PDF, RUN).code == 0
    NOVEMBER.compute("--attach", "inputs", formats="pdf")
    assert pypdf.PdfReader(RUN / PDF).attachments["input-load.csv"] == [Path("load.csv").read_bytes()]
    assert "worked again from the inputs" in plff("verify", RUN / PDF).out


def test_what_is_no_run_is_refused(run):
    blank = pypdf.PdfWriter()
    blank.add_blank_page(100, 100)
    blank.write("other.pdf")
    (run / manifest.NAME).write_bytes(manifest.seal(replace(open_folder(run).manifest, format=2)))
    for path in ("other.pdf", write("text.pdf", "hello"), ".", run):
        outcome = plff("verify", path, "--json")
        assert (outcome.code, outcome.finding("not-a-run")["severity"]) == (3, "error")


def test_a_manifest_cannot_point_outside_its_folder(run):
    stored = open_folder(run).manifest
    outside = {"../outside.txt": manifest.sha256(Path(write("outside.txt", "x")).read_bytes())}
    (run / manifest.NAME).write_bytes(manifest.seal(replace(stored, files=stored.files | outside)))
    assert "../outside.txt is missing" in failure(run).err
