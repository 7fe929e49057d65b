"""A listing's entries become its steps, with their numbers, instructions and comments."""

from collections.abc import Sequence

from hp67.files import printable
from hp67.listings.contents import Contents, Step, Trouble, numbering_fault, quoted
from hp67.listings.importing.bounds import FoundListing
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.resolving import instructions_of
from hp67.listings.importing.step_order import first_number
from hp67.machine.card import SIDE_STEPS
from hp67.machine.instructions import INSTRUCTIONS


def add_steps(listing: FoundListing, entries: Sequence[StepEntry], renumber: bool, contents: Contents) -> None:
    """Adds the steps of `entries`, which are in step order. With `renumber`, their own numbers are ignored."""
    # hp67emu leaves out steps that are R/S.
    sparse = "opcodes" in listing.layout.rule and not renumber and not any(entry.codes for entry in entries)
    expected = max(first_number(entries) or 1, 1)
    if renumber or (expected != SIDE_STEPS + 1 and (sparse or entries[0].number is None)):
        expected = 1
    # This is how far the steps have moved from their written numbers.
    moved = 0
    if entries[0].number == 0 and not renumber:
        moved = 1
        _report_move(entries[0], "is numbered 0, and memory begins at step 001", contents)
    continued = dict(listing.continued)
    for index, entry in enumerate(entries):
        line = entry.line.number
        stated = expected if entry.number is None or renumber else entry.number + moved
        if sparse:
            contents.steps += [Step(INSTRUCTIONS[0], contents.source, filler) for filler in range(expected, stated)]
        if stated < expected or (stated > expected and not sparse):
            contents.report(Trouble.NUMBERING, line, numbering_fault(stated - moved, expected - moved))
        instructions = instructions_of(entry, contents.model, contents)
        contents.steps += [
            Step(each, contents.source, number, line) for number, each in enumerate(instructions, stated)
        ]
        comment = printable(f"{entry.comment} {continued.pop(line, '')}".strip())
        contents.steps[-1] = contents.steps[-1]._replace(comment=comment)
        expected = (max(stated, expected) if sparse else stated) + len(instructions)
        following = entries[index + 1].number if index + 1 < len(entries) else None
        if (
            entry.is_number
            and entry.number
            and instructions[1:]
            and not renumber
            and following in (None, entry.number + 1)
        ):
            moved += len(instructions) - 1
            _report_move(entry, f"takes {len(instructions)} steps, one for each key", contents)


def _report_move(entry: StepEntry, reason: str, contents: Contents) -> None:
    message = f"{quoted(entry.name)} {reason}. So the later steps move, and have higher numbers than in the file."
    contents.report(Trouble.MOVED, entry.line.number, message)
