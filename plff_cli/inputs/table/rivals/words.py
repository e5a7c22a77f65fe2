"""Which texts of an unread column may say that their rows do not count."""

import re
from collections import Counter
from typing import Literal

from plff_cli.inputs.cells.texts import REMARK_START
from plff_cli.inputs.table.rivals import vocabulary
from plff_cli.inputs.table.rivals.spare import Spare
from plff_cli.inputs.table.rivals.stake import Stake

# ending: says so outright. doubt: a state or a remark that nothing shows to be harmless. standing: says that the row
# holds. known: a name, a place, an id or a harmless remark. label and code: words that only their column can explain.
Sense = Literal["ending", "doubt", "standing", "known", "label", "code"]

_WORD = re.compile(r"[^\W\d_]+(?:'[a-z]+)?")
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_QUANTITY = re.compile(r"\d ?(?:mw|%)|\b(?:\d+|two|three|five|ten)[ -]?(?:years?|yrs?)\b|\b(?:next|last) year")
_LINK = re.compile(r"\b(?:[\w.+-]{1,64}@|https?://|www\.)\S+")
_IDENTIFIER = re.compile(r"T ?-? ?\d[\d /CY-]*|(?=\S*\d)\S{3,}|[^A-Za-z]{3,}")
_VERB = re.compile(r"\w{2,}[^e\W]ed|\w{3,}ing")
_SMALL_WORDS = frozenset(["a", "an", "and", "at", "de", "for", "in", "na", "of", "on", "the", "to", "van", "von"])
_CLAUSE_END = re.compile(r"[;:,()]|\. | [-–—] | but ")
_UNIT_ID = re.compile(r"[A-Za-z]_?\d{3}")
_MANY = 6  # more distinct labels than a column of states has
_DOMINANT = 2 / 3  # of the rows: a state that most rows share


def says_ending(text: str, year: int | None) -> bool:
    """Whether a text says that something ends or fails, unless it denies that or dates it after the year."""
    lower = text.casefold().replace("_", " ")
    if all(vocabulary.DENIED.search(lower[: match.start()]) for match in vocabulary.ENDING.finditer(lower)):
        return False
    years = [int(found) for found in _YEAR.findall(text)]
    return not (year and years and min(years) > year + 1)


def gives_a_figure(text: str) -> bool:
    """Whether a remark may change its row's quantity, and not just whether the row counts."""
    return bool(re.search(r"(?i)\d ?(?:mw|%)|\b(?:half|halved|part|partial|partly|partially|reduced)\b", text))


def has_remark(name: str, year: int | None) -> bool:
    """Whether a name goes on, after a bracket, a dash or a comma, to a word of ending."""
    return any(says_ending(part, year) for part in re.split(REMARK_START, name)[1:])


def sense(text: str, year: int | None) -> Sense:
    text = _LINK.sub("link", text)
    clauses = [clause for clause in _CLAUSE_END.split(text) if _WORD.search(clause)]
    clerical = [clause for clause in clauses if _is_clerical(clause, year)]
    if not clerical:
        return _sense(text, year)
    rest = {_sense(clause, year) for clause in clauses if clause not in clerical}
    return "ending" if "ending" in rest else "doubt" if rest - {"known", "standing"} else "known"


def _is_clerical(clause: str, year: int | None) -> bool:
    """Whether a clause is about a letter, a meeting or the like, and says nothing else."""
    plain = vocabulary.OF_DEALINGS.sub(r"\g<thing>", clause)
    spelled = _WORD.findall(plain)
    words = {word.casefold() for word in spelled}
    if not words & vocabulary.PAPERS or words & (vocabulary.STAKES | vocabulary.DOUBT):
        return False
    common = {word.casefold() for word in spelled if word.islower() or word is spelled[0]}  # the rest are names
    verbs = set(filter(_VERB.fullmatch, words))
    is_ahead = year is not None and any(int(found) > year for found in _YEAR.findall(plain))
    is_news = is_ahead or says_ending(plain, year) or gives_a_figure(plain) or _QUANTITY.search(plain.casefold())
    return common | verbs <= vocabulary.CLERICAL_REMARK and not is_news


def _sense(text: str, year: int | None) -> Sense:
    if says_ending(text, year):
        return "ending"
    lower, spelled = text.casefold(), _WORD.findall(text.replace("’", "'"))
    words = {word.casefold() for word in spelled}
    is_ahead = year is not None and any(int(found) > year for found in _YEAR.findall(text))
    if vocabulary.ENDING.search(lower) or vocabulary.NOTHING_TO_SAY.fullmatch(lower):
        return "standing"  # an ending that is denied, or that comes after the year
    if _IDENTIFIER.fullmatch(text) or re.fullmatch(r"(?:net )?\d+ days|net \d+", lower):
        return "known"
    if words and words <= vocabulary.STANDING and not is_ahead:
        return "standing"
    is_phrase = any(word.islower() and word not in _SMALL_WORDS | vocabulary.NOUNS for word in spelled)
    if not is_phrase and words & vocabulary.NOUNS and not words & vocabulary.DOUBT - {"down", "red", "old"}:
        return "known"
    if "down" in words and words <= {"co", "county", "down"}:
        return "label"
    verbs = {word for word in words if _VERB.fullmatch(word)} - vocabulary.ROUTINE - vocabulary.STANDING
    if words & vocabulary.DOUBT or verbs or is_ahead or _QUANTITY.search(lower):
        return "doubt"
    is_plain = all(
        word.casefold() in vocabulary.HARMLESS or (word is not spelled[0] and not word.islower()) for word in spelled
    )
    if words & vocabulary.OFFICE or (
        is_plain and not _UNIT_ID.search(text) and (is_phrase or words & vocabulary.TOPICS)
    ):
        return "known"
    if is_phrase:
        return "doubt"
    return "code" if (len(text) <= 4 and not text.istitle()) or len(text) <= 2 else "label"


