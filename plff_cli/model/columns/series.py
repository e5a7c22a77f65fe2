"""The columns of a load that is given by supplier unit, and of a table of weekly values."""

from plff_cli.model.columns import TIMESTAMP, Column, Schema, optional
from plff_cli.model.columns.descriptive import OF_WEEKS

SUPPLIER_UNITS = Schema(
    "supplier-unit table",
    (
        TIMESTAMP,
        Column(
            "supplier_unit",
            "text",
            "Supplier Unit",
            "supplier, supplier unit id, su, resource name, unit",
            any_case=True,
        ),
        Column(
            "qmlf_mwh",
            "energy",
            "Loss-adjusted metered quantity; consumption is negative",
            "metered quantity, loss adjusted metered quantity",
            blank=True,
            low=-1e8,
            high=1e8,
        ),
    ),
    label="timestamp",
)
WEEKLY_VALUES = Schema(
    "table of weekly values",
    (
        Column("week", "number", "Week number", "week number, week no", low=1, high=53),
        Column("plff", "fraction", "The week's value", "plff value, product load following factor", low=0, high=1),
        optional("start", "date", "First day", "start date, week commencing"),
        optional("end", "date", "Last day", "end date, week ending"),
    ),
    label="week",
    descriptive=OF_WEEKS,
)
