"""One description of a workbook, written as xlsx, xls, ods or xlsb."""

import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime, time
from struct import pack

import xlsxwriter
import xlwt
from odf import office, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet


@dataclass(frozen=True)
class Cell:
    value: object
    percent: bool = False
    struck: bool = False
    raised: str = ""  # a superscript after the value
    comment: str = ""
    fill: str = ""  # in xlsx and xls
    down: int = 1  # it is merged over this many rows
    across: int = 1


@dataclass
class Sheet:
    rows: list
    hidden_rows: list = field(default_factory=list)  # from 0
    is_hidden: bool = False

    def cells(self):
        for row, values in enumerate(self.rows):
            for column, value in enumerate(values):
                if value is not None:
                    yield row, column, value if isinstance(value, Cell) else Cell(value)


def save(kind, sheets, *, is_1904=False):
    """`sheets` is a list of rows, a `Sheet`, or such by name."""
    sheets = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    sheets = {name: one if isinstance(one, Sheet) else Sheet(one) for name, one in sheets.items()}
    WRITERS[kind](f"book.{kind}", sheets, is_1904)
    return f"book.{kind}"


def _format(cell):
    kinds = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm"}
    return "0%" if cell.percent else kinds.get(type(cell.value), "General")


def _plain(value, is_1904):
    if isinstance(value, time):
        return (value.hour * 60 + value.minute) / 1440
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return (moment - (datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30))).total_seconds() / 86_400
    return value


def _xlsx(path, sheets, is_1904):
    with xlsxwriter.Workbook(path, {"date_1904": is_1904}) as book:
        for name, content in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.hide() if content.is_hidden else sheet.activate()
            for row in content.hidden_rows:
                sheet.set_row(row, options={"hidden": True})
            for row, column, cell in content.cells():
                form = book.add_format({"num_format": _format(cell), "font_strikeout": cell.struck})
                if cell.fill:
                    form.set_bg_color(cell.fill)
                if cell.down * cell.across > 1:
                    sheet.merge_range(row, column, row + cell.down - 1, column + cell.across - 1, "", form)
                if cell.raised:
                    sheet.write_rich_string(row, column, cell.value, book.add_format({"font_script": 1}), cell.raised)
                else:
                    sheet.write(row, column, _plain(cell.value, is_1904), form)
                if cell.comment:
                    sheet.write_comment(row, column, cell.comment)


def _xls(path, sheets, is_1904):
    """xlwt writes no comments."""
    book = xlwt.Workbook(style_compression=2)
    book.dates_1904 = is_1904
    for name, content in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(content.is_hidden)
        for row in content.hidden_rows:
            sheet.row(row).hidden = True
        for row, column, cell in content.cells():
            if cell.raised:
                runs = [cell.value, (cell.raised, xlwt.easyfont("escapement superscript"))]
                sheet.write_rich_text(row, column, runs)
                continue
            fill = f"; pattern: pattern solid, fore_colour {cell.fill}" if cell.fill else ""
            form = xlwt.easyxf(f"font: struck_out {int(cell.struck)}{fill}", _format(cell))
            corners = (row, row + cell.down - 1, column, column + cell.across - 1)
            if cell.down * cell.across > 1:
                sheet.write_merge(*corners, _plain(cell.value, is_1904), form)
            else:
                sheet.write(row, column, _plain(cell.value, is_1904), form)
    book.save(path)


def _uses(sheets, mark):
    return any(getattr(cell, mark) for sheet in sheets.values() for _, _, cell in sheet.cells())


def _ods(path, sheets, _):
    book = OpenDocumentSpreadsheet()
    for name, family, properties in (
        ("struck", "table-cell", style.TextProperties(textlinethroughstyle="solid")),
        ("raised", "text", style.TextProperties(textposition="super 58%")),
        ("hidden", "table", style.TableProperties(display="false")),
    ):
        if name == "hidden" or _uses(sheets, name):
            book.automaticstyles.addElement(one := style.Style(name={"struck": "ce1"}.get(name, name), family=family))
            one.addElement(properties)
    for name, content in sheets.items():
        sheet = table.Table(name=name, **{"stylename": "hidden"} if content.is_hidden else {})
        for index, values in enumerate(content.rows):
            sheet.addElement(
                row := table.TableRow(visibility="collapse" if index in content.hidden_rows else "visible")
            )
            for value in values:
                row.addElement(_ods_cell(value if isinstance(value, Cell) else Cell(value)))
        book.spreadsheet.addElement(sheet)
    book.save(path)


