"""A typed listing or a card file can be mended too. It is read as every command reads it, and keeps its comments."""

import re
from collections.abc import Sequence

from hp67.cards.joining import as_card, join
from hp67.cards.loading import announce_imports, parse
from hp67.errors import InputError
from hp67.listings.contents import Choices, Contents, Step, Weight, quoted
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import STEPS
from hp67.scans.fragments import Fragment
from hp67.scans.lookalikes import Reading, readings
from hp67.scans.marks import RecoveredStep
from hp67.scans.recovery import Recovered
from hp67.scans.sources import Pages, Source

# Read as a scan, a faulty listing must keep this share of its steps. One of names alone does not.
_ENOUGH = 0.8
# A typed line has no stray words, so a longer name is the better reading: "ST0 6" is STO 6 rather than 6.
_FOR_EACH_CHARACTER = 0.5


def typed_or_scanned(pages: Pages, choices: Choices) -> list[Recovered]:
    """Return a sound listing as it is. One with faults is read as a scan, if it has the keycodes for that."""
    try:
        files = [parse(source.data, source.name, choices) for source in pages.sources]
        whole = join(files)
    except InputError:
        if scanned := _scanned(pages, choices):
            return scanned
        raise
    faulty = any(finding.weight >= Weight.WARNING for finding in whole.findings) or not whole.steps
    scanned = _scanned(pages, choices) if faulty else []
    if scanned and sum(len(program.steps) for program in scanned) >= _ENOUGH * len(whole.steps):
        return scanned
    if not 0 < len(whole.steps) <= STEPS:
        raise whole.error(f"has {len(whole.steps)} steps. Give one program of 1 to {STEPS} to mend.")
    announce_imports(files, whole.status)
    pages.contents.findings = [finding for finding in whole.findings if finding.weight >= Weight.WARNING]
    steps = [_step(number, step, whole, pages.sources) for number, step in enumerate(whole.steps, 1)]
    model = next((file.model for file in files if file.model), "97")
    return [Recovered(model, as_card(whole), steps, whole.closing)]


def _scanned(pages: Pages, choices: Choices) -> list[Recovered]:
    try:
        return pages.recover(choices.keycodes, lambda done, total: None)
    except InputError:
        return []


def _cost_when_typed(reading: Reading) -> float:
    return reading.cost - _FOR_EACH_CHARACTER * len(reading.instruction.mnemonic)


def _step(number: int, step: Step, whole: Contents, sources: Sequence[Source]) -> RecoveredStep:
    source = next(source for source in sources if source.name == step.source)
    text = source.lines[step.line - 1] if step.line and step.line <= len(source.lines) else ""
    name = re.sub(r"^\s*\d{3}\W?\s", "", text.partition("#")[0]).strip()
    taken = RecoveredStep(number, Fragment(step.line or 0, name=name), step.instruction or INSTRUCTIONS[0])
    taken = taken._replace(comment=step.comment, heading=step.heading)
    if not step.instruction:
        guesses = [each.instruction for each in sorted(readings(name, "", "97"), key=_cost_when_typed)]
        reason = f"has {quoted(name)}, which is no instruction{'' if guesses else '; R/S holds its place'}"
        best = guesses[0] if guesses else taken.instruction
        return taken._replace(instruction=best, mark="doubtful", reason=reason, rivals=tuple(guesses[1:]))
    if any(each.is_fault and (each.source, each.line) == (step.source, step.line) for each in whole.findings):
        return taken._replace(mark="doubtful", reason="has a fault, which hp67 check explains")
    return taken
