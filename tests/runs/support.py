"""Altering a stored run as a forger would."""

import json
import re
from dataclasses import replace

import pypdf
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from plff_cli.runs import manifest
from plff_cli.runs.stored import open_folder
from tests.support import plff


def reseal(folder, **changes):
    """What a forger who knows the format would do."""
    stored = open_folder(folder).manifest
    files = {name: manifest.sha256((folder / name).read_bytes()) for name in stored.files}
    (folder / manifest.NAME).write_bytes(manifest.seal(replace(stored, files=files, **changes)))


def failure(path):
    outcome = plff("verify", path, "--json")
    assert (outcome.code, outcome.json["ok"]) == (1, False), outcome.err
    return outcome


def saved(writer):
    writer.write("changed.pdf")
    return "changed.pdf"


def attached(path):
    return {item.alternative_name: item.content for item in pypdf.PdfReader(path).attachment_list}


def with_attachments(path, change):
    writer = pypdf.PdfWriter(clone_from=path)
    for item in list(writer.attachment_list):
        item.delete()
    for name, content in change(attached(path)).items():
        writer.add_attachment(name, content)
    return saved(writer)


def draw(page, content):
    stream = DecodedStreamObject()
    stream.set_data(content)
    page.replace_contents(stream)


def add_letter(writer, *lines):
    """A page in front, in a font that every viewer has."""
    writer.insert_blank_page(595, 842, 0)
    page = writer.pages[0]
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = {NameObject("/F"): DictionaryObject({NameObject(key): NameObject(value) for key, value in font.items()})}
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
    rows = (f"BT /F 11 Tf 1 0 0 1 70 {700 - 20 * row} Tm ({line}) Tj ET" for row, line in enumerate(lines))
    draw(page, "\n".join(rows).encode())


def retype(page, old, new):
    """Change some text where a page first draws it, letter for letter."""
    content = page.get_contents().get_data()
    for font in page["/Resources"]["/Font"].values():
        pairs = re.findall(r"<(\w{4})> <(\w{4})>", font["/ToUnicode"].get_data().decode().partition("beginbfchar")[2])
        codes = {chr(int(letter, 16)): code for code, letter in pairs}
        if set(old + new) <= set(codes):
            pattern = "(>-?[\\d.]+<|)".join(codes[letter] for letter in old)
            if found := re.search(pattern.encode(), content):
                parts = zip((codes[letter].encode() for letter in new), [*found.groups(), b""], strict=True)
                return draw(page, content[: found.start()] + b"".join(map(b"".join, parts)) + content[found.end() :])
    raise AssertionError(f"the page does not draw {old}")


def rewrite_issued_text(writer, change):
    record = writer.pages[0]["/PieceInfo"]["/plff"]["/Private"]
    issued = json.loads(record.get_data())
    change(issued)
    record.set_data(json.dumps(issued).encode())
