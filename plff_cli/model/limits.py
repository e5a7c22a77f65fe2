"""The largest inputs that plff reads. Each is well above real use; past it a file is refused at once."""

MIB = 2**20

FILE_BYTES = 4096 * MIB
UNPACKED_BYTES = 256 * MIB  # of a workbook
XML_BYTES = 64 * MIB
XML_DEPTH = 16
COLUMNS = 1_000
CELL_CHARACTERS = 32_767  # as in Excel
SHEET_CELLS = 10_000_000  # rows × columns
UNIT_ROWS = 50_000_000  # a row for each unit in each period: supplier units and availability
SERIES_ROWS = 2_000_000  # a row for each instant
LIST_ROWS = 200_000  # a row for each entry or unit
FLEET_UNITS = 5_000
FLEET_MW = 1_000_000  # the LOLP table has a row for each MW

# As the manual states them.
STATED = {
    "A file": f"{FILE_BYTES // MIB:,} MiB",
    "A workbook, unpacked": f"{UNPACKED_BYTES // MIB} MiB",
    "A sheet, rows × columns": f"{SHEET_CELLS:,} cells",
    "An XML file": f"{XML_BYTES // MIB} MiB, {XML_DEPTH} levels deep",
    "Columns": f"{COLUMNS:,}",
    "A cell": f"{CELL_CHARACTERS:,} characters",
    "Supplier units or availability": f"{UNIT_ROWS:,} rows",
    "Any other series": f"{SERIES_ROWS:,} rows",
    "A register or other list": f"{LIST_ROWS:,} rows",
    "A fleet": f"{FLEET_UNITS:,} units, {FLEET_MW:,} MW",
}
