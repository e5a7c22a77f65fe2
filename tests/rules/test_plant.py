"""Which plant types are conventional."""

import pytest

from plff_cli.rules.plant import Plant, kind_of


@pytest.mark.parametrize(
    ("description", "kind"),
    [
        ("New Thermal Unit", Plant.CONVENTIONAL),
        ("OCGT2", Plant.CONVENTIONAL),
        ("Pumped Unit", Plant.ENERGY_LIMITED),
        ("energy-limited", Plant.ENERGY_LIMITED),
        ("Run of river hydro", Plant.ENERGY_LIMITED),
        ("Interconnectors", Plant.INTERCONNECTOR),
        ("WIND_1", Plant.VARIABLE),
        ("Hydrogen", None),
        ("Windmill Lane", None),
        ("Gas and battery", None),
        ("Non-conventional", None),
        ("", None),
    ],
)
def test_kind_of(description, kind):
    assert kind_of(description) is kind
