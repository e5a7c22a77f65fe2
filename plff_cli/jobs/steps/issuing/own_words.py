"""The issuer's own logo, templates and words, and the checks on them: a named unit, a stale figure, a lost cell."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from plff_cli import resources
from plff_cli.inputs.branding import read_logo, read_markdown, read_templates
from plff_cli.inputs.formats.decoding import decoded, detected
from plff_cli.jobs.steps.issuing.figures import plff_figures
from plff_cli.model import text
from plff_cli.model.findings import Finding, finding
from plff_cli.model.record import StoredInput
from plff_cli.model.results.compute import Calculation
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.paper import MARKDOWN, own_lines
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.source import Source
from plff_cli.outputs.papers.markdown import BRACES, field_name, overfull_rows, plff_fields
from plff_cli.outputs.papers.pages import Branding
from plff_cli.proof.issued import SPELLINGS
from plff_cli.rules.plant import kind_of

_CLOSE = 0.1  # a typed figure within this share of one of the run's is taken to mean it
_TYPED = re.compile(
    r"(?P<hedge>(?:\b(?:about|around|approx\w*\.?|roughly|some|nearly|almost|over|under|than)\s+|[~≈]\s*)[*_]*)?"
    r"(?<![^\s(\[|*_~≈=\"'“‘–—])(?P<number>(?:\d{1,3}(?:[,\s](?<!\n)\d{3})+|\d{1,9})(?:\.\d{1,9})?)"
    r"(?:[*_]*[\s-]?(?P<unit>[MG]W|[GT]Wh)\b|(?![^\W_]|[%/:-]|[.,]\d))",
    re.IGNORECASE,
)
_OF_WEEK = re.compile(r"\bweek\s+(\d{1,2})\D*$", re.IGNORECASE)
_UNITS = {"mw": ("MW", 1), "gw": ("MW", 1000), "gwh": ("GWh", 1), "twh": ("GWh", 1000)}
Copies = Mapping[StoredInput, Source]


def branding_files(settings: RunSettings) -> Copies:
    paper = settings.paper
    pairs = [("logo", read_logo(paper.logo))] if paper.logo else []
    pairs += [("templates", one) for one in read_templates(paper.templates)] if paper.templates else []
    pairs += [(name, read_markdown(path, flag(name))) for name in MARKDOWN if (path := getattr(paper, name))]
    return {
        StoredInput(role, one.name, one.size, one.sha256, detected(one.read()) if role in MARKDOWN else None): one
        for role, one in pairs
    }


def branding_of(copies: Copies) -> Branding:
    return Branding(
        {one.name: source.read() for one, source in copies.items() if one.role == "templates"},
        next((source.read() for one, source in copies.items() if one.role == "logo"), None),
        {one.role: decoded(source.read(), one.encoding) for one, source in copies.items() if one.role in MARKDOWN},
    )


def plff_words_findings(calculation: Calculation, copies: Copies) -> list[Finding]:
    lines, register = own_lines(calculation.settings.paper), calculation.register
    if approval := calculation.facts.approval:
        lines |= {"by": approval.by or "", "reference": approval.reference or ""}
    units = [] if register is None else [*register["cmu"], *register["name"].drop_nulls()]
    has_markdown = any(one.role in MARKDOWN for one in copies)
    return words_findings(lines, copies, units, plff_figures(calculation) if has_markdown else None)


def words_findings(
    lines: Mapping[str, str], copies: Copies, units: Iterable[str], figures: Mapping[str, Any] | None = None
) -> list[Finding]:
    """`lines` are settings by name, and `units` the ids and names that must stay out. `figures` are of a PLFF run."""
    branding, fields = branding_of(copies), plff_fields(figures, SPELLINGS) if figures else {}
    found = []
    for file, source in ((one.name, branding.markdown[one.role]) for one in copies if one.role in MARKDOWN):
        for line in overfull_rows(source):
            said = f"{file}, line {line}: the row has more cells than the header of its table."
            cure = "Add a heading for the cell, or write \\| for a | that is part of the text."
            found.append(finding("ragged-row", said, cure, file, line))
        found += _unknown_fields(source, file, fields)
        found += _stale_figures(source, file, figures) if figures else ()
    words = {flag(name): one for name, one in {**lines, **branding.markdown}.items()}
    return found + (_named_units(words, branding.templates, set(units)) if words or branding.templates else [])


def _unknown_fields(source: str, file: str, fields: Collection[str]) -> Iterator[Finding]:
    if unknown := list(dict.fromkeys(one[0] for one in BRACES.finditer(source) if field_name(one) not in fields)):
        said = f"{file} holds {text.first_few(list(map(text.quoted, unknown)))}, printed as typed."
        known = [name for name in fields if "." not in name]
        cure = f"The fields are {', '.join(known)} and week.N, for a week of Table 1." if known else ""
        yield finding("unknown-field", said, cure, file)


def _stale_figures(source: str, file: str, figures: Mapping[str, Any]) -> Iterator[Finding]:
    """Figures that are near one of the run's own, and that none of the run's own rounds to."""
    run, weeks = figures["run"], figures["weeks"]
    own = {
        "MW": [*(("capacity", mw) for mw in figures["capacity"]), *run["quantities"].items(), ("peak", run["peak_mw"])],
        "GWh": [("energy", run["energy_gwh"])],
        "": [(f"week.{one['week']}", one["plff"]) for one in weeks],
    }
    also_printed = {"MW": [one[key] for one in weeks for key in ("peak_mw", "capacity_mw")]}
    for typed in _TYPED.finditer(source):
        number = Decimal(re.sub(r"[,\s]", "", typed["number"]))
        unit, scale = _UNITS.get((typed["unit"] or "").lower(), ("MW" if number > 2 else "", 1))
        is_year = typed["number"].isdecimal() and 1990 <= number <= 2100
        if not typed["unit"] and (is_year or (number <= 2 and number.as_tuple().exponent != -3) or 2 < number < 1000):
            continue
        meant = own[unit]
        if not unit and (week := _OF_WEEK.search(source[max(typed.start() - 50, 0) : typed.start()])):
            meant = [one for one in meant if one[0] == f"week.{int(week[1])}"] or meant
        step = number.normalize() if typed["hedge"] else number  # "about 7,300" is to the nearest hundred
        exact = [*(value for _, value in meant), *also_printed.get(unit, ())]
        if any((Decimal(f"{one:.15g}") / scale).quantize(step, ROUND_HALF_UP) == number for one in exact):
            continue
        name, value = min(meant, key=lambda one: abs(one[1] - float(number) * scale))
        if abs(value - float(number) * scale) <= _CLOSE * value:
            line, words = source.count("\n", 0, typed.start()) + 1, " ".join(filter(None, typed.group(2, 3)))
            right = f"{text.trimmed(value)} {unit}" if unit else text.fixed(value)
            said = f"{file}, line {line}: {words} is close to this run's {name.replace('.', ' ')}, which is {right}."
            cure = f"If that is what it means, write {{{{ {name} }}}} in its place."
            yield finding("typed-figure", said, cure, file, line, subject=words)


def _named_units(words: Mapping[str, str], templates: Mapping[str, bytes], units: set[str]) -> list[Finding]:
    """A name that plff's own templates hold, or that is only a kind of plant, gives no unit away."""
    pages = [content.decode(errors="replace") for name, content in templates.items() if name.endswith(".html")]
    given = {place: _plain(one) for place, one in {**words, "--templates": " ".join(pages)}.items()}
    letters = "".join(filter(str.isalnum, "".join(given.values())))
    found = []
    for name in sorted(units):
        parts = re.findall(r"[^\W\d_]{2,}|[^\W_]+", _plain(name))
        whole = "".join(parts)
        if len(whole) < (5 if whole.isdecimal() else 3) or whole not in letters:
            continue
        pattern = re.compile(r"(?<![^\W_])" + r"[\W_]{0,3}".join(parts) + r"(?![^\W_])")
        places = [place for place, one in given.items() if pattern.search(one)]
        is_kind = all(map(kind_of, parts))
        if places and not is_kind and not pattern.search(_plain(_bundled_words())):
            said = f"{text.listed(places)} names the unit {text.quoted(name)}, and the paper may be published."
            found.append(finding("names-unit", said, "Take the name out of your own words.", subject=name))
    return found


def _plain(words: str) -> str:
    """Whatever its case, accents and spacing."""
    letters = unicodedata.normalize("NFKD", " ".join(words.split())).casefold()
    return "".join(one for one in letters if unicodedata.category(one) not in ("Mn", "Cf"))


def _bundled_words() -> str:
    return " ".join(path.read_text("utf-8") for path in resources.TEMPLATES.glob("*.html"))
