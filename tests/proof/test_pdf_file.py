"""A PDF may come from anyone."""

import shutil
import zlib
from pathlib import Path

import pypdf
import pytest
from pypdf.generic import NameObject, StreamObject

from plff_cli.model import limits
from plff_cli.proof import pdf_file
from tests.runs.support import failure, saved
from tests.support import ROOT, plff

RUN = ROOT / "tests/stored/format-1/out/plff-2025-26"
PAPER = RUN / "plff-2025-26.pdf"


def repack(stream, packed):
    StreamObject.set_data(stream, packed)
    stream[NameObject("/Filter")] = NameObject("/FlateDecode")


def zeros(size):
    packer = zlib.compressobj(1)
    block = packer.compress(bytes(limits.MIB)) + packer.flush(zlib.Z_FULL_FLUSH)
    return block + block[2:] * (size // limits.MIB)


def refused(path):
    outcome = plff("verify", path, "--json")
    assert outcome.code == 3
    return outcome.finding("over-limit")["message"]


def test_streams_that_unpack_past_a_limit_are_refused():
    writer = pypdf.PdfWriter(clone_from=PAPER)
    repack(writer.pages[0]["/Contents"], zeros(limits.DRAWING_BYTES))
    assert "MiB for its pages" in refused(saved(writer))
    repack(next(iter(writer.attachment_list)).pdf_object["/EF"]["/F"], zeros(1024 * limits.MIB))
    assert "MiB for its attachments" in refused(saved(writer))


def test_a_pdf_or_a_manifest_past_its_limit_is_refused():
    folder = Path(shutil.copytree(RUN, "run"))
    for path, limit in ((Path("large.pdf"), limits.PDF_BYTES), (folder / "manifest.json", limits.MANIFEST_BYTES)):
        with path.open("ab") as file:
            file.truncate(limit + 1)
    assert "MiB for a PDF" in refused("large.pdf") and "MiB for a manifest" in refused(folder)


def test_a_damaged_page_is_a_difference():
    writer = pypdf.PdfWriter(clone_from=PAPER)
    repack(writer.pages[0]["/Contents"], b"not packed")
    assert "is damaged" in failure(saved(writer)).finding("file-changed")["message"]


def test_a_fault_of_plffs_own_is_never_blamed_on_the_file(monkeypatch):
    monkeypatch.setattr(pdf_file, "read_canvas", None)
    with pytest.raises(TypeError):
        plff("verify", PAPER)
