"""A small run whose weekly values are known, for the commands that work on finished runs."""

from fractions import Fraction

from tests import reference
from tests.support import NOVEMBER, smooth_load, write

N = NOVEMBER
REGISTER = ("cmu,capacity_mw,type,commissioning_date", "OLD,6700,existing,")


def expected(capacity=7000, required=6500, scale=1):
    loads = {moment: Fraction(str(smooth_load(moment))) * scale for moment in N.times}
    return reference.weekly(loads, lambda _: Fraction(capacity), required, 0, 2025)


def with_slipping_unit(day, *flags, formats="csv"):
    write("r.csv", *REGISTER, f"SLIPS,300,new,{day}")
    return N.compute("--register", "r.csv", *flags, forecast=N.write(), formats=formats)
