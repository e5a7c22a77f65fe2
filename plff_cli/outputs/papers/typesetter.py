"""Turns HTML into a tagged PDF/A-3 with WeasyPrint. It runs as a process of its own, started by `outputs.papers.pdf`.

That lets WeasyPrint load on another core while the inputs are read, keeps its banner off standard output when Pango
is missing, and fixes its clock without touching the caller's environment. A pickled job arrives on standard input;
the answer is a pickled (outcome, content).
"""

import gc
import logging
import os
import pickle
import sys
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any
from urllib.parse import unquote

BASE_URL = "file:///plff/"


def typeset(job: dict[str, Any]) -> tuple[str, bytes | str]:
    from weasyprint import HTML, Attachment
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

    faults: list[str] = []  # WeasyPrint logs a picture that it cannot load or draw, and goes on without it

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.getMessage().startswith("Failed to"):
                faults.append(record.getMessage())

    logging.getLogger("weasyprint").addHandler(Listener(logging.ERROR))

    class OwnFilesOnly(URLFetcher):  # type: ignore[misc]
        """Serves the files that came with the job. It reaches neither the disk nor the network."""

        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            name = unquote(url).removeprefix(BASE_URL)
            if name not in job["files"]:
                faults.append(f"it tries to load {name}")
                raise FatalURLFetchingError(name)
            content, media_type = job["files"][name]
            return URLFetcherResponse(url, content, {"Content-Type": media_type})

    day = datetime(job["date"].year, job["date"].month, job["date"].day, tzinfo=UTC)
    os.environ["SOURCE_DATE_EPOCH"] = str(int(day.timestamp()))  # the time written into subset fonts
    attachments = [
        Attachment(string=content, name=name, description=name, created=day, modified=day, relationship="Data")
        for name, content in job["attachments"].items()
    ]
    pdf = b""
    with suppress(FatalURLFetchingError):
        document = HTML(string=job["html"], base_url=BASE_URL, url_fetcher=OwnFilesOnly(allowed_protocols=["data"]))
        options = {"attachments": attachments, "pdf_variant": "pdf/a-3a"}
        pdf = document.write_pdf(font_config=FontConfiguration(), **options)
    return ("refused", faults[0]) if faults else ("done", pdf)


def main() -> None:
    gc.disable()  # the process lives for one paper
    channel, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        import weasyprint  # noqa: F401
    except (OSError, ImportError) as error:
        answer: tuple[str, bytes | str] = ("no-pango", str(error))
        pickle.load(sys.stdin.buffer)
    else:
        answer = typeset(pickle.load(sys.stdin.buffer))
    pickle.dump(answer, channel)
    channel.flush()
    os._exit(0)  # freeing a laid-out document takes longer than leaving it


if __name__ == "__main__":
    main()
