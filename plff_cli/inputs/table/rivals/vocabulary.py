"""Words by which an unread cell or header is shown to be harmless, and words of ending.

A word that is in none of these lists is in doubt, so a gap here costs a warning and not a wrong value.
"""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


YES = _words("yes y true t 1 x ✓ ✔ ☑ √ ja tá")
NO = _words("no n false f 0 -1 ✗ ✘ ☐ nein níl")

# These say that something ends or fails wherever they stand, even in a column of names.
ENDING = re.compile(
    r"\b(?:(?:terminat|cancel|withdr[ae]w|expir|laps|rescind|revo[kc]|annull|forfeit|surrender|relinquish|abandon"
    r"|shelv|scrapp|mothball|retire|decommission|demolish|dismantl|disqualif|supersed|insolven|liquidat|bankrupt"
    r"|discontinu|deregist|de-regist|suspen[ds]|reject|unsuccess|ineligib)\w*|void(?:ed)?|closed(?![ -](?:cycle|loop))"
    r"|closure|clos(?:es|ing)|shut ?(?:down)?|ceas(?:ed|es)|ended|exit(?:s|ed)|defunct|fail(?:ed|ure)|lost|inactive"
    r"|deleted|removed|excluded?|duplicate|dropped|refused|declined|opted out)\b"
    r"|\bnot (?:awarded|cleared|proceeding|built)\b"
)
DENIED = re.compile(r"\b(?:no|not|never|nor|non)[ -](?:\w+ )?$")  # just before a word of ending

# In a cell that is not a name, these put its row in doubt.
DOUBT = _words(
    "no not never cannot can't won't didn't don't isn't nil out off away back down through over until till only late "
    "later early tbc tbd tba hold dead gone void old past ex former historic prior draft test dummy error wrong stop "
    "exit end ends fail drop skip omit ignore delete remove red amber risk provisional proposed potential obsolete "
    "dormant invalid bust slip slips delay less half part partial partly instead twice double went gave fell quit "
    "too under incomplete left sank sunk burnt took broke threw withheld sold cut"
)
# A cell of these words alone says that its row stands, so any other word in its column may say that it does not.
STANDING = _words(
    "ok okay yes active live current valid firm final good fine green go in on force track schedule time place "
    "service operation operational operating running online energised commissioned built complete completed delivered "
    "proceeding progressing ongoing continuing open awarded won successful cleared accepted approved confirmed "
    "contracted signed executed agreed qualified eligible registered included include keep count counts counted "
    "retained stands standing pass passed normal available effective under construction as planned expected all award "
    "full sound base existing new checked verified reviewed unchanged and is still fully"
)
NOTHING_TO_SAY = re.compile(
    r"(?:no|nil|nothing)(?: to)? (?:change|issue|comment|concern|remark|note|report|action)s?\b.{0,30}"
)

_PLACES = _words(
    "ie roi ni ireland northern republic eire island north south east west midlands leinster munster connacht ulster "
    "co county antrim armagh carlow cavan clare cork derry londonderry donegal dublin fermanagh galway kerry kildare "
    "kilkenny laois leitrim limerick longford louth mayo meath monaghan offaly roscommon sligo tipperary tyrone "
    "waterford westmeath wexford wicklow belfast greater rest"
)
_PLANT = _words(
    "gas oil coal peat wind solar pv hydro pumped storage battery batteries bess ccgt ocgt gt st chp dsu dsr agu ic "
    "interconnector biomass biogas waste distillate diesel gasoil hfo hvo hydrogen turbine turbines steam engine "
    "engines reciprocating thermal demand response onshore offshore cycle peaker peaking baseload renewable "
    "conventional aggregated generator autoproducer dispatchable variable transmission distribution tso dso other "
    "side lithium ion li flywheel tidal wave lng lpg natural landfill combined synchronous condenser generating dsr "
    "hv mv lv nuclear river hr hrs h"
)
_FIRMS = _words(
    "ltd limited dac plc llp inc gmbh power energy energia generation renewables holdings group electric electricity "
    "utilities company eirgrid soni semo esb sse aes bord farm park station plant"
)
_MARKET = _words(
    "auction primary secondary trade eur gbp euro sterling annual multi indexed monthly quarterly weekly annually"
)
AUCTION = re.compile(r"\bT ?-?[1-4]\b")
NOUNS = _PLACES | _PLANT | _FIRMS | _MARKET  # a cell with one of these is a name, a place or a kind of plant

