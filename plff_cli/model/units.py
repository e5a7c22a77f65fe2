"""Units of measure, and the precision to which quantities are kept."""

from fractions import Fraction

DISP = 0.5  # hours in an Imbalance Settlement Period
PLACES = 9  # loads are kept to nine decimals, so that equal loads compare equal however they were averaged
NANO: int = 10**PLACES
_POWER = {"MW": 1.0, "GW": 1000.0, "kW": 0.001}
_ENERGY = {"MWh": 1.0, "GWh": 1000.0, "kWh": 0.001}
TO_MEGA = _POWER | _ENERGY


def is_energy(unit: str) -> bool:
    return unit in _ENERGY


def exact(value: float) -> Fraction:
    """The decimal that was typed, rather than the nearest binary fraction."""
    return Fraction(repr(value))
