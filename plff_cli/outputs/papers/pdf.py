"""Making PDFs. Nothing here imports WeasyPrint: `typesetter` does, in its own process."""

import mimetypes
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from types import TracebackType
from typing import Self

from plff_cli import resources
from plff_cli.model.errors import MachineError, UsageError
from plff_cli.model.text import printable, quoted

_PANGO = {
    "darwin": "brew install pango",
    "win32": "pacman -S mingw-w64-ucrt-x86_64-pango (in MSYS2), then set WEASYPRINT_DLL_DIRECTORIES",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
}


class Typesetter:
    """Makes one PDF. Create it early if one is expected: it warms up while other work goes on."""

    def __init__(self, *, warm: bool = False) -> None:
        self._process = self._start() if warm else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        if self._process and self._process.returncode is None:
            self._process.kill()
            self._process.communicate()

    @staticmethod
    def _start() -> subprocess.Popen[bytes]:
        command = [sys.executable, "-P", str(Path(__file__).with_name("typesetter.py"))]
        pipe = subprocess.PIPE
        try:
            return subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, env={**os.environ, "PYTHONHASHSEED": "0"}
            )
        except OSError as error:
            raise MachineError(f"Cannot start {sys.executable} to make the PDF: {error.strerror}.") from None

    def pdf(self, html: str, day: date, files: Mapping[str, bytes], attachments: Mapping[str, bytes]) -> bytes:
        """`files` are all that the pages may load, beside the bundled fonts."""
        fonts = {f"fonts/{name}.ttf": path.read_bytes() for name, path in resources.fonts().items()}
        served = {name: (content, media_type(name)) for name, content in {**fonts, **files}.items()}
        job = {"html": html, "date": day, "files": served, "attachments": dict(attachments)}
        process = self._process = self._process or self._start()
        answer, log = process.communicate(pickle.dumps(job))
        if process.returncode < 0:
            raise MachineError("The process that makes the PDF was killed. Check the free memory, and run again.")
        if process.returncode:
            raise RuntimeError(f"WeasyPrint failed: {log.decode(errors='replace')[-1500:]}")
        outcome, content = pickle.loads(answer)
        if outcome == "no-pango":
            raise MachineError(
                f"The PDF needs Pango, which could not be loaded ({quoted(content)}). Install it with:\n"
                f"  {_PANGO.get(sys.platform, _PANGO['linux'])}\n"
                "Every other format works without it, as in --format csv,json,xlsx,docx,html."
            )
        if outcome == "refused":
            raise UsageError(
                f"A template or the logo cannot be drawn: {printable(content)[:200]}. "
                "Only the bundled files, the --templates folder and the logo can be loaded."
            )
        return bytes(content)


def media_type(name: str) -> str:
    return mimetypes.types_map.get(Path(name).suffix.lower(), "application/octet-stream")
