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
from typing import Any, Self

from plff_cli import resources
from plff_cli.model.findings import Finding, MachineError, UsageError, finding
from plff_cli.model.text import first_few, printable, quoted

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption")
# The elements that hold a passage. A row is one passage, so that its cells cannot be matched apart.
PASSAGES = (*HEADINGS, "p", "li", "tr", "figcaption", "pre", "div", "section", "blockquote", "svg", "body")
_PANGO = {
    "darwin": "brew install pango",
    "win32": "pacman -S mingw-w64-ucrt-x86_64-pango (in MSYS2), then set WEASYPRINT_DLL_DIRECTORIES",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0",
}
_PRIVATE_USE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010ffff]")
_WORDS_BULLET = "\uf0b7"


class Typesetter:
    """Makes a PDF in a process of its own. Start it early if one is expected: it warms up while other work goes on.

    Whichever of the two processes ends last removes the temporary folder.
    """

    def __init__(self, *, warm: bool = False) -> None:
        self.folder: Path | None = None
        if warm:
            self.start()

    def start(self) -> Self:
        if self.folder:
            return self
        command = [sys.executable, "-P", str(Path(__file__).with_name("typesetter.py"))]
        try:
            self._log = tempfile.TemporaryFile()  # noqa: SIM115
            pipe, environment = subprocess.PIPE, {**os.environ, "PYTHONHASHSEED": "0"}
            self._process: Any = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._log, env=environment)
        except OSError as error:
            raise MachineError(f"Cannot start {sys.executable} to make the PDF: {error.strerror}.") from None
        self.folder = Path(tempfile.gettempdir(), f"plff-{os.urandom(8).hex()}")
        return self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.folder:
            self._process.kill()
            self._process.wait()
            shutil.rmtree(self.folder, ignore_errors=True)
            for stream in (self._process.stdin, self._process.stdout, self._log):
                with suppress(OSError):
                    stream.close()
        self.folder = None

    def pdf(
        self,
        html: str,
        day: date,
        files: Mapping[str, bytes],
        attachments: Mapping[str, bytes],
        prepare: Callable[[], Callable[[list[Any]], bytes]] | None,
    ) -> tuple[bytes, list[Finding]]:
        """Once it is started. `files` are all that the pages may load, beside the bundled fonts.

        `prepare` is called while they are laid out. Its result is called with them, and gives what they are to carry.
        """
        fonts = {f"fonts/{name}.ttf": path.read_bytes() for name, path in resources.fonts().items()}
        served = {name: (content, media_type(name)) for name, content in {**fonts, **files}.items()}
        job = {"html": without_private_use(html), "date": day, "files": served, "attachments": dict(attachments)}
        self._send(job | {"folder": str(self.folder), "passages": PASSAGES if prepare else ()})
        write_down = prepare() if prepare else None
        outcome, content = self.answer()
        if write_down and outcome == "drawn":
            self._send(write_down(content))
            outcome, content = self.answer()
        _refuse_failure(outcome, content)
        pdf, undrawn, drawn = content
        return pdf, list(_unprintable(html, undrawn, drawn))

    def _send(self, content: object) -> None:
        with suppress(OSError):  # the process has ended, and `answer` says why
            pickle.dump(content, self._process.stdin)
            self._process.stdin.flush()

    def answer(self) -> tuple[str, Any]:
        try:
            outcome, content = pickle.load(self._process.stdout)
        except (EOFError, pickle.UnpicklingError):
            if self._process.wait() < 0:
                cure = "Check the free memory, and run again."
                raise MachineError(f"The process that makes the PDF was killed. {cure}") from None
            self._log.seek(0)
            raise RuntimeError(f"WeasyPrint failed: {self._log.read().decode(errors='replace')[-1500:]}") from None
        return outcome, content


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
    typed = _PRIVATE_USE.findall(html.replace(_WORDS_BULLET, ""))
    faults = {
        "No font on this machine has {}, so the PDF shows a box there and is not strict PDF/A.": undrawn,
        "A template or the logo draws the private-use {}, so the PDF is not strict PDF/A.": _PRIVATE_USE.findall(drawn),
        "The private-use {} has no agreed meaning, so the PDF shows its number.": typed,
    }
    for text, letters in faults.items():
        if named := [f"{quoted(letter)} (U+{ord(letter):04X})" for letter in sorted(set(letters))]:
            yield finding("no-font", text.format(first_few(named)), "Type another character in its place.")


def media_type(name: str) -> str:
    return mimetypes.types_map.get(Path(name).suffix.lower(), "application/octet-stream")
