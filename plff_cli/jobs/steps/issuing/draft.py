"""The second half of every job that makes a run folder: its manifest, its files, and publishing them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from plff_cli.inputs.branding import read_logo, read_markdown, read_templates
from plff_cli.inputs.formats.decoding import decoded, detected
from plff_cli.jobs.steps.settings.clock import default_date
from plff_cli.model.findings import Finding
from plff_cli.model.findings.runs import OF_THE_PAPER
from plff_cli.model.record import Facts, Manifest, StoredInput
from plff_cli.model.results import Published
from plff_cli.model.settings.declare import flag
from plff_cli.model.settings.paper import MARKDOWN
from plff_cli.model.settings.run import RunSettings
from plff_cli.model.source import Source
from plff_cli.model.version import FORMAT, VERSION
from plff_cli.outputs.papers.issuing import Made
from plff_cli.outputs.papers.pages import Branding
from plff_cli.runs import manifest as manifests
from plff_cli.runs.publish import already_published, publish
from plff_cli.runs.stored import open_folder

Copies = Mapping[StoredInput, Source]


@dataclass(frozen=True)
class Draft:
    """A run that is yet to be written."""

    kind: str
    name: str
    settings: RunSettings
    copies: Copies  # the inputs, the logo and the templates
    findings: tuple[Finding, ...]
    facts: Facts | None = None


def branding_files(settings: RunSettings) -> Copies:
    paper = settings.paper
    pairs = [("logo", read_logo(paper.logo))] if paper.logo else []
    pairs += [("templates", one) for one in read_templates(paper.templates)] if paper.templates else []
    pairs += [(name, read_markdown(path, flag(name))) for name in MARKDOWN if (path := getattr(paper, name))]
    return {
        StoredInput(role, one.name, one.size, one.sha256, detected(one.read()) if role in MARKDOWN else None): one
        for role, one in pairs
    }


def branding_of(copies: Copies) -> Branding:
    return Branding(
        {one.name: source.read() for one, source in copies.items() if one.role == "templates"},
        next((source.read() for one, source in copies.items() if one.role == "logo"), None),
        {one.role: decoded(source.read(), one.encoding) for one, source in copies.items() if one.role in MARKDOWN},
    )


def manifest_of(draft: Draft) -> Manifest:
    """The draft's manifest, as yet without the hashes of its files."""
    inputs = tuple(draft.copies)
    stored = manifests.store_settings(draft.settings, inputs)
    # The paper sets an accepted warning apart from the others, so accepting one makes another paper.
    accepted = {one.code for one in draft.findings if one.severity == "warning"} & set(draft.settings.reading.accept)
    return Manifest(
        format=FORMAT,
        version=VERSION,
        kind=draft.kind,
        name=draft.name,
        run_id=manifests.run_id(stored, inputs, draft.facts, sorted(accepted)),
        date=draft.settings.paper.date or default_date(),
        settings=stored,
        inputs=inputs,
        findings=tuple(one for one in draft.findings if one.code not in OF_THE_PAPER),
        facts=draft.facts,
    )


def issue(
    draft: Draft, write: Callable[[Manifest], Made], *, may_replace: bool = True, anew: bool = False
) -> tuple[Published, tuple[Finding, ...]]:
    """Where the run went, and its findings, with those of its paper. The caller has put them through the gate.

    `write` makes the run's own files. Unless `anew`, it is not called if the folder already holds this very run.
    """
    manifest, out = manifest_of(draft), draft.settings.paper.out
    if may_replace and not anew and (found := already_published(out, manifest)):
        stored = open_folder(found.folder).manifest.findings
        return found, (*manifest.findings, *(one for one in stored if one.code in OF_THE_PAPER))
    made = write(manifest)
    manifest = replace(manifest, findings=manifest.findings + made.findings)
    copies = {manifests.input_path(one): source for one, source in draft.copies.items()}
    return publish(out, manifest, {**made.files, **copies}, may_replace=may_replace, anew=anew), manifest.findings
