"""The result of `derate`, for people and as JSON."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.results.derate import Derating
from plff_cli.outputs.views import Grid, Json, View
from plff_cli.outputs.views.shared import mw_or_dash

_UNCORRECTED = (
    "Uncorrected is E.8.2.8 as it stood before CMC_08_19, with DRFE × ICE in place of T for the variable generators of "
    "an aggregate. No other unit is affected: E.8.2.5, for a lone variable unit, never had that fault."
)


def view(result: Derating) -> View:
    generators = Grid(
        "Generators, in MW",
        ("Unit", "Generator", "Variable", "T", "Lower", "Upper", "N", "g", "Bound"),
        [
            (unit, generator or "", "yes" if variable else "no", *map(mw_or_dash, figures), bound)
            for unit, generator, variable, *figures, bound in result.generators.iter_rows()
        ],
        "lllrrrrrl",
    )
    units = Grid(
        "Units, in MW",
        ("Unit", "Clause", "Sum of g", "GDRCE", "GDRCN", "Uncorrected", "Claimed", "Claim"),
        [_unit_row(unit) for unit in result.units.iter_rows(named=True)],
        "llrrrrrl",
    )
    return View(
        "Gross De-Rated Capacity (New)",
        [
            "T = DRFT × ICT and N = NDRVE + NDRVN. Each generator's g is N, held below T × (1 + INCTOL) and, "
            "unless it is variable, above T × (1 − DECTOL).",
            generators,
            "GDRCN = max(0, sum of g − GDRCE).",
            units,
            _UNCORRECTED,
        ],
        result.units,
        result.example,
        more={"Generators": result.generators, "Inputs": result.given},
        lead=_lead(result),
        template="derate.html",
        context={
            "generators": generators,
            "units": units,
            "uncorrected": _UNCORRECTED,
            "given": result.given.to_dicts(),
        },
    )


def _unit_row(unit: dict[str, Any]) -> tuple[str, ...]:
    return (
        unit["unit"],
        unit["clause"],
        *(mw_or_dash(unit[name]) for name in ("total_mw", "gdrce_mw", "gdrcn_mw")),
        mw_or_dash(unit["uncorrected_mw"]) if unit["correction_applies"] else "not affected",
        mw_or_dash(unit["claimed_mw"]),
        {None: "", True: "holds", False: "DIFFERS"}[unit["claim_holds"]],
    )


def _lead(result: Derating) -> str:
    units, holds = result.units, result.units["claim_holds"].drop_nulls()
    total = f"{text.megawatts(float(units['gdrcn_mw'].sum()))}{' in all' if units.height > 1 else ''}"
    claims = "No claimed figure was checked."
    if len(holds):
        differ = int((~holds).sum())
        verdict = f"{differ or 'none'} {'differ' if differ > 1 else 'differs'} by more than 0.001 MW"
        claims = f"Of {text.count(len(holds), 'claimed figure')}, {verdict}."
    return f"The Gross De-Rated Capacity (New) of {text.count(units.height, 'unit')} is {total}. {claims}"


def body(result: Derating) -> Json:
    return {"example": result.example, "units": result.units.to_dicts(), "generators": result.generators.to_dicts()}
