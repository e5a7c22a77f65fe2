"""Small inputs for `fpf`, `derate` and `delivery`."""

import shutil

from tests.support import half_hours, stamp, write

DERATE = "unit,variable,drft,ict_mw,inctol,dectol,ndrve_mw,ndrvn_mw,gdrce_mw,claimed_mw"

DELIVERY = "unit,awarded_mw,awarded_existing_mw,initial_existing_mw,derating_factor,commissioned_mw"

FEBRUARY = half_hours("2016-02-01", "2016-02-29")


def small_market(edit=list, system_edit=list):
    """The two periods of tests/rules/test_payments.py, over and over for a month."""
    write("units.csv", "unit,capacity_mw,forced_outage_rate,plant_type", "gas,210,0.1,Gas", "wind,125,,<b>Wind")
    write("lolp.csv", "margin_mw,lolp", "0,0.64", "50,0.16", "100,0.04", "200,0.01", ",")
    demand = [f"{stamp(moment)},{('100,200', '150,175')[i % 2]}" for i, moment in enumerate(FEBRUARY)]
    write("system.csv", "timestamp,forecast_demand_mw,demand_mw", *system_edit(demand))
    units = [
        f"{stamp(t)},{row}"
        for i, t in enumerate(FEBRUARY)
        for row in ("gas,200,210,1,1", f"wind,{125 * (i % 2)},90,0.8,0.5")
    ]
    write("ea.csv", "timestamp,unit,available_mw,forecast_available_mw,loss_factor,price_factor", *edit(units))
    return [
        "fpf",
        "--year",
        2018,
        "--units",
        "units.csv",
        "--system",
        "system.csv",
        "--availability",
        "ea.csv",
        "--json",
    ]


def secret_market():
    """The small market with names that no paper may print, and with all that it needs to run."""
    command = small_market(lambda rows: [row.replace("gas", "ZQX_1").replace("wind", "ZQX_2") for row in rows])
    units = ("ZQX_1,210,0.1,<b>Gas", "ZQX_2,125,0.1,")
    write("units.csv", "unit,capacity_mw,forced_outage_rate,plant_type", *units)
    command += ["--lolp", shutil.copy("lolp.csv", "ZQX table.csv"), "--annual-sum", 1000]
    return [*command, "--accept", "part-year,lolp-range,conventional-assumed"]
