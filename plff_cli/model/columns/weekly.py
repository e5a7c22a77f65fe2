"""The columns of a table of weekly values."""

from plff_cli.model.columns import Column, Schema, optional
from plff_cli.model.columns.descriptive import OF_WEEKS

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
