"""The result of `derate`, for people and as JSON."""

from plff_cli.model.results.derate import Derating
from plff_cli.outputs.views import Grid, Json, View
from plff_cli.outputs.views.shared import mw_or_dash


def view(result: Derating) -> View:
    generators = [
        (unit, generator or "", "yes" if variable else "no", *map(mw_or_dash, figures), bound)
        for unit, generator, variable, *figures, bound in result.generators.iter_rows()
    ]
    units = [
        (unit, clause, *map(mw_or_dash, figures), {None: "", True: "holds", False: "DIFFERS"}[holds])
        for unit, _, clause, *figures, holds in result.units.iter_rows()
    ]
    working = ("Unit", "Generator", "Variable", "T", "Lower", "Upper", "N", "g", "Bound")
    totals = ("Unit", "Clause", "Sum of g", "GDRCE", "GDRCN", "Uncorrected", "Claimed", "Claim")
    return View(
        "Gross De-Rated Capacity (New), in MW",
        [
            "T = DRFT × ICT and N = NDRVE + NDRVN. Each generator's g is N, held below T × (1 + INCTOL) and, "
            "unless it is variable, above T × (1 − DECTOL).",
            Grid("Generators", working, generators, "lllrrrrrl"),
            "GDRCN = max(0, sum of g − GDRCE). Uncorrected is E.8.2.8 as it stood before CMC_08_19, with DRFE × ICE in "
            "place of T for variable generators.",
            Grid("Units", totals, units, "llrrrrrl"),
        ],
        result.units,
        result.example,
        more={"Generators": result.generators},
    )


def body(result: Derating) -> Json:
    return {"example": result.example, "units": result.units.to_dicts(), "generators": result.generators.to_dicts()}
