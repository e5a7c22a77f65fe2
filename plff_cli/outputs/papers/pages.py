"""Renders the templates, the user's before the bundled ones, and issues a paper in each of its formats.

The issuer's templates may say anything, so what they print is held to the run. They must print Table 1 and the
issuer's own words, and must not call a draft approved.
"""

import base64
import re
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from html import unescape
from typing import TYPE_CHECKING, Any, NamedTuple

from markupsafe import escape

from plff_cli import resources
from plff_cli.model import text
from plff_cli.model.findings import Finding, InputRefused, UsageError, finding
from plff_cli.model.publishable import run_figures
from plff_cli.model.record import Manifest
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.paper import MARKDOWN
from plff_cli.model.version import VERSION
from plff_cli.outputs.papers.charts import Chart
from plff_cli.outputs.papers.markdown import Fields, markdown_html
from plff_cli.outputs.papers.pdf import Typesetter, media_type
from plff_cli.outputs.papers.withholding import StandIn
from plff_cli.proof.issued import SPELLINGS, IssuedText, PrintedWeek, printed_weeks, table_faults, table_hash

if TYPE_CHECKING:
    from jinja2 import Environment

    from plff_cli.outputs.papers.scribe import Marker, PaperScribe

_TEMPLATE_FAULTS = (ArithmeticError, LookupError, TypeError, ValueError, AttributeError, RecursionError)
_MARKUP_OR_QUANTITY = re.compile(
    r"<(style|svg|title)\b.*?</\1>|<[^>]*>|(?P<quantity>(?<![^\s>])[^\s<>]{0,20}\d (?:[MGT]Wh?|hours)\b[.,;:)]*)",
    re.DOTALL,
)
_AFRESH = "Leave out --templates, or start again from the copies that plff init --year YEAR --templates NEW makes."


@dataclass(frozen=True)
class Branding:
    """The user's own files for the pages."""

    templates: Mapping[str, bytes] = field(default_factory=dict)
    logo: bytes | None = None
    markdown: Mapping[str, str] = field(default_factory=dict)  # by the name of its setting


@dataclass(frozen=True)
class Paper:
    template: str
    date: date
    context: Mapping[str, Any]
    charts: Mapping[str, Chart] = field(default_factory=dict)
    branding: Branding = field(default_factory=Branding)
    run: Manifest | None = None  # if the paper is of a run, its PDF carries its text as issued
    figures: Mapping[str, Any] = field(default_factory=dict)  # more context, which `verify` works out again
    own_words: Mapping[str, str | None] = field(default_factory=dict)  # settings that it must print, by name
    weeks: Sequence[PrintedWeek] = ()  # if it must print Table 1
    fields: Fields = lambda figures, spellings: {}  # what the issuer's Markdown may ask for in braces

    def html(self, medium: str) -> str:
        from jinja2 import TemplateError

        try:
            return self._rendered(self._environment, medium, self._figures)
        except (TemplateError, *_TEMPLATE_FAULTS) as error:
            if not self.branding.templates:
                raise
            stack = traceback.extract_tb(error.__traceback__)
            own = [f"{one.filename}, line {one.lineno}" for one in stack if one.filename.startswith("templates/")]
            place = own[-1] if own else "In the templates"
            raise UsageError(f"{place}: {text.printable(error)}. Correct it, or leave out --templates.") from None

    def _rendered(self, environment: "Environment", medium: str, figures: Mapping[str, Any]) -> str:
        logo = _data_url(self.branding.logo, logo_type(self.branding.logo)) if self.branding.logo else None
        shared = {"medium": medium, "date": self.date, "charts": self.charts, "logo": logo, "version": VERSION}
        markdown = self._markdown(figures, environment.filters)
        shared |= {**markdown, "own_summary": markdown["summary"]}
        return environment.get_template(self.template).render({**shared, **self.context, **figures})

    def _markdown(self, figures: Mapping[str, Any], spellings: Mapping[str, Any]) -> dict[str, str | None]:
        given = self.branding.markdown
        fields = self.fields(figures, spellings) if given else {}
        return {name: markdown_html(given[name], fields) if name in given else None for name in MARKDOWN}

    def scribe(self, attachments: Mapping[str, bytes]) -> "PaperScribe | None":
        if self.run is None:
            return None
        from plff_cli.outputs.papers.scribe import PaperScribe, traced

        def marked_html(marker: "Marker") -> str:
            return self._rendered(_environment({}, marker), "pdf", traced(self._figures))

        html = bundled = ""
        if self.branding.templates:
            html = self.html("pdf")
            bundled = self._rendered(_environment({}), "pdf", self._figures)
        table = table_hash(self.weeks) if self.weeks else None
        has_own_styles = _styles(html) != _styles(bundled)
        return PaperScribe(self.run, attachments, marked_html, html != bundled, has_own_styles, table)

    @cached_property
    def _environment(self) -> "Environment":
        return _environment(self.branding.templates)

    @cached_property
    def _figures(self) -> dict[str, Any]:
        return {**(run_figures(self.run) if self.run else {}), **self.figures}

    @cached_property
    def markdown(self) -> dict[str, str | None]:
        return self._markdown(self._figures, SPELLINGS)

    @cached_property
    def loadable(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in resources.TEMPLATES.iterdir()} | dict(self.branding.templates)

    def self_contained(self, medium: str) -> str:
        """The page with the files of the user's folder written into it."""
        if not self.branding.templates:
            return self.html(medium)
        files = self.loadable

        def inline(match: re.Match[str]) -> str:
            name = match[2].removeprefix("./")
            return match[1] + _data_url(files[name], media_type(name)) if name in files else match[0]

        link = r"""(<(?:img|link)\b[^<>]*?\b(?:src|href)=["']|\burl\(["']?)([^"'()<>]+)"""
        return re.sub(link, inline, self.html(medium))


