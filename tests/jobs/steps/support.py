"""A year whose inputs are named in plff.toml."""

from tests.support import plff

YEAR = (
    "[year.2025]",
    'forecast = "load.csv"',
    "capacity = 7000",
    "required = 6500",
    "from = 2025-11-12",
    'to = "2025-11-25"',
)


def compute(*flags):
    return plff("compute", "--year", 2025, "--format", "csv", "--json", *flags)
