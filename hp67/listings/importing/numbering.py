"""A listing's steps: its entries, numbered, with their instructions and comments."""

from collections.abc import Sequence

from hp67.files import printable
from hp67.listings.contents import Contents, Step, Trouble, numbering_fault
from hp67.listings.importing.bounds import FoundListing
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.resolving import instructions_of
from hp67.listings.importing.step_order import first_number
from hp67.machine.card import SIDE_STEPS
from hp67.machine.instructions import INSTRUCTIONS


def add_steps(listing: FoundListing, entries: Sequence[StepEntry], renumber: bool, contents: Contents) -> None:
    """`entries` are in step order."""
    # hp67emu leaves out steps that are R/S.
    sparse = "opcodes" in listing.layout.rule and not renumber and not any(entry.codes for entry in entries)
    expected = first_number(entries) or 1
    if renumber or (expected != SIDE_STEPS + 1 and (sparse or entries[0].number is None)):
        expected = 1
    continued = dict(listing.continued)
    for entry in entries:
        line = entry.line.number
        stated = expected if entry.number is None or renumber else entry.number
        if sparse:
            contents.steps += [Step(INSTRUCTIONS[0], contents.source, filler) for filler in range(expected, stated)]
        if stated < expected or (stated > expected and not sparse):
            contents.report(Trouble.NUMBERING, line, numbering_fault(stated, expected))
        comment = printable(f"{entry.comment} {continued.pop(line, '')}".strip())
        instructions = instructions_of(entry, contents.model, contents)
        for number, instruction in enumerate(instructions, stated):
            is_last = number == stated + len(instructions) - 1
            contents.steps.append(Step(instruction, contents.source, number, line, comment if is_last else ""))
        expected = max(stated, expected * sparse) + len(instructions)
