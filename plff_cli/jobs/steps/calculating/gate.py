"""The one gate that every result passes: an open doubt stops it, and under `--strict` so does a warning.

Doubts and figures are set against what the user has confirmed, so that only what is new is asked.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from plff_cli.inputs.table import cures
from plff_cli.jobs.steps.settings.settings_file import refuse_unmet
from plff_cli.model.codes import CODES, CONFIRMABLE
from plff_cli.model.findings import Finding, InputRefused, doubts_of, finding
from plff_cli.model.how_read import Confirmed, Figure, Quantity
from plff_cli.model.settings.options import data_files
from plff_cli.model.settings.plff import RegisterSettings, Settings
from plff_cli.model.settings.reading import Reading, folded
from plff_cli.model.source import Source
from plff_cli.model.text import count, listed, megawatts, percent

MOVES = 0.02  # the share by which C or the peak may move unasked
_FIGURES = "(numbers, dates or ids)"  # a column that held only words is asked about again when it gains these


def judged(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings as they are reported: settled, and with what `--accept` and `--strict` add to them."""
    found = list(settled(findings, reading))
    if any(one.severity == "error" for one in found):  # a refused file may hold what a setting names
        return tuple(found)
    refuse_unmet(reading)
    raised = {one.code for one in found}
    if "unused-accept" not in raised and (unused := [code for code in reading.accept if code not in raised]):
        found.append(finding("unused-accept", f"Nothing raised {listed(unused)}, which --accept names."))
    if doubts := sorted((one for one in found if one.stops), key=at_stake, reverse=True):
        last = replace(doubts[-1], cure=f"{doubts[-1].cure}\n{_how_to_settle(doubts, reading)}".strip())
        found = [*(one for one in found if not one.stops), *doubts[:-1], last]
    passing = {*reading.accept, *(name for name, code in CODES.items() if code.passes_strict)}
    warned = [one for one in found if one.severity == "warning" and not one.is_doubt and one.code not in passing]
    if reading.strict and warned:
        text = f"--strict refuses the run because of {listed(dict.fromkeys(one.code for one in warned))}."
        found.append(finding("strict", text, f"Mend the inputs, or pass {_accepting(warned)}."))
    return tuple(found)


