"""The questions of `plff confirm` at a terminal. Nothing is saved until the last is answered."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

from plff_cli.cli.render import messages
from plff_cli.cli.render.terminal import rendered
from plff_cli.jobs.steps.calculating.survey import Survey, answered, save, start
from plff_cli.model import progress
from plff_cli.model.findings import Finding, InputRefused, UsageError
from plff_cli.model.how_read import Unread
from plff_cli.model.results.inputs import Confirmation
from plff_cli.model.settings.options import LOAD, SAVED
from plff_cli.outputs.views import Block, Labelled
from plff_cli.outputs.views.inputs import heading, inventory, open_parts

Answer = dict[str, list[str]]  # reading settings, by name


def ask(year: str, config: str | None, reason: str | None, options: Mapping[str, Any]) -> Confirmation:
    progress.listener.set(lambda *_: None)  # a bar would write over the questions
    survey, left_open = start(year, config, options), set[tuple[str, str]]()
    _show(heading(survey.result), *inventory(survey.result))
    while parts := open_parts(survey.result):
        _show("", "Does any of these bear on the result?")
        picked = _reply("Give its number, or press Enter if none does: ")
        if not picked:
            break
        if not (picked.isdecimal() and 1 <= int(picked) <= len(parts)):
            messages.error(f"Give one number from 1 to {len(parts)}, or press Ctrl+C to leave without saving.")
            continue
        part = parts[int(picked) - 1]
        if (answer := _answer(survey, part)) and (amended := _tried(survey, part, answer)):
            survey = amended
            left_open.discard((part.file, part.name))
            _show("", *inventory(survey.result))
        else:
            left_open.add((part.file, part.name))
            _show("", f"{part.name} stays open, so it will stop a run until the file or the settings are mended.")
            _show("", *inventory(survey.result))
    doubts = [one.doubt for one in survey.result.items if one.doubt and one.stops]
    confirmed = [(one, reason or "") for one in doubts if one.item and (one.item.file, one.item.name) not in left_open]
    confirmed += [(one, why) for one in doubts if not one.item and (why := _why(one, reason)) is not None]
    return save(survey, confirmed)


def _answer(survey: Survey, part: Unread) -> Answer:
    """How the user says that a part bears on the result. It is empty if they cannot say."""
    cells = [*dict.fromkeys(one.cell for one in part.remarks if one.cell)] if part.kind in ("column", "mark") else []
    offers = [(f'Leave out the rows with "{cell}"', "where", [f"{part.name}!={cell}"]) for cell in cells]
    offers += [
        (f"Read it as {one.field}: {one.outcome}", "map", [f"{one.field}={one.mapping or part.name}"])
        for one in part.effects
    ]
    if part.kind == "sheet" and part.sheet:
        read = survey.settings.reading.for_file(part.file).sheet or (part.sheet,)
        offers += [("Read this sheet too", "sheet", [*read, part.name]), ("Read it instead", "sheet", [part.name])]
    choices = Labelled(f"How does {part.name} bear on it?", [(f"{n:>3}", one[0]) for n, one in enumerate(offers, 1)])
    how = "Give one number or several, or type" if offers else "Type"
    _show("", choices, *([] if offers else [part.cure]), f'{how} a reading flag, such as --means "Ended=terminated".')
    while reply := _reply("Your answer, or Enter to leave it open: "):
        numbers = re.split(r"[ ,]+", reply)
        if all(one.isdecimal() and 1 <= int(one) <= len(offers) for one in numbers):
            chosen = [offers[int(one) - 1] for one in numbers]
            return {name: [value for _, own, said in chosen if own == name for value in said] for _, name, _ in chosen}
        if answer := _typed(reply):
            return answer
        messages.error("That is neither a number from the list nor a reading flag with its value.")
    return {}


def _typed(reply: str) -> Answer:
    try:
        words = shlex.split(reply)
    except ValueError:
        return {}
    answer: Answer = {}
    for flag, value in zip(words[::2], words[1::2], strict=False):
        answer.setdefault(flag.removeprefix("--").replace("-", "_"), []).append(value)
    return answer if len(words) % 2 == 0 and answer.keys() <= LOAD & SAVED else {}


def _tried(survey: Survey, part: Unread, answer: Answer) -> Survey | None:
    try:
        return answered(survey, part.file, {name: said if len(said) > 1 else said[0] for name, said in answer.items()})
    except InputRefused as refused:
        messages.findings([one for one in refused.findings if one.severity == "error"], notes=False)
    except UsageError as error:
        messages.error(str(error))
    _show("", "That answer was not kept.")
    return None


def _why(doubt: Finding, reason: str | None) -> str | None:
    """The user's reason for letting a doubt stand, or None if they do not."""
    print()
    messages.findings([doubt], notes=False)
    if _reply("Is it right as it stands? [y/N] ").lower() not in ("y", "yes"):
        return None
    return _reply("Your reason, for the record: ") or reason or ""


def _show(title: str, *blocks: Block) -> None:
    print(rendered(title, blocks), end="")


def _reply(question: str) -> str:
    try:
        return input(question).strip()
    except EOFError:
        raise UsageError("The questions were not finished, so nothing was saved.") from None