def _in_this_file(text: str, stake: Stake) -> Sense:
    """A code has the sense of the words that the file gives for it."""
    if len(text) > 4 or not (meaning := stake.meanings.get(text.casefold())):
        return sense(text, stake.year)
    whole, start = (sense(part, stake.year) for part in (meaning, _CLAUSE_END.split(meaning)[0]))
    return "standing" if start == "standing" and whole != "ending" else whole


def suspects(spare: Spare, stake: Stake, *, only_endings: bool = False) -> list[str]:
    """The texts, on rows that count, that end their rows or that nothing shows to be harmless."""
    shared = _shared_opening(spare)
    senses: dict[str, Sense] = {text: _in_this_file(text[shared:], stake) for text in set(spare.filled.values())}
    held = Counter(text for line, text in spare.filled.items() if line in stake.unexplained)
    ending = [text for text in held if senses[text] == "ending"]
    is_notice = not spare.is_full and (spare.is_about_ending or "out" in spare.words)
    if is_notice and not (only_endings or spare.is_other_measure):
        return list(held)
    if spare.is_about_harmless_topic:
        ending += [text for text in held if senses[text] == "doubt" and re.search(r"(?i)\b(not|no longer) ", text)]
    is_open = stake.is_wary or ("standing" in senses.values() and len(senses) < _MANY)
    if only_endings or spare.is_constant or spare.is_about_harmless_topic or not is_open:
        return ending
    if set(senses.values()) == {"standing"}:
        return _not_standing(spare, stake)
    doubted = _doubted(spare, senses)
    found = [text for text in held if text in ending or text in doubted]
    if found and not ending and sum(held[text] for text in found) == len(stake.bearing):
        found.remove(_commonest(spare, stake))  # they cannot all be out
    return found


def _shared_opening(spare: Spare) -> int:
    """The length of a clause with which many different cells all start. It cannot tell one row from another."""
    texts = set(spare.cells.values())
    opening, *others = {"".join(text.partition(", ")[:2]) for text in texts}
    return len(opening) if len(texts) >= _MANY and not others and not says_ending(opening, None) else 0


def _not_standing(spare: Spare, stake: Stake) -> list[str]:
    """Where most rows say "Awarded", one that is empty or says "n/a" may not be."""
    if len(set(spare.filled.values())) > 1 or not stake.bearing & spare.filled.keys():
        return []
    gaps = {spare.cells[line] for line in stake.unexplained if line not in spare.filled}
    is_usual = 2 * len(spare.filled) > len(spare.cells) or (any(gaps) and 2 * len(spare.filled) == len(spare.cells))
    return sorted(gaps) if is_usual else []


def _commonest(spare: Spare, stake: Stake) -> str:
    return Counter(text for line, text in spare.filled.items() if line in stake.bearing).most_common(1)[0][0]


def _doubted(spare: Spare, senses: dict[str, Sense]) -> set[str]:
    """A word that says nothing by itself is judged by the company that it keeps."""
    kinds, rows = Counter(senses.values()), Counter(spare.filled.values())
    doubt = {text for text, kind in senses.items() if kind == "doubt"}
    unknown = {text for text, kind in senses.items() if kind in ("label", "code")}
    is_sparse = 2 * len(spare.filled) <= len(spare.cells)
    is_even = spare.is_full and not kinds["ending"] and (len(senses) > 2 or kinds["known"] > 0)
    kinds_of_thing = {one for one in doubt if is_even and _is_a_kind(one) and 2 * len(rows) * rows[one] >= rows.total()}
    if kinds["standing"] and len(senses) - kinds["standing"] < _MANY:
        return doubt | unknown
    if not is_sparse and (len(unknown) + kinds["known"] >= _MANY or 3 * kinds["known"] >= len(senses)):
        return {text for text in doubt if not _could_be_name(text)} - kinds_of_thing
    if is_sparse or kinds["ending"]:
        return doubt | {text for text in unknown if " " not in text}
    doubt = {text for text in doubt if not (" " in text and _could_be_name(text))}
    commonest, most = rows.most_common(1)[0]
    is_lopsided = len(senses) < _MANY and most >= _DOMINANT * len(spare.cells)
    is_either_or = len(senses) == 2 and len(spare.cells) >= 4
    is_coded = kinds["code"] == len(senses) and (len(senses) <= 3 or 2 * most >= len(spare.cells))
    if is_lopsided or is_either_or or is_coded:
        return doubt | {text for text in unknown - {commonest} if " " not in text}
    return doubt - kinds_of_thing


def _is_a_kind(text: str) -> bool:
    """Whether a phrase only names a thing, as "Sea water" does, and tells of no event or state."""
    words = text.casefold().split()
    is_telling = set(words) & (vocabulary.DOUBT | vocabulary.STAKES | vocabulary.STANDING | _SMALL_WORDS)
    return len(words) == 2 and all(map(str.isalpha, words)) and not is_telling and not any(map(_VERB.fullmatch, words))


def _could_be_name(text: str) -> bool:
    """As "Mary Fleming" could, and "On Hold" could not."""
    words = _WORD.findall(text)
    is_capitalised = all(not word.islower() or word in _SMALL_WORDS for word in words)
    is_plain = not {word.casefold() for word in words} & vocabulary.DOUBT - {"down", "red", "old"}
    return is_capitalised and is_plain and not (len(words) == 1 and text.endswith("ed"))
