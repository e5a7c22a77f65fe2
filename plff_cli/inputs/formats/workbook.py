"""Excel workbooks (xlsx), read as text so that no cell is lost to a guessed type."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial

import fastexcel

from plff_cli.inputs.formats.sheets import which_sheet
from plff_cli.inputs.refusals import over_limit, refusal
from plff_cli.inputs.table import HEAD_ROWS, HeaderScore, Table, cell, check_width, find_head, sample_of
from plff_cli.inputs.table.faults import Faults
from plff_cli.inputs.table.surroundings import OtherSheet
from plff_cli.model import limits
from plff_cli.model.settings.reading import Reading, folded
from plff_cli.model.source import Source
from plff_cli.model.text import listed, quoted

_ADDRESS = re.compile(rb"""\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!/)>""")  # of a cell that has content
_ERROR_TYPE = re.compile(rb"""\bt=["']e["']""")
_NO_RESULT = re.compile(rb"<c\b(?![^<>]*t=\"str\")([^<>]*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_DAMAGE = (zipfile.BadZipFile, zlib.error, fastexcel.FastExcelError, EOFError, OSError, RuntimeError, ValueError)


def read(source: Source, score: HeaderScore, reading: Reading) -> list[Table]:
    wanted, ignored = reading.sheet, set(map(folded, reading.ignore))
    try:
        book = fastexcel.read_excel(_checked(source))
        named = [name for name in book.sheet_names if name.strip().casefold() in [w.casefold() for w in wanted]]
        if wanted and not named and len(book.sheet_names) > 1:
            raise which_sheet(source.name, f"has no sheet {listed(map(quoted, wanted), 'or')}.", book.sheet_names)
        offered = [name for name in book.sheet_names if folded(name) not in ignored]
        tables = {name: _sheet(source, book, name, score) for name in named or offered}
    except _DAMAGE as error:
        text = f"is not a readable xlsx workbook ({quoted(error)})."
        raise refusal("unreadable-file", source.name, text, "Open it in Excel and save it as xlsx or CSV.") from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # what the Rust reader raises on some damage
            raise
        raise refusal("unreadable-file", source.name, "is damaged.", "Save it again as xlsx or CSV.") from None
    filled = {name: found for name, found in tables.items() if found[1].sample}
    if not filled:
        raise refusal("no-rows", source.name, "has no sheet with data.", "Check that it is the right file.")
    # A sheet is a candidate if it has half the best sheet's recognised columns or more.
    best = max(merit for merit, _ in filled.values())
    candidates = [name for name, (merit, _) in filled.items() if merit > best / 2 or best == 0]
    chosen = list(filled) if named else candidates

    reading.tally.applied |= {("sheet", one) for one in wanted if folded(one) in map(folded, chosen)}
    reading.tally.applied |= {("ignore", one) for one in reading.ignore if folded(one) in map(folded, book.sheet_names)}

    def other(name: str) -> Table | None:
        table = _sheet(source, book, name, score)[1]
        return table if table.sample else None

    for name in chosen:
        filled[name][1].others = [OtherSheet(one, False, partial(other, one)) for one in offered if one not in chosen]
        filled[name][1].faults = Faults(source.name, (name,) if len(chosen) > 1 else ())
    return [filled[name][1] for name in chosen]


def _sheet(source: Source, book: fastexcel.ExcelReader, name: str, score: HeaderScore) -> tuple[int, Table]:
    cells = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string").to_polars()
    check_width(source.name, cells.width)
    cells.columns = [cell(index) for index in range(cells.width)]
    cells = cells.with_row_index("line", offset=1)
    head = find_head(sample_of(cells) if cells.width > 1 else [], score)
    body = cells.slice(head.first_data)
    return head.score, Table(
        source.name,
        f"workbook, sheet {quoted(name)}",
        head.header,
        [row for row in sample_of(body.head(HEAD_ROWS)) if any(row)] if head.header else [],
        iter([body]),
        Faults(source.name),
        header_line=None if head.header_index is None else head.header_index + 1,
        titles=head.titles,
        sheet=name,
    )


def _checked(source: Source) -> bytes:
    """The workbook, within the limits, and with its error cells turned into text that the reader will not drop."""
    with zipfile.ZipFile(source.rewound()) as archive:
        members = archive.infolist()
        if max(source.size, sum(member.file_size for member in members)) > limits.UNPACKED_BYTES:
            raise over_limit(source.name, f"{limits.UNPACKED_BYTES // limits.MIB} MiB for an unpacked workbook")
        if "xl/workbook.xml" not in archive.namelist():
            raise ValueError("it is some other zip archive")
        parts = {member.filename: archive.read(member) for member in members}
    is_mended = False
    for name, xml in parts.items():
        if b"sheetData" in xml:
            _check_extent(source.name, xml)
            mended = _ERROR_TYPE.sub(b't="str"', xml) if b'"e"' in xml or b"'e'" in xml else xml
            if b"<f" in xml:
                mended = _NO_RESULT.sub(_uncalculated, mended)
            is_mended |= mended != xml
            parts[name] = mended
    if not is_mended:
        return source.read()
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return copy.getvalue()


def _uncalculated(match: re.Match[bytes]) -> bytes:
    return b"<c" + re.sub(rb'\bt="\w+"', b"", match[1]) + b' t="str"><v>#FORMULA-WITH-NO-STORED-RESULT</v></c>'


def _check_extent(file: str, xml: bytes) -> None:
    """The reader holds a sheet as a full rectangle, so one far-off cell could fill the memory."""
    width = height = 0
    for addresses in _addresses(xml):
        letters, digits = zip(*addresses, strict=True)
        width = max(width, *(_column_number(text) for text in set(letters)))
        height = max(height, *(int(text[:12]) for text in set(digits)))
        check_width(file, width)
        if width * height > limits.SHEET_CELLS:
            raise over_limit(file, f"{limits.SHEET_CELLS:,} cells (rows × columns) in a sheet")


def _addresses(xml: bytes) -> Iterator[list[tuple[bytes, bytes]]]:
    for start in range(0, len(xml), limits.MIB):
        if found := _ADDRESS.findall(xml, start, start + limits.MIB + 1024):
            yield found


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters[:4])))
