"""`plff scenarios`."""

from fractions import Fraction

from tests.jobs.support import N, expected
from tests.support import pages, plff


def test_scenarios_give_every_combination():
    flags = ["scenarios", *N.flags(N.write()), "--capacity", 7000, "--capacity-change=-700,0", "--demand-change=0,20%"]
    scenarios = plff(*flags, "--json").json["scenarios"]
    assert [(one["name"], one["capacity_change_mw"], one["demand_change"]) for one in scenarios] == [
        ("capacity -700 MW", -700, 0),
        ("capacity -700 MW, demand +20%", -700, 0.2),
        ("base", 0, 0),
        ("demand +20%", 0, 0.2),
    ]
    for one in scenarios:
        weeks = expected(7000 + int(one["capacity_change_mw"]), scale=1 + Fraction(str(one["demand_change"])))
        assert [(week["plff"], week["limit"]) for week in one["weeks"]] == [(week[3], week[6]) for week in weeks]
    shown = plff(*flags, "--output", "s.pdf").out
    assert "0.969c" in shown and "1.000*" in shown and "Weeks at the cap" in " ".join(pages("s.pdf"))
    assert plff(*flags, "--demand-change", 5).code == plff(*flags, "--capacity-change=-7000").code == 2
