"""Making PDFs. Nothing here imports WeasyPrint: `typesetter` does, in its own process."""

import mimetypes
import os
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from types import TracebackType
from typing import IO, Any, Protocol, Self

from plff_cli import resources
from plff_cli.model.errors import MachineError, UsageError
from plff_cli.model.findings import Finding, finding
from plff_cli.model.text import first_few, printable, quoted

_PANGO = {
    "darwin": "brew install pango",
    "win32": "pacman -S mingw-w64-ucrt-x86_64-pango (in MSYS2), then set WEASYPRINT_DLL_DIRECTORIES",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0",
}
_PRIVATE_USE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010ffff]")
_WORDS_BULLET = "\uf0b7"


class Scribe(Protocol):
    """Writes down a paper's text as it is issued."""

    passage_tags: tuple[str, ...]

    def prepare(self) -> Callable[[list[Any]], bytes]:
        """Called while the pages are laid out. Its result is called with them, and gives what they are to carry."""


class Typesetter:
    """Makes one PDF at a time. Create it early if one is expected: it warms up while other work goes on."""

    def __init__(self, *, warm: bool = False) -> None:
        self._worker = _Worker() if warm else None

    def warmed(self) -> Self:
        self._worker = self._worker or _Worker()
        return self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.close()

    def pdf(
        self,
        html: str,
        day: date,
        files: Mapping[str, bytes],
        attachments: Mapping[str, bytes],
        scribe: Scribe | None = None,
    ) -> tuple[bytes, list[Finding]]:
        """`files` are all that the pages may load, beside the bundled fonts."""
        fonts = {f"fonts/{name}.ttf": path.read_bytes() for name, path in resources.fonts().items()}
        served = {name: (content, media_type(name)) for name, content in {**fonts, **files}.items()}
        job = {"html": without_private_use(html), "date": day, "files": served, "attachments": dict(attachments)}
        with self:
            worker = self._worker = self._worker or _Worker()
            worker.send(job | {"folder": str(worker.folder), "passages": scribe.passage_tags if scribe else ()})
            write_down = scribe.prepare() if scribe else None
            outcome, content = worker.answer()
            if write_down and outcome == "drawn":
                worker.send(write_down(content))
                outcome, content = worker.answer()
        _refuse_failure(outcome, content)
        pdf, undrawn, drawn = content
        return pdf, list(_unprintable(html, undrawn, drawn))


class _Worker:
    """The typesetter's process, and its temporary folder. Whichever of the two processes ends last removes that."""

    def __init__(self) -> None:
        command = [sys.executable, "-P", str(Path(__file__).with_name("typesetter.py"))]
        try:
            self.folder = Path(tempfile.gettempdir(), f"plff-{os.urandom(8).hex()}")
            self._log = tempfile.TemporaryFile()  # noqa: SIM115
            pipe, environment = subprocess.PIPE, {**os.environ, "PYTHONHASHSEED": "0"}
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._log, env=environment)
        except OSError as error:
            raise MachineError(f"Cannot start {sys.executable} to make the PDF: {error.strerror}.") from None
        assert self._process.stdin and self._process.stdout
        self._to: IO[bytes] = self._process.stdin
        self._from: IO[bytes] = self._process.stdout

    def send(self, content: object) -> None:
        with suppress(OSError):  # the process has ended, and `answer` says why
            pickle.dump(content, self._to)
            self._to.flush()

    def answer(self) -> tuple[str, Any]:
        try:
            outcome, content = pickle.load(self._from)
        except (EOFError, pickle.UnpicklingError):
            if self._process.wait() < 0:
                cure = "Check the free memory, and run again."
                raise MachineError(f"The process that makes the PDF was killed. {cure}") from None
            self._log.seek(0)
            raise RuntimeError(f"WeasyPrint failed: {self._log.read().decode(errors='replace')[-1500:]}") from None
        return outcome, content

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
        for stream in (self._to, self._from, self._log):
            with suppress(OSError):
                stream.close()


def _refuse_failure(outcome: str, reason: str) -> None:
    if outcome == "no-pango":
        raise MachineError(
            f"The PDF needs Pango, which could not be loaded ({quoted(reason)}). Install it with:\n"
            f"  {_PANGO.get(sys.platform, _PANGO['linux'])}\n"
            "Every other format works without it, as in --format csv,json,xlsx,docx,html."
        )
    if outcome == "machine":
        raise MachineError(f"Cannot make the PDF: {printable(reason)}. Free some space, or set TMPDIR.")
    if outcome == "refused":
        raise UsageError(
            f"A template or the logo cannot be drawn: {printable(reason)[:200]}. "
            "Only the bundled files, the --templates folder and the logo can be loaded."
        )


def without_private_use(html: str) -> str:
    """PDF/A-3a forbids these characters. Word's bullet becomes a true one, and any other shows as its number."""
    return _PRIVATE_USE.sub(lambda match: f"[U+{ord(match[0]):04X}]", html.replace(_WORDS_BULLET, "•"))


def _unprintable(html: str, undrawn: str, drawn: str) -> Iterator[Finding]:
    """A style or a logo can still bring a private-use character onto the page."""
    faults = {
        "No font on this machine has {}, so the PDF shows a box there and is not strict PDF/A.": undrawn,
        "A template or the logo draws the private-use {}, so the PDF is not strict PDF/A.": _PRIVATE_USE.findall(drawn),
        "The private-use {} has no agreed meaning, so the PDF shows its number.": _PRIVATE_USE.findall(
            html.replace(_WORDS_BULLET, "")
        ),
    }
    for text, letters in faults.items():
        if named := [f"{quoted(letter)} (U+{ord(letter):04X})" for letter in sorted(set(letters))]:
            yield finding("no-font", text.format(first_few(named)), "Type another character in its place.")


def media_type(name: str) -> str:
    return mimetypes.types_map.get(Path(name).suffix.lower(), "application/octet-stream")
