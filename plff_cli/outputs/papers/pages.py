"""Renders the templates, the user's before the bundled ones, and turns a paper into each of its formats."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from plff_cli import resources
from plff_cli.model import text
from plff_cli.model.errors import UsageError
from plff_cli.model.issued import SPELLINGS, run_figures
from plff_cli.model.record import Manifest
from plff_cli.model.settings.wording import MARKDOWN
from plff_cli.model.version import VERSION
from plff_cli.outputs.papers.charts import Chart
from plff_cli.outputs.papers.pdf import Typesetter, media_type

if TYPE_CHECKING:
    from jinja2 import Environment

PAPER_FORMATS = ("pdf", "docx", "html")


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

    def files(
        self, formats: Sequence[str], typesetter: Typesetter, attachments: Mapping[str, bytes]
    ) -> dict[str, bytes]:
        """The paper in each format asked for, by suffix. All come from one template, so the wording stands once."""
        made = {}
        if "pdf" in formats:
            made["pdf"] = typesetter.pdf(self.html("pdf"), self.date, self._loadable(), attachments)
        if "docx" in formats:
            from plff_cli.outputs.office.word import word_file

            made["docx"] = word_file(self._self_contained("docx"), self.charts, self.date)
        if "html" in formats:
            made["html"] = self._self_contained("html").encode()
        return made

    def html(self, medium: str) -> str:
        from jinja2 import TemplateError

        logo = _data_url(self.branding.logo, logo_type(self.branding.logo)) if self.branding.logo else None
        shared = {"medium": medium, "date": self.date, "charts": self.charts, "logo": logo, "version": VERSION}
        shared |= {name: self._markdown(name) for name in MARKDOWN}
        context = {**shared, **self.context, **(run_figures(self.run) if self.run else {}), **self.figures}
        try:
            return _environment(self.branding.templates).get_template(self.template).render(context)
        except (
            TemplateError,
            ArithmeticError,
            LookupError,
            TypeError,
            ValueError,
            AttributeError,
            RecursionError,
        ) as error:
            if not self.branding.templates:
                raise
            raise UsageError(
                f"{_place(error)}: {text.printable(error)}. Correct it, or leave out --templates."
            ) from None

    def _markdown(self, name: str) -> str | None:
        from plff_cli.outputs.papers.markdown import markdown_html

        return markdown_html(self.branding.markdown[name]) if name in self.branding.markdown else None

    def _loadable(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in resources.TEMPLATES.iterdir()} | dict(self.branding.templates)

    def _self_contained(self, medium: str) -> str:
        """The page with the files of the user's folder written into it."""
        if not self.branding.templates:
            return self.html(medium)
        files = self._loadable()

        def inline(match: re.Match[str]) -> str:
            name = match[2].removeprefix("./")
            return match[1] + _data_url(files[name], media_type(name)) if name in files else match[0]

        link = r"""(<(?:img|link)\b[^<>]*?\b(?:src|href)=["']|\burl\(["']?)([^"'()<>]+)"""
        return re.sub(link, inline, self.html(medium))


def logo_type(content: bytes) -> str:
    return "image/png" if content[:4] == b"\x89PNG" else "image/jpeg" if content[:2] == b"\xff\xd8" else "image/svg+xml"


def _data_url(content: bytes, media: str) -> str:
    return f"data:{media};base64,{base64.b64encode(content).decode()}"


def _environment(own: Mapping[str, bytes]) -> "Environment":
    from jinja2 import FunctionLoader, StrictUndefined
    from jinja2.sandbox import SandboxedEnvironment

    bundled = {path.name: path for path in resources.TEMPLATES.iterdir()}

    def load(name: str) -> tuple[str, str, None] | None:
        if name in own:
            return own[name].decode("utf-8-sig"), f"templates/{name}", None
        plain = name.removeprefix("bundled/")  # lets a user's template extend the one that it replaces
        return (bundled[plain].read_text("utf-8"), f"bundled/{plain}", None) if plain in bundled else None

    class Sandbox(SandboxedEnvironment):
        def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
            """The settings hold paths, whose methods would reach any file."""
            return (attr == "name" or not isinstance(obj, PurePath)) and super().is_safe_attribute(obj, attr, value)

    environment = Sandbox(
        loader=FunctionLoader(load),
        autoescape=True,
        undefined=StrictUndefined,
        lstrip_blocks=True,
        finalize=lambda value: text.printable(value) if type(value) is str else value,
    )
    environment.filters |= SPELLINGS | {"own": lambda words: words}
    environment.globals |= {"months": text.MONTHS, "span": text.span}
    return environment


def _place(error: Exception) -> str:
    import traceback

    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith("templates/")]
    return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else "In the templates"
