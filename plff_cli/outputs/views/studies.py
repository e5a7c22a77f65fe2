"""The other calculations: the results of `derate`, `delivery`, `lolp` and `fpf`."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.results.delivery import Delivery
from plff_cli.model.results.derate import Derating
from plff_cli.model.results.fpf import SUMS, FpfRun, Study
from plff_cli.model.results.lolp import LossOfLoad
from plff_cli.outputs.papers.charts import ticks
from plff_cli.outputs.papers.fpf import lolp_chart, sensitivity_rows
from plff_cli.outputs.views import Advice, Block, Grid, Json, View, facts
from plff_cli.outputs.views.compute import whereabouts

_UNCORRECTED = (
    "Uncorrected is E.8.2.8 as it stood before CMC_08_19, with DRFE × ICE in place of T for the variable generators of "
    "an aggregate. No other unit is affected: E.8.2.5, for a lone variable unit, never had that fault."
)
_RULES = ("current", "proposed")
_MINIMUM = 50  # percent
_WORKING = {
    "credited_mw": "Credited",
    "new_award_mw": "New award",
    "current_deduction_mw": "Current deduction",
    "current_delivered_mw": "Current delivered",
    "proposed_deduction_mw": "Proposed deduction",
    "proposed_delivered_mw": "Proposed delivered",
}
Row = dict[str, Any]
_NEGLIGIBLE = 1e-12  # the rows shown stop at about this probability
_MOST_NAMES = 100


def derate_view(result: Derating) -> View:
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
        lead=_derate_lead(result),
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


def _derate_lead(result: Derating) -> str:
    units, holds = result.units, result.units["claim_holds"].drop_nulls()
    total = f"{text.megawatts(float(units['gdrcn_mw'].sum()))}{' in all' if units.height > 1 else ''}"
    claims = "No claimed figure was checked."
    if len(holds):
        differ = int((~holds).sum())
        verdict = f"{differ or 'none'} {'differ' if differ > 1 else 'differs'} by more than 0.001 MW"
        claims = f"Of {text.count(len(holds), 'claimed figure')}, {verdict}."
    return f"The Gross De-Rated Capacity (New) of {text.count(units.height, 'unit')} is {total}. {claims}"


def derate_body(result: Derating) -> Json:
    return {"example": result.example, "units": result.units.to_dicts(), "generators": result.generators.to_dicts()}


def delivery_view(result: Delivery) -> View:
    units = result.units.to_dicts()
    for unit in units:
        unit["shown"] = {rule: _outcome(unit, rule, result.substantial) for rule in _RULES}
        unit["remark"] = _remark(unit)
    working = Grid(
        "Working, in MW",
        ("Unit", *_WORKING.values()),
        [(unit["unit"], *(mw_or_dash(unit[name]) for name in _WORKING)) for unit in units],
        "lrrrrrr",
    )
    outcomes = Grid(
        "Outcome",
        ("Unit", "Current", "Completion", "Proposed", "Completion", "Remark"),
        [(unit["unit"], *unit["shown"]["current"], *unit["shown"]["proposed"], unit["remark"]) for unit in units],
        "lrlrll",
    )
    thresholds = "Minimum Completion is at least 50%. A shortfall is the further capacity to commission to reach it."
    if result.substantial:
        thresholds += f" Substantial Completion is taken as at least {result.substantial:g}%."
    return View(
        "Proportion of Delivered Capacity",
        [
            "Proportion = delivered / new award, where delivered = max(0, credited − deduction) and credited = "
            "min(commissioned × factor, awarded). The current G.3.1.4 deducts the existing award, and the proposal "
            "deducts initial existing capacity × factor.",
            working,
            outcomes,
            thresholds,
            *([] if result.substantial else [Advice("Substantial Completion is tested only with --substantial.")]),
        ],
        result.units,
        result.example,
        lead=_delivery_lead(units),
        styles=dict.fromkeys(_RULES, "proportion"),
        template="delivery.html",
        context={
            "units": units,
            "working": working,
            "outcomes": outcomes,
            "thresholds": thresholds,
            "substantial": result.substantial,
        },
    )


def _delivery_lead(units: list[Row]) -> str:
    assessed = [unit for unit in units if unit["current"] is not None]
    if not assessed:
        return "No unit has a new award, so there is no proportion to assess."
    current, proposed = (sum(unit[f"{rule}_completion"] != "none" for unit in assessed) for rule in _RULES)
    return (
        f"Of {text.count(len(assessed), 'unit')} with a new award, Minimum Completion is reached by "
        f"{current or 'none'} under the current rule and by {proposed or 'none'} under the proposed rule."
    )


def _outcome(unit: Row, rule: str, substantial: float | None) -> tuple[str, str]:
    share, completion, shortfall = unit[rule], unit[f"{rule}_completion"], unit[f"{rule}_shortfall_mw"]
    if share is None:
        return "-", "-"
    if share >= 1:
        words = "substantial, in full" if completion == "substantial" else "in full"
    elif completion != "none":
        words = f"{completion} met"
    elif unit["fully_built"]:
        words = "below 50%"  # more plant is no cure for a unit that has built all that was awarded
    else:
        words = "out of reach" if shortfall is None else f"{text.megawatts(shortfall)} short"
    return _percent(share, [0, _MINIMUM, substantial or 100, 100]), words


def _percent(share: float, thresholds: list[float]) -> str:
    """To two decimals, or to as many more as keep it from being rounded onto or past a threshold."""

    def sides(percent: float) -> list[int]:
        return [(percent > one) - (percent < one) for one in thresholds]

    true = sides(float(f"{share * 100:.14g}"))
    places = next((n for n in range(2, 12) if sides(float(text.fixed(share * 100, n).replace(",", ""))) == true), 12)
    return text.percent(share, places)


def _remark(unit: Row) -> str:
    if unit["current"] is None:
        return "no new award"
    built = "fully built" if unit["fully_built"] else "partly built"
    remarks = {
        "built, but no credit": unit["no_credit"],
        f"{built}, but cut by the current rule": unit["current_cut"] and not unit["no_credit"],
        f"{built}, but cut by the proposal": unit["proposed_cut"],
        "credited, but nothing built": unit["credit_unbuilt"] and not unit["built_mw"],
        "credited, but under half built": unit["credit_unbuilt"] and unit["built_mw"],
        "above 100%": unit["proposed"] > 1,
    }
    return "; ".join(remark for remark, applies in remarks.items() if applies)


def delivery_body(result: Delivery) -> Json:
    return {"example": result.example, "units": result.units.to_dicts()}


def lolp_view(result: LossOfLoad) -> View:
    reach = min(result.capacity_mw, int((result.table["lolp"] >= _NEGLIGIBLE).sum()))
    step = max(1, round(ticks(0, reach / 3)[1][0]))
    shown = result.table.head(reach + step).gather_every(step)
    fleet = f"{text.count(result.units, 'unit')}, {result.capacity_mw:,} MW"
    summary = {
        "Fleet": f"{fleet} with each rounded to the nearest MW",
        "Left out, with no outage rate": text.megawatts(result.left_out_mw) if result.left_out_mw else None,
        "Peak load": None if result.peak_mw is None else text.megawatts(result.peak_mw),
    }
    lead = f"For {fleet}, the probability that any capacity is on forced outage is {result.table['lolp'][0]:.6g}."
    if result.lole_hours is not None and result.hours is not None:
        lole = f"{result.lole_hours:.3g}" if 0 < result.lole_hours < 0.001 else text.fixed(result.lole_hours, 5)
        lead = f"The loss-of-load expectation is {lole} hours, over {text.trimmed(result.hours)} hours of load."
    return View(
        "Loss-of-load probability",
        [
            facts(summary),
            "The loss-of-load probability (LOLP) is the probability that more capacity than the margin is on forced "
            "outage. Each unit is either wholly in or wholly out, independently of the others. Planned outages and "
            "limits on energy are not allowed for.",
            Grid(
                f"LOLP at every {step:,} MW of margin",
                ("Margin MW", "LOLP"),
                [(f"{margin:,}", f"{lolp:.6g}") for margin, lolp in shown.iter_rows()],
                "rr",
            ),
            Advice("--json, or --output as CSV or a workbook, gives every MW up to the whole fleet."),
        ],
        result.table,
        result.example,
        lambda: lolp_chart(result.table, {"lolp": "LOLP"}),
        lead=lead,
    )


def lolp_body(result: LossOfLoad) -> Json:
    expectation = {"lole_hours": result.lole_hours, "hours": result.hours, "peak_mw": result.peak_mw}
    return {
        "example": result.example,
        "units": result.units,
        "capacity_mw": result.capacity_mw,
        "left_out_mw": result.left_out_mw,
        **({} if result.lole_hours is None else expectation),
        "table": result.table,
    }


def fpf_view(run: FpfRun) -> View:
    amounts = run.payments.select("unit", "plant_type", *SUMS, "total").iter_rows()
    rows = [(unit, plant_type, *(text.fixed(euro, 2) for euro in sums)) for unit, plant_type, *sums in amounts]
    factors = [f"{factor:g}" for factor in run.sensitivity["fpf"].unique().sort()]
    changes = [
        Grid(
            f"Change in {pot.replace('_', '-')} revenue at each factor",
            ("Plant type", *factors),
            [(plant_type, *cells) for plant_type, cells in types],
            "l" + "r" * len(factors),
        )
        for pot, types in sensitivity_rows(run.sensitivity).items()
    ]
    payments = Grid("Payments in euro", ("Unit", "Plant type", "Fixed", "Variable", "Ex-post", "Total"), rows, "llrrrr")
    counted = {
        label: text.first_few(run.units.filter(conventional=is_so)["unit"].to_list(), few=_MOST_NAMES) or "none"
        for label, is_so in (("Conventional", True), ("Not conventional", False))
    }
    title = f"Flattening Power Factor {run.settings.year}: {run.settings.factor:g}"
    return View(
        title,
        [
            payments,
            *changes,
            *_against_current(run),
            facts(counted, "Units that count in EA − FUA"),
            facts(whereabouts(run)),
        ],
        run.payments,
        run.settings.example,
    )


def _against_current(run: FpfRun) -> list[Block]:
    settings = run.settings
    if settings.factor_in_force is None:
        return ["To set the proposal against the factor in force, pass --current-factor."]
    if settings.factor_in_force == settings.factor:
        return [f"The proposal retains the factor in force, {settings.factor:g}."]
    rows = [
        (
            plant_type,
            text.fixed(current, 2),
            text.fixed(proposed, 2),
            "n/a" if change is None else text.percent(change, 2),
        )
        for plant_type, current, proposed, change in run.against_current.iter_rows()
    ]
    header = ("Plant type", f"Current, {settings.factor_in_force:g}", f"Proposed, {settings.factor:g}", "Change")
    return [Grid("Variable and ex-post revenue in euro", header, rows, "lrrr")]


def fpf_body(result: Study) -> Json:
    settings = result.settings
    return {
        "year": settings.year,
        "example": settings.example,
        "factor": settings.factor,
        "current_factor": settings.factor_in_force,
        "units": result.units.to_dicts(),
        "against_current": result.against_current.to_dicts(),
        "pots": result.pots.to_dicts(),
        "payments": result.payments.to_dicts(),
        "sensitivity": result.sensitivity.select("plant_type", "pot", "fpf", "change").to_dicts(),
    }


def mw_or_dash(value: float | None) -> str:
    return "-" if value is None else text.fixed(value)
