"""The files of one card are put together here."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from hp67.arithmetic.numbers import ZERO
from hp67.cards.sides import describe
from hp67.listings.angles import angle_findings
from hp67.listings.contents import REGISTERS, Contents, Finding, Step, Trouble, numbering_fault
from hp67.machine.card import SIDE_STEPS, Card
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import STEPS, Program


def join(files: Sequence[Contents]) -> Contents:
    """Joins the sides, which may come in any order. As on the calculator, the status read last wins."""
    whole = Contents(", ".join(file.source for file in files))
    for file in files:
        if whole.registers.keys() & file.registers.keys():
            raise file.error("holds the same registers as a file before it. Give one set of data.")
        whole.registers |= file.registers
        whole.sides += file.sides
        whole.findings += file.findings
        whole.status = file.status or whole.status
    programs = sorted((file for file in files if file.steps), key=lambda file: file.steps[0].number)
    for file in programs:
        _append(file, whole)
        whole.registers_with_steps |= file.registers
    for file in [*programs, *files]:
        whole.title, whole.captions = whole.title or file.title, file.captions | whole.captions
        whole.register_names = file.register_names | whole.register_names
        whole.declared_model, whole.model = whole.declared_model or file.declared_model, whole.model or file.model
        whole.instructions = whole.instructions or file.instructions
    if any(not file.sides for file in programs):
        # The images no longer tell the whole program.
        whole.sides = [side for side in whole.sides if not side.holds_program]
    for file in files:
        _report_lone_sides(file, whole)
    if len(whole.steps) > STEPS:
        extra = whole.steps[STEPS]
        message = f"the program has more than {STEPS} steps, which is all that memory holds. Split it over cards."
        whole.findings.append(Finding(Trouble.TOO_LONG, extra.source, extra.line, message))
    elif any(file.text for file in programs):
        whole.findings += angle_findings(whole)
    return whole


def as_card(contents: Contents) -> Card:
    card = Card(as_program(contents), _all_registers(contents.registers), tuple(contents.sides))
    if card.program:
        return card
    return replace(
        card,
        title=contents.title,
        captions=contents.captions,
        register_names=contents.register_names,
        instructions=contents.instructions,
        model=contents.declared_model,
    )


def as_program(contents: Contents) -> Program | None:
    if not contents.steps:
        return None
    steps = dict(enumerate(contents.steps, 1))
    headings = {number: step.heading for number, step in steps.items()} | {len(steps) + 1: contents.closing}
    headings[1] = "\n".join(filter(None, (contents.instructions, headings[1])))
    memory = bytes(step.instruction.byte if step.instruction else 0 for step in contents.steps)
    return Program(
        memory,
        contents.status,
        contents.title,
        contents.captions,
        {number: step.comment for number, step in steps.items() if step.comment},
        {number: heading for number, heading in headings.items() if heading},
        model=contents.declared_model,
        register_names=contents.register_names,
        notation=contents.model,
        ends_with_stop=memory.endswith(b"\0"),
        data=_all_registers(contents.registers_with_steps),
    )


def _all_registers(given: Mapping[int, Decimal]) -> tuple[Decimal, ...] | None:
    return tuple(given.get(number, ZERO) for number in range(REGISTERS)) if given else None


def _append(file: Contents, whole: Contents) -> None:
    expected = whole.steps[-1].number + 1 if whole.steps else 1
    first = file.steps[0]
    if whole.steps and first.number == 1:
        raise file.error(
            f"begins at step 001, as {whole.steps[0].source} does. Give one program, or the two sides of one."
        )
    if first.number == SIDE_STEPS + 1 and expected < first.number:
        if not file.sides and not any(side.holds_program for side in whole.sides):
            message = f"begins at step {first.number}, as side 2 does. Steps {expected:03d}-{SIDE_STEPS} are R/S."
            whole.findings.append(Finding(Trouble.INCOMPLETE, file.source, first.line, message))
    elif first.number > expected and not whole.steps and first.number <= STEPS:
        message = (
            f"begins at step {first.number:03d}, so it was loaded there, with R/S in the steps before it. "
            "If steps are missing, add them. To load it from step 001, use --layout file-order."
        )
        whole.findings.append(Finding(Trouble.INCOMPLETE, file.source, first.line, message))
    elif first.number != expected:
        whole.findings.append(
            Finding(Trouble.NUMBERING, file.source, first.line, numbering_fault(first.number, expected))
        )
        expected = first.number
    for step in file.steps:
        # Only a card's sides leave room between them; a listing has had its gaps reported.
        if step is first or file.sides:
            whole.steps += [Step(INSTRUCTIONS[0], file.source, number) for number in range(expected, step.number)]
        whole.steps.append(step)
        expected = step.number + 1
    whole.closing = file.closing


def _report_lone_sides(file: Contents, whole: Contents) -> None:
    for side in file.sides:
        partners = [other for other in whole.sides if other.holds_program == side.holds_program]
        if side not in partners:
            continue
        if side.alone and len(partners) > 1:
            raise file.error("is a one-sided card, and no half of the other. Give one card at a time.")
        if not side.alone and len(partners) == 1:
            message = f"is only {describe(side)} that has two. Give the file of the other side as well."
            whole.findings.append(Finding(Trouble.INCOMPLETE, file.source, None, message))
