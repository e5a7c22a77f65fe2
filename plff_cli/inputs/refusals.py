"""Faults that stop a file from being read any further."""

from plff_cli.model.errors import InputRefused
from plff_cli.model.findings import finding
from plff_cli.model.text import listed, quoted


def refusal(code: str, file: str, text: str, cure: str, line: int | None = None) -> InputRefused:
    """A fault that stops a file from being read any further."""
    place = f"{file}, line {line}:" if line else file
    return InputRefused([finding(code, f"{place} {text}", cure, file, line)])


def over_limit(file: str, limit: str, line: int | None = None) -> InputRefused:
    cure = "Check that it is the right file, and split it or remove what is not needed."
    return refusal("over-limit", file, f"is past the limit of {limit}.", cure, line)


def no_rows(file: str) -> InputRefused:
    return refusal("no-rows", file, "has no rows of data.", "Check that it is the right file, and was saved whole.")


def which_sheet(file: str, text: str, names: list[str]) -> InputRefused:
    cure = f"Pass --sheet with {listed(map(quoted, names), 'or')}. Repeat it to read several sheets as one table."
    return refusal("which-sheet", file, text, cure)