def _unbroken(html: str) -> str:
    """Keeps each number on the line of its unit. A no-break space would too, but would defeat a search of the PDF."""
    return _MARKUP_OR_QUANTITY.sub(lambda match: f"<nobr>{match[0]}</nobr>" if match["quantity"] else match[0], html)


def logo_type(content: bytes) -> str:
    return "image/png" if content[:4] == b"\x89PNG" else "image/jpeg" if content[:2] == b"\xff\xd8" else "image/svg+xml"


def _data_url(content: bytes, media: str) -> str:
    return f"data:{media};base64,{base64.b64encode(content).decode()}"


def _styles(html: str) -> list[str]:
    return re.findall(r"<style\b.*?</style|<link\b[^>]*", html, re.DOTALL | re.IGNORECASE)


def _environment(own: Mapping[str, bytes], marker: "Marker | None" = None) -> "Environment":
    from jinja2 import FunctionLoader, StrictUndefined
    from jinja2.sandbox import SandboxedEnvironment

    bundled = {path.name: path for path in resources.TEMPLATES.iterdir()}

    def load(name: str) -> tuple[str, str, None] | None:
        if name in own:
            return own[name].decode("utf-8-sig"), f"templates/{name}", None
        plain = name.removeprefix("bundled/")  # lets a user's template extend the one that it replaces
        return (bundled[plain].read_text("utf-8"), f"bundled/{plain}", None) if plain in bundled else None

    def finalize(value: Any) -> Any:
        return marker.finalize(value) if marker else text.printable(value) if type(value) is str else value

    environment = SandboxedEnvironment(
        loader=FunctionLoader(load), autoescape=True, undefined=StrictUndefined, lstrip_blocks=True, finalize=finalize
    )
    for name, spell in SPELLINGS.items():
        environment.filters[name] = _filter(marker.spelling(spell) if marker else spell)
    environment.filters["own"] = marker.own if marker else lambda words: words
    environment.globals |= {"span": environment.filters["span"]}
    return environment


def _filter(spell: Callable[..., str]) -> Callable[..., str]:
    return lambda value, *more, **named: value if isinstance(value, StandIn) else spell(value, *more, **named)


class Made(NamedTuple):
    files: dict[str, bytes]
    findings: tuple[Finding, ...]


def issue_paper(
    paper: Paper, formats: Sequence[str], attachments: Mapping[str, bytes], typesetter: Typesetter | None = None
) -> Made:
    """The paper in each format asked for, by suffix. All come from one template, so the wording stands once."""
    files: dict[str, bytes] = {}
    findings: list[Finding] = []
    issued = None
    if "pdf" in formats:
        with (typesetter or Typesetter()).start() as started:
            scribe = paper.scribe(attachments)
            html, prepare = _unbroken(paper.html("pdf")), scribe.prepare if scribe else None
            files["pdf"], findings = started.pdf(html, paper.date, paper.loadable, attachments, prepare)
        issued = scribe.issued if scribe else None
    if "docx" in formats:
        from plff_cli.outputs.office.word import word_file

        files["docx"] = word_file(paper.self_contained("docx"), paper.charts, paper.date)
    if "html" in formats:
        files["html"] = paper.self_contained("html").encode()
    if paper.branding.templates and files:
        html = re.sub(r"<(head|style)\b.*?</\1>|<!--.*?-->", "", paper.html(next(iter(files))), flags=re.DOTALL)
        if paper.weeks:
            _refuse_without_table(paper, html, issued)
        findings += [*_unprinted(paper, html), *_false_status(issued)]
    return Made(files, tuple(findings))


def _refuse_without_table(paper: Paper, html: str, issued: IssuedText | None) -> None:
    passages = (unescape(re.sub(r"<[^>]*>", " ", one)) for one in re.split(r"</?(?:tr|p|li|div|br)\b[^>]*>", html))
    if fault := next(table_faults(issued.rows() if issued else printed_weeks(passages), paper.weeks), None):
        cure = f"Each row must hold just a week number, two dd/mm/yyyy dates and the value. {_AFRESH}"
        raise InputRefused([finding("table-not-printed", f"Your templates do not print the values. {fault}", cure)])


def _unprinted(paper: Paper, html: str) -> Iterator[Finding]:
    given = {flag(name): words for name, words in paper.markdown.items()}
    given |= {flag(name): words and escape(text.printable(words)) for name, words in paper.own_words.items()}
    if paper.run and paper.run.facts and (history := paper.run.facts.history):
        given["the years of history that the load was built from"] = text.year_label(history.years[0])
    if paper.context["example"]:
        given["that the data is synthetic"] = "synthetic"
    if lost := [name for name, words in given.items() if words and words.casefold() not in html.casefold()]:
        said = f"The issuer's own templates do not print {text.listed(lost, 'or')}."
        yield finding("words-not-printed", said, _AFRESH)


def _false_status(issued: IssuedText | None) -> Iterator[Finding]:
    if issued and issued.status == "proposed" and (claims := issued.approval_claims()):
        page, words = claims[0]
        said = f"The issuer's own templates call the proposed values approved, on page {page}: {text.quoted(words)}."
        yield finding("false-status", said, "The paper will not verify. Print {{ run.status }} in place of that word.")
