"""Faults that stop a file from being read any further."""

from collections.abc import Iterator
from contextlib import contextmanager

from plff_cli.model import limits
from plff_cli.model.findings import InputRefused, PlffError, finding
from plff_cli.model.text import quoted


def refusal(code: str, file: str, text: str, cure: str, line: int | None = None) -> InputRefused:
    place = f"{file}, line {line}:" if line else file
    return InputRefused([finding(code, f"{place} {text}", cure, file, line)])


def over_limit(file: str, limit: str, line: int | None = None) -> InputRefused:
    cure = "Check that it is the right file, and split it or remove what is not needed."
    return refusal("over-limit", file, f"is past the limit of {limit}.", cure, line)


def check_size(file: str, size: int, limit: int, of_what: str) -> None:
    if size > limit:
        raise over_limit(file, f"{limit // limits.MIB:,} MiB for {of_what}")


@contextmanager
def damage_refused(file: str, kind: str) -> Iterator[None]:
    """The libraries meet a damaged file with whatever exception their parsing runs into, or with a Rust panic."""
    try:
        yield
    except BaseException as error:
        if isinstance(error, PlffError) or not (isinstance(error, Exception) or "Panic" in type(error).__name__):
            raise
        text = f"is not a readable {kind}: it is damaged or cut short ({quoted(error)})."
        raise refusal("unreadable-file", file, text, "Download it again, or open it and save it afresh.") from None


def no_rows(file: str) -> InputRefused:
    return refusal("no-rows", file, "has no rows of data.", "Check that it is the right file, and was saved whole.")