def _ods_cell(cell):
    value, more = cell.value, {"stylename": "ce1"} if cell.struck else {}
    if isinstance(value, date):
        more |= {"valuetype": "date", "datevalue": value.isoformat()}
    elif isinstance(value, time):
        more |= {"valuetype": "time", "timevalue": f"PT{value.hour}H{value.minute}M00S"}
    elif isinstance(value, int | float):
        more |= {"valuetype": "percentage" if cell.percent else "float", "value": value}
    elif value:
        more |= {"valuetype": "string"}
    made = table.TableCell(numberrowsspanned=cell.down, numbercolumnsspanned=cell.across, **more)
    if cell.comment:
        made.addElement(note := office.Annotation())
        note.addElement(text.P(text=cell.comment))
    if isinstance(value, str):
        made.addElement(line := text.P(text=value))
        line.addElement(text.Span(stylename="raised", text=cell.raised))
    return made


def record(kind, data=b""):
    def packed(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + packed(number >> 7)

    return packed(kind) + packed(len(data)) + data


def _wide(words):
    return pack("<I", len(words)) + words.encode("utf-16-le")


def _links(*links):
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    listed = "".join(f'<Relationship Id="{key}" Type="{kind}/{what}" Target="{to}"/>' for key, what, to in links)
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'
    )


def _xlsb(path, sheets, is_1904):
    """No library writes these."""
    formats = {"General": 0, "0%": 9, "dd/mm/yyyy": 14, "hh:mm": 20, "dd/mm/yyyy hh:mm": 22}
    styles, texts, parts, names, links = (
        [(number, font) for number in formats.values() for font in (0, 1)],
        [],
        {},
        b"",
        [],
    )
    for index, (name, content) in enumerate(sheets.items(), 1):
        rows, merges, comments, last = b"", b"", b"", None
        for row, column, cell in content.cells():
            if row != last:
                rows += record(0, pack("<IIHBBBI", last := row, 0, 300, 0, 16 * (row in content.hidden_rows), 0, 0))
            start = pack("<II", column, styles.index((formats[_format(cell)], int(cell.struck))))
            if isinstance(value := _plain(cell.value, is_1904), str):
                runs = pack("<IHH", 1, len(value), 2) if cell.raised else b""
                texts.append(record(19, bytes([bool(runs)]) + _wide(value + cell.raised) + runs))
                rows += record(7, start + pack("<I", len(texts) - 1))
            else:
                is_small = isinstance(value, int)
                rows += (
                    record(2, start + pack("<i", value << 2 | 2)) if is_small else record(5, start + pack("<d", value))
                )
            area = pack("<4I", row, row + cell.down - 1, column, column + cell.across - 1)
            merges += record(176, area) if cell.down * cell.across > 1 else b""
            if cell.comment:
                comments += record(635, bytes(4) + area + bytes(16)) + record(637, b"\0" + _wide(cell.comment))
        extent = record(148, pack("<4I", 0, len(content.rows) - 1, 0, max(map(len, content.rows)) - 1))
        parts[f"xl/worksheets/sheet{index}.bin"] = (
            record(129) + extent + record(145) + rows + record(146) + merges + record(130)
        )
        parts[f"xl/worksheets/_rels/sheet{index}.bin.rels"] = _links(("c", "comments", f"../comments{index}.bin"))
        parts |= {f"xl/comments{index}.bin": comments} if comments else {}
        names += record(156, pack("<II", content.is_hidden, index) + _wide(f"r{index}") + _wide(name))
        links.append((f"r{index}", "worksheet", f"worksheets/sheet{index}.bin"))
    fonts = [
        pack("<HHHH", 220, flags, 400, script) + bytes(13) + _wide("Arial")
        for flags, script in ((0, 0), (8 * _uses(sheets, "struck"), 0), (0, _uses(sheets, "raised")))
    ]
    parts["xl/styles.bin"] = (
        b"".join(record(43, font) for font in fonts)
        + record(617, pack("<I", len(styles)))
        + b"".join(record(47, pack("<HHH", 0, *one) + bytes(10)) for one in styles)
        + record(618)
    )
    parts["xl/sharedStrings.bin"] = record(159, pack("<II", len(texts), len(texts))) + b"".join(texts) + record(160)
    properties = record(153, pack("<II", is_1904, 0) + _wide(""))
    parts["xl/workbook.bin"] = record(131) + properties + record(143) + names + record(144) + record(132)
    links += [("s", "styles", "styles.bin"), ("t", "sharedStrings", "sharedStrings.bin")]
    parts["xl/_rels/workbook.bin.rels"] = _links(*links)
    parts["_rels/.rels"] = _links(("w", "officeDocument", "xl/workbook.bin"))
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


WRITERS = {"xlsx": _xlsx, "xls": _xls, "ods": _ods, "xlsb": _xlsb}