# What a column may be about without bearing on the result. A remark on one of these is harmless too.
TOPICS = NOUNS | _words(
    "name names owner owners ownership operator participant party parent developer holder provider supplier contact "
    "contacts manager analyst author person email mail phone telephone tel mobile fax address postcode eircode town "
    "city country jurisdiction region zone area location locational lcca site node substation latitude longitude lat "
    "lon easting northing fuel fuels technology tech manufacturer model voltage kv meter metering mprn id ids "
    "identifier ref reference url website link currency price prices fee invoice invoices payment billing bank vat "
    "efficiency availability emissions co2 clean age unit units formerly renamed known refurbished upgraded serviced "
    "inspection maintenance visit connection grid source dispatch contractor epc oem index indexation inflation cpi "
    "approver reviewer account portfolio batch ticket counterparty bidder entity applicant licensee sponsor initials "
    "make vendor brand facility asset locality province network ccy credit collateral cooling staff maker "
    "language salutation addressee basin catchment channel"
)
CLERKS = _words("checked entered updated prepared reviewed verified modified created owned operated")  # before "by"
FILLERS = _words(
    "of on the and or by per type class category code no number nr group main short level full market mw sem cmu rating"
)
# Things that are done to a harmless topic. Any other verb puts a remark in doubt.
ROUTINE = _words(
    "updated changed renamed refurbished upgraded serviced replaced installed located owned operated connected fired "
    "fuelled indexed paid received sent filed issued held lodged added corrected amended moved based shared named "
    "called listed linked quoted used renewed granted booked scheduled inspected audited painted metered fitted "
    "reconciled scanned spelling signed emailed entered copied submitted provided attached supplied billing metering "
    "planning meeting building reciprocating pumped limited answered rebranded posted printed archived uploaded logged "
    "saved stored noted typed formatted rounded sourced imported exported matched countersigned stamped phoned "
    "contacted visited attended arranged requested forwarded circulated acknowledged published reissued resent "
    "invoiced billed calibrated tested photographed mapped tidied standardised abbreviated mailing trading training "
    "branding rounding formatting wording filing spelled"
)
# A remark on one of these is harmless whatever its other nouns. On any other topic, each of its words must be known.
OFFICE = _words(
    "contact contacts email phone telephone address postcode eircode invoice invoices billing vat bank meter metering "
    "mprn price prices name renamed formerly website link checked verified reconciled typo spelling scanned filed "
    "paperwork spreadsheet postal"
)
# How a party is reached and billed. Nothing that happens to one of these bears on an award.
DEALINGS = _words(
    "contact contacts email emails phone telephone address postcode eircode invoice invoices billing vat website link "
    "logo photo photos map minutes agenda meeting visit call newsletter mailing mailbox portal login password username "
    "debit remittance po office survey questionnaire workshop training webinar forum secretary accountant initials "
    "reminder frequency paperless"
)
# The things of an office. A remark on one is harmless if each of its words is, and none is of the award or the unit.
PAPERS = DEALINGS | _words(
    "typo spelling paperwork spreadsheet letter letters post correspondence copy copies document documents form forms "
    "file files folder drawing drawings certificate insurance signature signatory query queries statement statements "
    "receipt font format formatting label rebranded spoke"
)
_CLERICAL_WORDS = _words("required needed number reset preferred publish card pack reply letterhead tidy")
STAKES = _words(
    "award awards contract contracts agreement capacity obligation entry unit units plant project cmu mw register "
    "market auction notice default breach include included count counts counted list scope cleared eligible qualified"
)
# An ending or a doubt that is said of a dealing, as in "old email removed".
_DEALING = "|".join(sorted(DEALINGS))
OF_DEALINGS = re.compile(
    rf"(?i)\b(?:(?:old|former|duplicate|wrong|draft|test|late|no|awaiting(?: \w+)?) )?(?P<thing>{_DEALING})"
    r"(?: (?:details|number|person))?(?: (?:is|was|has|has been|have been))?"
    r"(?: (?:removed|deleted|cancelled|closed|expired|lost|left|retired|superseded|back|not yet|not|out of date)\b)?\b"
)
ATTRIBUTES = re.compile(
    r"(?i)black ?start|dual[ -]fuel|(?:transmission|distribution|[td]so)[ -]connected|payment terms"
)
PLAIN = _words(
    "a an and are as at be been by for from has have in is it its near of on one two three or see since the this to "
    "was were will with also same new dual single twin second main coast coastal river estuary harbour port "
    "industrial estate road street annual monthly routine due details data file record shares shared largest smallest "
    "oldest newest large small black start capable fast use uses runs burns backup secondary per next last year "
    "done up set via per when prefers attends user team legal accounts direct day days hours week month am pm now "
    "system provides figure figures finance team licence planning permit results report taken"
)

HARMLESS = TOPICS | ROUTINE | PLAIN | STANDING | CLERKS
CLERICAL_REMARK = HARMLESS | PAPERS | OFFICE | _CLERICAL_WORDS
CLERICAL_HEADER = (CLERICAL_REMARK - STANDING - STAKES) | FILLERS | CLERKS | _words("registered confirmed in is")

LOOKS = re.compile(
    r"(?i)\b(?:red|amber|orange|yellow|green|gr[ae]y(?:ed)?|blue|pink|purple|(?:shad|highlight|italic|colou?r)\w*)\b"
)

MONEY = _words(
    "price prices fee fees cost costs charge payment payments revenue bond security capex strike tariff rate"
)
CURRENCY = re.compile(r"[€£$]|\b(?:eur|euros?|gbp|usd)\b", re.IGNORECASE)
MEASURES = re.compile(r"(?i)\b(?:kv|h|hrs?|hours|minutes|mins|km|gj|t?co2|kg|hz|acres|ha)\b")
CLERICAL = re.compile(
    "updated|modified|created|published|auction|signed|review|checked|entered|extract|qualif|contact|invoice|inspect|outage|mainten"
)
BEGINNING = re.compile(
    "(?<!de)commission|built|connect|energis|online|start|first|complet|cod$|install|inservice|inoperation"
)
LAST = _words("end final last until out off")  # in a header, beside the words of ending
WHEN = _words("date day dt from since until effective end")  # in a header
CEILINGS = _words("installed nameplate registered mec max maximum gross initial offered qualified export connection")
FLOORS = _words("min minimum stable summer ramp auxiliary import mic")
