"""The other calculations: the results of `derate`, `delivery`, `lolp` and `fpf`."""

from typing import Any

from plff_cli.model import text
from plff_cli.model.results.studies import SUMS, Delivery, Derating, FpfRun, LossOfLoad, Study
from plff_cli.outputs.papers.charts import ticks
from plff_cli.outputs.papers.fpf import lolp_chart, revenue_changes
from plff_cli.outputs.views import Advice, Block, Grid, Json, View, attributes, facts, grid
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
_PAYMENTS = ("Unit", "Plant type", "Fixed", "Variable", "Ex-post", "Total")


def derate_view(result: Derating) -> View:
    rows = [
        (unit, generator or "", "yes" if variable else "no", *working)
        for unit, generator, variable, *working in result.generators.iter_rows()
    ]
    header = ["Unit", "Generator", "Variable", "T", "Lower", "Upper", "N", "g", "Bound"]
    generators = grid("Generators, in MW", header, rows, "lll33333l")
    header = ["Unit", "Clause", "Sum of g", "GDRCE", "GDRCN", "Uncorrected", "Claimed", "Claim"]
    units = grid("Units, in MW", header, map(_unit_row, result.units.to_dicts()), "ll33333l")
    given = result.given.to_dicts()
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
        context={"generators": generators, "units": units, "uncorrected": _UNCORRECTED, "given": given},
    )


def _unit_row(unit: Row) -> tuple[object, ...]:
    working = (unit[name] for name in ("unit", "clause", "total_mw", "gdrce_mw", "gdrcn_mw"))
    uncorrected = unit["uncorrected_mw"] if unit["correction_applies"] else "not affected"
    return *working, uncorrected, unit["claimed_mw"], {None: "", True: "holds", False: "DIFFERS"}[unit["claim_holds"]]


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
    working = grid("Working, in MW", ("Unit", *_WORKING.values()), result.units["unit", *_WORKING].rows(), "l333333")
    rows = [(unit["unit"], *unit["shown"]["current"], *unit["shown"]["proposed"], _remark(unit)) for unit in units]
    outcomes = Grid("Outcome", ("Unit", "Current", "Completion", "Proposed", "Completion", "Remark"), rows, "lrlrll")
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
    rows = [(margin, f"{lolp:.6g}") for margin, lolp in result.table.head(reach + step).gather_every(step).rows()]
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
            grid(f"LOLP at every {step:,} MW of margin", ("Margin MW", "LOLP"), rows, "0r"),
            Advice("--json, or --output as CSV or a workbook, gives every MW up to the whole fleet."),
        ],
        result.table,
        result.example,
        lambda: lolp_chart(result.table, {"lolp": "LOLP"}),
        lead=lead,
    )


def lolp_body(result: LossOfLoad) -> Json:
    expectation = () if result.lole_hours is None else ("lole_hours", "hours", "peak_mw")
    return attributes(result, "example", "units", "capacity_mw", "left_out_mw", *expectation, "table")


def fpf_view(run: FpfRun) -> View:
    amounts = run.payments.select("unit", "plant_type", *SUMS, "total").rows()
    header = ("Plant type", *(f"{factor:g}" for factor in run.sensitivity["fpf"].unique().sort()))
    layout = "l".ljust(len(header), "r")
    blocks: list[Block] = [grid("Payments in euro", _PAYMENTS, amounts, "ll2222")]
    for pot, types in revenue_changes(run.sensitivity).items():
        rows = [(one["plant_type"], *map(_percent_change, one["change"])) for one in types]
        blocks.append(Grid(f"Change in {pot.replace('_', '-')} revenue at each factor", header, rows, layout))
    counted = {
        label: text.first_few(run.units.filter(conventional=is_so)["unit"].to_list(), few=_MOST_NAMES) or "none"
        for label, is_so in (("Conventional", True), ("Not conventional", False))
    }
    title = f"Flattening Power Factor {run.settings.year}: {run.settings.factor:g}"
    blocks += [_against_current(run), facts(counted, "Units that count in EA − FUA"), facts(whereabouts(run))]
    return View(title, blocks, run.payments, run.settings.example)


def _percent_change(change: float | None) -> str:
    return "n/a" if change is None else text.percent(change, 2)


def _against_current(run: FpfRun) -> Block:
    settings = run.settings
    if settings.factor_in_force is None:
        return "To set the proposal against the factor in force, pass --current-factor."
    if settings.factor_in_force == settings.factor:
        return f"The proposal retains the factor in force, {settings.factor:g}."
    rows = [(*revenue, _percent_change(change)) for *revenue, change in run.against_current.iter_rows()]
    header = ("Plant type", f"Current, {settings.factor_in_force:g}", f"Proposed, {settings.factor:g}", "Change")
    return grid("Variable and ex-post revenue in euro", header, rows, "l22r")


def fpf_body(result: Study) -> Json:
    tables = attributes(result, "units", "against_current", "pots", "payments")
    return {
        **attributes(result.settings, "year", "example", "factor"),
        "current_factor": result.settings.factor_in_force,
        **{name: table.to_dicts() for name, table in tables.items()},
        "sensitivity": result.sensitivity.select("plant_type", "pot", "fpf", "change").to_dicts(),
    }