def passed(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings as they are reported, if none of them stops the run."""
    found = judged(findings, reading)
    if any(one.stops for one in found):
        raise InputRefused(found)
    return found


def at_stake(doubt: Finding) -> float:
    """In MW. A doubt about what was read comes before any about what was not."""
    return (doubt.item.mw or 0) if doubt.item else float("inf")


def _how_to_settle(doubts: Sequence[Finding], reading: Reading) -> str:
    others = [one for one in doubts if not (reading.watch.command and one.code in CONFIRMABLE)]
    lines = [f"If you have looked and all is well, pass {_accepting(others)}."] if others else []
    if mine := len(doubts) - len(others):
        which = "this doubt" if mine == 1 else f"these {count(mine, 'doubt')}"
        lines.append(f"To settle {which}, run:\n{reading.watch.command}")
    return "\n".join(lines)


def _accepting(findings: Sequence[Finding]) -> str:
    return " ".join(f"--accept {code}" for code in dict.fromkeys(one.code for one in findings))


def refuse_open(findings: Sequence[Finding], accept: Sequence[str]) -> None:
    """Stop at any error, and at any doubt or warning that is not settled and would stop a `--strict` run."""
    reading = Reading(strict=True, accept=tuple(accept))
    if stopping := [one for one in findings if any(judgement.stops for judgement in judged([one], reading))]:
        codes = dict.fromkeys(one.code for one in stopping)
        text, cure = f"The run goes no further, because of {listed(codes)}.", "Mend the cause and compute again."
        if all(one.severity != "error" for one in stopping):
            cure += f"\nIf you have looked and all is well, pass {_accepting(stopping)}."
        raise InputRefused([*stopping, finding("strict", text, cure)])


def to_confirm(doubt: Finding, reading: Reading, reason: str = "") -> Confirmed:
    """The entry that would settle this doubt and no other. It names no file, so it serves the next extract too."""
    role = reading.roles.get(doubt.file or "", "")
    if item := doubt.item:
        texts = (*(one.text for one in item.remarks), *([_FIGURES] if item.has_figures else []))
        return Confirmed(role=role, kind=item.kind, name=item.name, texts=texts, reason=reason)
    subject = doubt.subject or doubt.text.removeprefix(doubt.file or "").lstrip(":, ")
    return Confirmed(role=role, kind="finding", name=doubt.code, texts=(subject,), reason=reason)


def _bearing_on(doubt: Finding, reading: Reading) -> list[Confirmed]:
    """Each entry as far as it concerns this doubt."""
    wanted, found = to_confirm(doubt, reading), []
    asked = set(map(folded, wanted.texts))
    for one in reading.confirmed:
        if (one.role, one.kind, folded(one.name)) == (wanted.role, wanted.kind, folded(wanted.name)):
            texts = tuple(text for text in one.texts if folded(text) in asked)
            if texts or not asked:
                found.append(replace(one, texts=texts))
    return found


def settled(findings: Sequence[Finding], reading: Reading) -> tuple[Finding, ...]:
    """The findings, with each doubt marked as settled or cut down to what is new. It may be applied again."""
    return tuple(_settled(one, reading) if one.is_doubt and one.stops else one for one in findings)


def _settled(doubt: Finding, reading: Reading) -> Finding:
    entries = _bearing_on(doubt, reading)
    known = {folded(text) for one in entries for text in one.texts}
    if entries and known >= set(map(folded, to_confirm(doubt, reading).texts)):
        return replace(doubt, reason="; ".join(dict.fromkeys(one.reason for one in entries if one.reason)))
    if doubt.code in reading.accept:
        return replace(doubt, reason="")
    if not (entries and (item := doubt.item)):
        return doubt
    item = replace(item, remarks=tuple(one for one in item.remarks if folded(one.text) not in known))
    if _FIGURES in known or not item.has_figures:
        stake = sum(one.mw for one in item.remarks if one.mw) or None
        item = replace(item, mw=stake, has_figures=False, summary="", effects=())
        if cell := next((one.cell for one in item.remarks if one.cell), ""):  # the cure must name a text that is new
            where = cures.flag("--where", f"{item.name}!={cell}")
            item = replace(item, cure=f"To leave rows out, pass {where}.")
    return doubts_of([item])[0]


def as_used(reading: Reading, findings: Sequence[Finding]) -> Reading:
    """With only the entries that these findings need, so that the others are no part of a run or of its id."""
    used = [entry for one in findings if one.is_doubt for entry in _bearing_on(one, reading)]
    return replace(reading, confirmed=tuple(dict.fromkeys(used)), roles=reading.roles if used else {})


def figures_of(
    settings: Settings | RegisterSettings, sources: Mapping[Path, Source], capacity: float | None, peak: float | None
) -> dict[Quantity, Figure]:
    """Those that come from files. A C or a peak that is given as a number is the user's to change."""
    files = data_files(settings)

    def figure(mw: float, under: str, *roles: str) -> Figure:
        hashes = sorted(sources[path].sha256 for role in roles for path in files.get(role, ()))
        return Figure(round(mw, 3), under, hashlib.sha256("".join(hashes).encode()).hexdigest()[:16])

    found: dict[Quantity, Figure] = {}
    if capacity is not None and "register" in files:
        found["capacity"] = figure(capacity, f"basis {settings.basis}", "register", "add_register")
    if peak is not None and isinstance(settings, Settings) and settings.forecast:
        found["peak"] = figure(peak, f"{settings.from_} to {settings.to}", "forecast")
    return found


def moved(figures: Mapping[Quantity, Figure], reading: Reading) -> list[Finding]:
    """An extract that has lost a region, or half of its rows, may look sound in every other way."""
    found = []
    for name, now in figures.items():
        before = reading.watch.figures.get(name)
        if before is None or before.under != now.under or before.files == now.files:
            continue
        if abs(now.mw - before.mw) > MOVES * before.mw:
            what = "C" if name == "capacity" else "The peak load"
            text = (
                f"{what} is {megawatts(now.mw)}, and it was {megawatts(before.mw)} when the files were last confirmed."
            )
            cure = f"That is over {percent(MOVES, 0)} apart. Check that the new files are whole."
            found.append(finding("figure-moved", text, cure, subject=name))
    return found
