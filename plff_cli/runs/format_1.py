"""The check of a paper of format 1, which does not carry its text. It is frozen, with the wording of its day.

It can only look for what those papers are known to say, so it names what it looked for and claims nothing more.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from plff_cli.model import text
from plff_cli.model.record import Manifest
from plff_cli.model.results.compute import Calculation
from plff_cli.proof.issued import PrintedWeek, printed_weeks

Pages = Sequence[Sequence[str]]  # the lines of each page

_STAMP = re.compile(r"plff attach=(\w+) table=([0-9a-f]{64})")
_FOOT = re.compile(r"(.*?) ?Page (\d{1,3}) of (\d{1,3})")
_TITLES = ("Product Load Following Factors 2", "Proposed Value for the Flattening Power Factor")
_HEADERS = ("Week Number Start Date End Date PLFF Value", "Week Commencing Week Ending Week Number")


class OwnPages(NamedTuple):
    """The pages that the paper's own footer numbers, or all of them if it has no such footer."""

    pages: Pages
    missing: list[int]
    places: dict[int, int]  # where in the file each now is, both counted from 0


def is_stamped(keywords: str) -> bool:
    return bool(_STAMP.search(keywords))


def carries_nothing(keywords: str) -> bool:
    return bool((match := _STAMP.search(keywords)) and match[1] == "none")


def own_pages(pages: Pages) -> OwnPages:
    papers: dict[tuple[str, int], dict[int, int]] = {}
    for place, lines in enumerate(pages):
        if lines and (foot := _FOOT.fullmatch(lines[-1])):
            papers.setdefault((foot[1], int(foot[3])), {}).setdefault(int(foot[2]), place)
    if not papers:
        return OwnPages(pages, [], {place: place for place in range(len(pages))})
    (_, total), places = max(papers.items(), key=lambda one: (one[0][0].startswith(_TITLES), len(one[1])))
    missing = [number for number in range(1, total + 1) if number not in places]
    own = [pages[place] for _, place in sorted(places.items())]
    return OwnPages(own, missing, {number - 1: place for number, place in places.items()})


def table(pages: Pages) -> list[PrintedWeek]:
    """Table 1. The cover is passed over, as the issuer's words there can look like anything."""
    own = own_pages(pages).pages
    headed = [lines for lines in own[1:] if any(line.startswith(_HEADERS) for line in lines)]
    return printed_weeks(line for lines in headed or own for line in lines)


def unsaid(pages: Pages, statements: Sequence[str]) -> Iterator[str]:
    """Each statement must stand whole: 0 MW is not found in 500 MW. Lines may break anywhere."""
    printed = "\n".join(line for lines in pages for line in _body(lines))
    for statement in statements:
        letters = r"\s*".join(map(re.escape, "".join(statement.split())))
        if not re.search(rf"(?<![\d,.]){letters}(?![,.]?\d)", printed):
            yield f"it does not say '{statement}', as its run does."


def plff_statements(calculation: Calculation, manifest: Manifest) -> list[str]:
    """What the bundled pages said of the run's status, parameters and warnings, and all of Appendix B's tables."""
    settings, facts = calculation.settings, calculation.facts
    status = "Approved" if facts.approval else "Proposed"
    capacity = text.megawatts(*calculation.capacity_range)
    required, reserve = text.megawatts(settings.required), text.megawatts(settings.reserve)
    said = [f"Methodology and {status} Values {text.long_day(manifest.date)}", f"Table 1: {status} PLFF values"]
    said += [f"in total, is {capacity}" if facts.bridge else f"as one total, {capacity}"]
    said += [f"rests on {facts.periods:,} values"]
    if settings.paper.layout == "2020":
        said += [f"for {text.year_label(settings.year)} is {required}", f"qCREQARy is {reserve}"]
    else:
        said += [f"The Required Capacity is {required}", f"and the reserve adjustment {reserve}"]
    said += [f"({found.code})" for found in calculation.findings if found.severity == "warning"]
    said += _if_plain(settings.paper.organisation) + _if_plain(settings.paper.revision)
    if facts.approval:
        said += [f"Approved on {text.long_day(facts.approval.on)}"]
        said += [f"reference {one}" for one in _if_plain(facts.approval.reference)]
    if settings.paper.no_annex:
        return said
    said += [f"Capacity that counts, C {capacity}", f"Required Capacity, qCREQ {required}"]
    said += [f"Reserve adjustment, qCREQAR {reserve}", f"FSQC values calculated {facts.periods:,}"]
    if bridge := facts.bridge:
        said += [f"Basis of capacity {settings.basis}", f"net of secondary trades {text.fixed(bridge.awarded_mw)}"]
        said += [f"Terminated {text.signed(bridge.terminated_mw)}", f"too late to count {text.signed(bridge.late_mw)}"]
        said += [f"Loss adjustment {text.signed(bridge.losses_mw)}", f"counted {text.fixed(bridge.total_mw)}"]
    peaks = calculation.weeks.select("week", "peak_time", "peak_mw", "limit").iter_rows()
    said += [f"{week} {text.moment(time)} {text.fixed(load)} {limit}" for week, time, load, limit in peaks]
    return said + _identity(manifest)


def fpf_statements(sensitivity: pl.DataFrame, manifest: Manifest) -> list[str]:
    """What the bundled pages said of the proposed factor, and each row of Figures 4.7 to 4.9."""
    year, factor = manifest.settings.get("year"), manifest.settings.get("factor")
    proposal = f"for {year} is {text.trimmed(factor, 6) if isinstance(factor, float | int) else factor}."
    said = [f"(FPF) {proposal}", f"The value proposed {proposal}"]
    for (_, plant_type), rows in sensitivity.group_by("pot", "plant_type", maintain_order=True):
        cells = ["n/a" if change is None else text.percent(change, 2) for change in rows["change"]]
        said.append(" ".join([*_if_plain(plant_type), *cells]))
    return said + _identity(manifest)


def _body(lines: Sequence[str]) -> list[str]:
    """A page without its running head and foot, which come between the halves of a sentence."""
    return [line for line in lines[:-1] if line != "Example data: synthetic inputs, not for submission"]


def _identity(manifest: Manifest) -> list[str]:
    hashes = [one.sha256 for one in manifest.inputs if one.role not in ("logo", "templates")]
    return [*hashes, f"run {manifest.run_id}"]


def _if_plain(words: str | None) -> list[str]:
    """The issuer's text is looked for only if it is sure to be drawn letter by letter, from left to right."""
    return [words] if words and words.isascii() and words.isprintable() else []
