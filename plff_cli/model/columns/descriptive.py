"""The fields that only describe a row. A column headed as one of them is passed over with no question.

A header must have one of a field's key words, and no word but the field's own. So "Fuel type" is a fuel, and neither
"Fuel status" nor "Owner share" is anything. A word that is missing here costs a question, never a wrong value.
"""

from typing import Literal, NamedTuple

ANY = "any"


class Descriptive(NamedTuple):
    name: str
    keys: str  # words between spaces
    others: str = ""  # words that may join them
    holds: Literal["names", "labels", "figures", "anything"] = "labels"  # a name may stand for its row in a note

    def heads(self, words: tuple[str, ...]) -> bool:
        keys, words = set(self.keys.split()), tuple(filter(None, (word.rstrip("0123456789") for word in words)))
        allowed = keys.union(self.others.split(), ("of", "the"))
        return not keys.isdisjoint(words) and (self.others == ANY or allowed.issuperset(words))


_OF_A_UNIT = "unit cmu generator plant station site project facility asset"

NAMES = Descriptive(
    "names and ids",
    f"name id identifier ref reference eic mprn {_OF_A_UNIT}",
    "code no number trading short full capacity market sem plexos candidate resource register "
    "contract entry award row record",
    "names",
)
ROW_NUMBER = Descriptive("row number", "no number row index", "serial", "figures")
OWNER = Descriptive(
    "owner",
    "owner participant party company operator developer holder provider contact email mail phone telephone",
    f"name id code ref parent market capacity lead legal registered e person address number {_OF_A_UNIT}",
    "names",
)
PLACE = Descriptive(
    "place",
    "jurisdiction region country county town location zone area address postcode eircode node substation bus tso "
    "latitude longitude lat lon easting northing lcca voltage point",
    f"name id code locational capacity constraint connection grid bidding currency kv {_OF_A_UNIT}",
)
TECHNOLOGY = Descriptive(
    "technology", "technology tech manufacturer", f"class type sub subtype category code {_OF_A_UNIT}"
)
UNIT_TYPE = Descriptive("type of unit", "unit plant generator generation", "type class category")
PLANT_KIND = Descriptive("a type whose every cell is a kind of plant", "type class category")
FUEL = Descriptive("fuel", "fuel", "type start primary secondary main backup source code")
MONEY = Descriptive(
    "money",
    "price fee payment payments revenue cost charge bond security",
    "capacity auction clearing cleared award awarded contract strike annual monthly total termination performance "
    "rate eur euro gbp per year yr y k m",
    "figures",
)
CURRENCY = Descriptive("currency", "currency ccy", "code price payment")
SIZE = Descriptive(
    "installed size",
    "installed nameplate registered mec export initial",
    "capacity size rating maximum max",
    "figures",
)
DERATING_FACTOR = Descriptive("de-rating factor", "derating rating drf", "de factor", "figures")
AUCTION = Descriptive("auction", "auction", "name id code ref type round date year capacity")
FIRST_RAN = Descriptive(
    "when a unit first ran, if before the year",
    "connection connected built energised energisation online cod operation commercial",
    "date year first grid since",
    "figures",
)
VERSION = Descriptive("version", "version revision", "no number document file", "figures")
UPDATED = Descriptive(
    "who updated the row, and when",
    "updated modified edited created entered exported extracted extract",
    "last by on at date time timestamp utc user row record",
)
OPERATION = Descriptive(
    "how a unit runs",
    "heat ramp startup stable repair point capacitypoint percent summer connection",
    "rate up down min minimum capacity generation time mean to mec year",
    "figures",
)
MEASURES = Descriptive("what is measured in hours, kV or GJ", "hrs hours kv gj", ANY, "figures")
CALENDAR = Descriptive(
    "the calendar", "year month week day weekday hour period quarter", "no number trading", "figures"
)
WORKING = Descriptive(
    "a week's span, peak and approval",
    "from until peak periods days limit approved reference",
    "on load demand time date",
    "anything",
)

OF_ANY_LIST = (
    NAMES,
    ROW_NUMBER,
    OWNER,
    PLACE,
    TECHNOLOGY,
    UNIT_TYPE,
    PLANT_KIND,
    FUEL,
    MONEY,
    CURRENCY,
    UPDATED,
    VERSION,
)
OF_A_REGISTER = (*OF_ANY_LIST, SIZE, DERATING_FACTOR, AUCTION, FIRST_RAN)
OF_A_FLEET = (*OF_ANY_LIST, OPERATION, MEASURES)
OF_A_SERIES = (NAMES, ROW_NUMBER, PLACE, SIZE, CALENDAR, UPDATED)
OF_WEEKS = (ROW_NUMBER, CALENDAR, WORKING, UPDATED)
