"""Renders the templates, the user's before the bundled ones, and turns a paper into each of its formats."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from plff_cli import resources
from plff_cli.model import text
from plff_cli.model.branding import Branding
from plff_cli.model.errors import UsageError
from plff_cli.model.findings import Finding, finding
from plff_cli.model.issued import SPELLINGS, run_figures
from plff_cli.model.record import Manifest
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.paper import MARKDOWN
from plff_cli.model.version import VERSION
from plff_cli.outputs.papers.charts import Chart
from plff_cli.outputs.papers.pdf import Scribe, Typesetter, media_type

if TYPE_CHECKING:
    from jinja2 import Environment

    from plff_cli.outputs.papers.marks import Marker

_TEMPLATE_FAULTS = (ArithmeticError, LookupError, TypeError, ValueError, AttributeError, RecursionError)
_MARKUP_OR_QUANTITY = re.compile(
    r"<(style|svg|title)\b.*?</\1>|<[^>]*>|(?P<quantity>(?<![^\s>])[^\s<>]{0,20}\d (?:[MGT]Wh?|hours)\b[.,;:)]*)",
    re.DOTALL,
)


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

    def files(
        self, formats: Sequence[str], typesetter: Typesetter, attachments: Mapping[str, bytes]
    ) -> dict[str, bytes]:
        """The paper in each format asked for, by suffix. All come from one template, so the wording stands once."""
        made = {}
        if "pdf" in formats:
            html = self.html("pdf")
            scribe = self._scribe(html, attachments)
            made["pdf"] = typesetter.pdf(_unbroken(html), self.date, self._loadable, attachments, scribe)
        if "docx" in formats:
            from plff_cli.outputs.office.word import word_file

            made["docx"] = word_file(self._self_contained("docx"), self.charts, self.date)
        if "html" in formats:
            made["html"] = self._self_contained("html").encode()
        if self.branding.templates and made:
            typesetter.findings += self._unprinted(self.html(next(iter(made))))
        return made

    def html(self, medium: str) -> str:
        from jinja2 import TemplateError

        try:
            return self._environment.get_template(self.template).render(self._context(medium) | self._figures)
        except (TemplateError, *_TEMPLATE_FAULTS) as error:
            if not self.branding.templates:
                raise
            raise UsageError(
                f"{_place(error)}: {text.printable(error)}. Correct it, or leave out --templates."
            ) from None

    def _unprinted(self, html: str) -> tuple[Finding, ...]:
        """A copy of an earlier release's templates knows nothing of later settings, and would drop them unseen."""
        from markupsafe import escape

        lines = {name: words and escape(text.printable(words)) for name, words in self.own_words.items()}
        given, page = self._markdown | lines, html.casefold()
        lost = [flag(name) for name, words in given.items() if words and words.casefold() not in page]
        if not lost:
            return ()
        cure = (
            f"They do not print {text.listed(lost, 'or')}. Leave out --templates, or take the lines that do from "
            "today's templates, which plff init --year YEAR --templates NEW copies."
        )
        return (finding("words-not-printed", "The issuer's own templates leave out text that was given.", cure),)

    def _context(self, medium: str) -> dict[str, Any]:
        logo = _data_url(self.branding.logo, logo_type(self.branding.logo)) if self.branding.logo else None
        shared = {"medium": medium, "date": self.date, "charts": self.charts, "logo": logo, "version": VERSION}
        return {**shared, **self._markdown, **self.context}

    def _scribe(self, html: str, attachments: Mapping[str, bytes]) -> Scribe | None:
        if self.run is None:
            return None
        from plff_cli.outputs.papers.marks import traced
        from plff_cli.outputs.papers.scribe import PaperScribe

        def marked_html(marker: "Marker") -> str:
            template = _environment({}, marker).get_template(self.template)
            return template.render(self._context("pdf") | traced(self._figures))

        bundled = html
        if self.branding.templates:
            bundled = _environment({}).get_template(self.template).render(self._context("pdf") | self._figures)
        has_own_styles = _styles(html) != _styles(bundled)
        return PaperScribe(self.run, attachments, marked_html, html != bundled, has_own_styles)

    @cached_property
    def _environment(self) -> "Environment":
        return _environment(self.branding.templates)

    @cached_property
    def _figures(self) -> dict[str, Any]:
        return {**(run_figures(self.run) if self.run else {}), **self.figures}

    @cached_property
    def _markdown(self) -> dict[str, str | None]:
        from plff_cli.outputs.papers.markdown import markdown_html

        return dict.fromkeys(MARKDOWN) | {name: markdown_html(one) for name, one in self.branding.markdown.items()}

    @cached_property
    def _loadable(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in resources.TEMPLATES.iterdir()} | dict(self.branding.templates)

    def _self_contained(self, medium: str) -> str:
        """The page with the files of the user's folder written into it."""
        if not self.branding.templates:
            return self.html(medium)
        files = self._loadable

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

    class Sandbox(SandboxedEnvironment):
        def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
            """The settings hold paths, whose methods would reach any file."""
            return (attr == "name" or not isinstance(obj, PurePath)) and super().is_safe_attribute(obj, attr, value)

    environment = Sandbox(
        loader=FunctionLoader(load), autoescape=True, undefined=StrictUndefined, lstrip_blocks=True, finalize=finalize
    )
    environment.filters |= {name: marker.spelling(spell) if marker else spell for name, spell in SPELLINGS.items()}
    environment.filters["own"] = marker.own if marker else lambda words: words
    environment.globals |= {"months": text.MONTHS, "span": environment.filters["span"]}
    return environment


def _place(error: Exception) -> str:
    import traceback

    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith("templates/")]
    return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else "In the templates"
