"""The largest inputs that plff reads. Each is well above real use; past it a file is refused at once."""

MIB = 2**20

FILE_BYTES = 4096 * MIB
UNSTREAMED_BYTES = 256 * MIB  # of a file that is neither CSV nor Parquet
UNPACKED_BYTES = 256 * MIB  # of one sheet, or of the table in a zip or gzip file
PART_BYTES = 32 * MIB  # of a workbook's styles or list of sheets
XLS_BYTES = 64 * MIB  # also of any workbook's shared texts
SHEETS = 400
JSON_BYTES = 32 * MIB
JSON_VALUES = 1_500_000
PARQUET_MEMORY = 224 * MIB  # to unpack it, beside `PARQUET_RATIO` times its size
PARQUET_RATIO = 100
PARQUET_ROWS_IN_BYTE = 50  # beyond the rows of a series
PARQUET_CELLS = 500_000_000
XML_BYTES = 64 * MIB
XML_DEPTH = 16
COLUMNS = 1_000
CELL_CHARACTERS = 32_767  # as in Excel
SHEET_CELLS = 10_000_000  # rows × columns
MERGED_CELLS = 1_000_000  # beyond this, or PART_BYTES of a sheet, the marks of xlsx are not looked at
UNIT_ROWS = 50_000_000  # a row for each unit in each period: supplier units and availability
SERIES_ROWS = 2_000_000  # a row for each instant
LIST_ROWS = 200_000  # a row for each entry or unit
FLEET_UNITS = 5_000
FLEET_MW = 1_000_000  # the LOLP table has a row for each MW
WORKBOOK_FLEET_MW = 200_000  # of a LOLP table that is written as a workbook
SCENARIOS = 1_000  # in one call
SETTINGS_BYTES = MIB // 4  # plff.toml
PDF_BYTES = 128 * MIB
ATTACHMENT_BYTES = 256 * MIB  # all that a PDF carries, unpacked
PDF_PAGES = 1_000
DRAWING_BYTES = 32 * MIB  # what the pages of a PDF draw, with their fonts, unpacked
BRANDING_BYTES = 32 * MIB  # of a logo, or of a folder of templates
LOGO_PIXELS = 16_000_000
SVG_ELEMENTS = 20_000
MARKDOWN_BYTES = MIB // 4
KEY_BYTES = MIB  # also of a certificate
MANIFEST_BYTES = 8 * MIB
WORD_TEXT_BYTES = 16 * MIB  # the XML of a Word file, without its pictures

# As the manual states them.
STATED = {
    "A CSV or Parquet file": f"{FILE_BYTES // MIB:,} MiB",
    "Any other table's file": f"{UNSTREAMED_BYTES // MIB} MiB",
    "The table in a zip or gzip file, unpacked": f"{UNPACKED_BYTES // MIB} MiB",
    "A sheet of xlsx or xlsb, or all of an ods file, unpacked": f"{UNPACKED_BYTES // MIB} MiB",
    "An xls file": f"{XLS_BYTES // MIB} MiB",
    "A workbook's shared texts, unpacked": f"{XLS_BYTES // MIB} MiB",
    "A workbook's styles, unpacked": f"{PART_BYTES // MIB} MiB",
    "Sheets": f"{SHEETS}",
    "A JSON file": f"{JSON_BYTES // MIB} MiB, {JSON_VALUES:,} values, {XML_DEPTH} levels deep",
    "A Parquet file": f"{PARQUET_CELLS:,} cells; {SERIES_ROWS:,} rows plus {PARQUET_ROWS_IN_BYTE} for each byte",
    "The memory to unpack a Parquet file": f"{PARQUET_MEMORY // MIB} MiB plus {PARQUET_RATIO} times its size",
    "A sheet, rows × columns": f"{SHEET_CELLS:,} cells",
    "An XML file": f"{XML_BYTES // MIB} MiB, {XML_DEPTH} levels deep",
    "Columns": f"{COLUMNS:,}",
    "A cell": f"{CELL_CHARACTERS:,} characters",
    "Supplier units or availability": f"{UNIT_ROWS:,} rows",
    "Any other series": f"{SERIES_ROWS:,} rows",
    "A register or other list": f"{LIST_ROWS:,} rows",
    "A fleet": f"{FLEET_UNITS:,} units, {FLEET_MW:,} MW",
    "A fleet whose LOLP table is written as a workbook": f"{WORKBOOK_FLEET_MW:,} MW",
    "Scenarios in one call": f"{SCENARIOS:,}",
    "plff.toml": f"{SETTINGS_BYTES // 1024} KiB",
    "A PDF": f"{PDF_BYTES // MIB} MiB, {PDF_PAGES:,} pages",
    "A PDF's pages and fonts, unpacked": f"{DRAWING_BYTES // MIB} MiB in all",
    "A PDF's attachments, unpacked": f"{ATTACHMENT_BYTES // MIB} MiB in all",
    "A logo": f"{BRANDING_BYTES // MIB} MiB, {LOGO_PIXELS:,} pixels, {SVG_ELEMENTS:,} elements of SVG",
    "A folder of templates": f"{BRANDING_BYTES // MIB} MiB",
    "A key or a certificate": f"{KEY_BYTES // MIB} MiB",
    "A Markdown file": f"{MARKDOWN_BYTES // 1024} KiB",
    "A manifest": f"{MANIFEST_BYTES // MIB} MiB",
    "The text of a Word file, unpacked": f"{WORD_TEXT_BYTES // MIB} MiB",
}
