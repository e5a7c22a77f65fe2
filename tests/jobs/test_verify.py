"""Verifying a run's files and values. The pages of its PDF are the subject of test_verify_pages."""

import hashlib
import json
import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pypdf
import pytest

import plff_cli
from plff_cli.runs import manifest
from plff_cli.runs.stored import open_folder
from tests.runs.support import failure, reseal, retype, saved, with_attachments
from tests.support import NOVEMBER, RUN, pages, plff, tree, write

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


def test_a_moved_folder_and_a_lone_pdf_verify_with_the_inputs_gone(run):
    shutil.copy(run / PDF, "sent.pdf")
    (run / "notes.txt").write_text("mine")
    assert plff("verify", run, "--json").finding("added-files")["severity"] == "note"
    for path in (run, "sent.pdf", with_attachments("sent.pdf", dict)):
        outcome = plff("verify", path, "--json")
        assert (outcome.code, outcome.json["ok"], outcome.json["recalculated"]) == (0, True, True)
    assert "which the PDF does not carry" in plff("verify", "sent.pdf").out


def test_the_pdf_names_no_unit(run):
    carried = {item.alternative_name: item.content for item in pypdf.PdfReader(run / PDF).attachment_list}
    assert list(carried) == ["manifest.json", "periods.csv"]
    assert b"SECRET" not in b"".join(carried.values()) + (run / "plff-2025-26.html").read_bytes()


def test_a_changed_digit_in_any_file_fails_and_names_the_file(run):
    files = tree(run)
    assert len(files) == 11
    for name, content in files.items():
        digits = [match.start() for match in re.finditer(rb"\d", content)]
        for at in digits[:: len(digits) // (6 if name == "manifest.json" else 1)]:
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


def test_a_reader_that_has_been_mended_is_said_to_be_that(run):
    (run / "inputs/load.csv").write_text(
        re.sub(r"(T01:00\+00:00),[\d.]+", r"\1,3900", (run / "inputs/load.csv").read_text(), count=1)
    )
    reseal(run, version="0.9.0")  # as if that version had read another value from this line
    outcome = failure(run)
    message = outcome.finding("read-differently")["message"]
    assert "reads the inputs differently" in outcome.json["verdict"]
    stored = (run / "periods.csv").read_text().splitlines()[3].split(",")[2]
    assert "reads the inputs differently from plff 0.9.0" in message
    assert f"load_mw is '{stored}'" in message and "it is '3900.0'" in message


def test_inputs_that_are_refused_today_are_no_fault_of_an_earlier_run():
    NOVEMBER.compute(forecast=NOVEMBER.write())
    write(RUN / "inputs/load.csv", "a form that is no longer read")
    reseal(RUN)
    failure(RUN)
    reseal(RUN, version="0.9.0")
    outcome = plff("verify", RUN, "--json")
    assert (outcome.code, outcome.codes()) == (0, {"not-reread"})
    assert outcome.json["verdict"].startswith("Verified in part.")
    assert any("from the inputs" in line for line in outcome.json["not_checked"])
    assert not any("from the inputs" in line for line in outcome.json["checked"])


def test_a_run_stores_its_method_and_an_unknown_one_is_not_guessed():
    NOVEMBER.compute(forecast=NOVEMBER.write())
    settings = open_folder(RUN).manifest.settings
    assert settings["method_version"] == 2
    reseal(RUN, settings=settings | {"method_version": 99})
    assert "Upgrade plff" in plff("verify", RUN, "--json").finding("not-a-run")["message"]


def test_the_report_names_the_file_and_the_run(run):
    outcome = plff("verify", run / PDF, "--json", "--output", "report.pdf")
    digest, run_id = hashlib.sha256((run / PDF).read_bytes()).hexdigest(), open_folder(run).manifest.run_id
    assert (outcome.json["sha256"], outcome.json["run_id"], outcome.json["signatures"]) == (digest, run_id, [])
    report = " ".join(pages("report.pdf"))
    assert digest in report.replace(" ", "") and run_id in report
    assert all(words in report for words in ("Verified.", "Every word and number", "Not checked", "is not signed"))


def test_attach_none_and_attach_inputs():
    NOVEMBER.write()
    NOVEMBER.compute("--attach", "none", "--layout", 2020, formats="pdf")
    outcome = plff("verify", RUN / PDF, "--json")
    assert (outcome.code, outcome.json["recalculated"]) == (0, False)
    assert outcome.finding("not-recalculated") and not pypdf.PdfReader(RUN / PDF).attachments
    assert outcome.json["verdict"].startswith(
        "Unchanged since it was issued, but not recalculated. The values are proposed."
    )
    writer = pypdf.PdfWriter(clone_from=RUN / PDF)
    carried = json.loads(writer.pages[0]["/PieceInfo"]["/plff"]["/Private"].get_data())
    for page, printed in zip(carried["pages"], pages(RUN / PDF), strict=True):  # it holds no more than is printed
        assert Counter("".join("".join(piece[0] for piece in page["pieces"]).split())) == Counter(
            printed.replace(" ", "")
        )
    retype(writer.pages[1], "6,500", "6,000")
    assert "6,000 MW" in failure(saved(writer)).err
    assert plff("diff", RUN / PDF, RUN).code == 0
    NOVEMBER.compute("--attach", "inputs", formats="pdf")
    assert pypdf.PdfReader(RUN / PDF).attachments["input-load.csv"] == [Path("load.csv").read_bytes()]
    assert "worked again from the inputs" in plff("verify", RUN / PDF).out


def test_what_is_no_run_is_refused(run):
    blank = pypdf.PdfWriter()
    blank.add_blank_page(100, 100)
    blank.write("other.pdf")
    (run / manifest.NAME).write_bytes(manifest.seal(replace(open_folder(run).manifest, format=99)))
    for path in ("other.pdf", write("text.pdf", "hello"), ".", run):
        outcome = plff("verify", path, "--json")
        assert (outcome.code, outcome.finding("not-a-run")["severity"]) == (3, "error")


def test_a_manifest_cannot_point_outside_its_folder(run):
    stored = open_folder(run).manifest
    outside = {"../outside.txt": manifest.sha256(Path(write("outside.txt", "x")).read_bytes())}
    (run / manifest.NAME).write_bytes(manifest.seal(replace(stored, files=stored.files | outside)))
    assert "../outside.txt is missing" in failure(run).err
