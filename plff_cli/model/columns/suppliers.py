"""The columns of a load that is given by supplier unit."""

from plff_cli.model.columns import TIMESTAMP, Column, Schema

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
