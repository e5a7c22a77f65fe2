"""What a list of units says of each unit's kind: whether it is conventional, and whether it needs an outage rate."""

import polars as pl

from plff_cli.inputs.readers.records import Records
from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.rules.plant import Plant, kind_of


def kinds(frame: pl.DataFrame) -> list[Plant | None]:
    """By the plant type, or by the name of a unit that has none."""
    return [kind_of(plant_type or name or "") for plant_type, name in frame.select("plant_type", "unit").iter_rows()]


def classified(frame: pl.DataFrame) -> pl.DataFrame:
    """Each unit with `conventional` settled, and the `basis` on which it was."""
    by_kind = pl.lit(pl.Series([kind and kind is Plant.CONVENTIONAL for kind in kinds(frame)], dtype=pl.Boolean))
    return frame.select(
        "unit",
        plant_type=pl.coalesce("plant_type", "unit"),
        conventional=pl.coalesce("conventional", by_kind, pl.col("forced_outage_rate").is_not_null()),
        basis=pl.when(pl.col("conventional").is_not_null())
        .then(pl.lit("stated"))
        .when(by_kind.is_not_null())
        .then(pl.lit("plant-type"))
        .otherwise(pl.lit("outage-rate")),
    )


def assumptions(units: Records) -> list[Finding]:
    """Findings on units that count as conventional, or do not, for their outage rate alone."""
    file = units.table.file
    assumed = units.frame.filter(classified(units.frame)["basis"] == "outage-rate")
    findings = []
    for code, rows, column, lack in (
        ("unknown-plant-type", assumed.drop_nulls("plant_type"), "plant_type", "does not show"),
        ("conventional-assumed", assumed.filter(pl.col("plant_type").is_null()), "unit", "is not given to show"),
    ):
        if rows.height:
            message = (
                f"For {text.count(rows.height, 'unit')} in {file}, the plant type {lack} whether the plant is "
                "conventional. Such a unit is taken as conventional if it has a forced outage rate."
            )
            names = rows[column].unique(maintain_order=True).to_list()
            which = text.first_few([text.quoted(name) for name in names])
            cure = f"Add a column headed conventional, with yes or no for {which}."
            findings.append(finding(code, message, cure, file, rows["line"][0], subject=text.listed(names)))
    return findings
