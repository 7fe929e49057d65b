"""The importer reads a listing in any layout, and reports all that is wrong with it.

The stages are `lines`, `layouts`, `bounds`, `step_order`, `resolving` and `numbering`, in that order.
Then `left_out`, `comments`, `punctuation`, `doubts`, `other_calculators` and `two_programs` look again at it.
"""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, zip_longest

from hp67.errors import InputError
from hp67.listings.contents import Choices, Contents, LineRole, Trouble, Weight, numbering_fault, quoted
from hp67.listings.importing.bounds import FoundListing, StepRow, find_listing
from hp67.listings.importing.doubts import report_doubts, report_odd_names
from hp67.listings.importing.entries import StepEntry
from hp67.listings.importing.layouts import choose
from hp67.listings.importing.left_out import DATA_CURE, report_left_out
from hp67.listings.importing.lines import TextLine, read_text
from hp67.listings.importing.numbering import add_steps
from hp67.listings.importing.other_calculators import report_other_calculator
from hp67.listings.importing.prose import holds_steps, is_end, is_slip
from hp67.listings.importing.register_tapes import find_tape, read_tape
from hp67.listings.importing.resolving import ask_for_model, model_of
from hp67.listings.importing.step_order import in_step_order
from hp67.listings.importing.two_programs import report_labels_under_two_headings
from hp67.listings.notes import place_notes
from hp67.listings.run_together import report_numbers_that_run_together
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import STEPS

# This many further listings are looked for on each side of the main one. A page seldom gives more versions.
_MOST_OTHERS = 3
# They are looked for within this many lines, which leaves room for prose between a full program's steps.
_LONGEST_OTHER = 4 * STEPS
# Where no listing was found, only the top of the text is searched for what went wrong, and few lines are quoted.
_TOP_LINES, _MOST_SLIPS = 50, 10
# Beside a program with labels, another is worth looking for only where there is a label, a step number or keycodes.
_MAY_OPEN = re.compile(r"(?i:LBL|LABEL)|\b0\d|\b\d\d[-, ]+\d\d\b|\b[EF][\dA-F]\b")
_NO_END = "the HP-67 has no END, so it adds no step. Take it out, or write RTN if a routine ends here."


def read(text: str, contents: Contents, choices: Choices, among_prose: bool = True) -> None:
    """Imports a text into `contents`. Without `among_prose`, every line has to be steps or a comment."""
    all_lines, titles, ends, named_model, whole = read_text(text, contents)
    contents.model = contents.declared_model or named_model
    tape = find_tape(all_lines) if among_prose else []
    on_tape = {row.line.number for row in tape}
    lines = [line for line in all_lines if line.number not in on_tape]
    listing = _listing(lines, choices, contents) if among_prose else _all_of(lines, choices, contents)
    if not whole and len(listing.entries if listing else ()) <= STEPS:
        raise contents.error("has far more text than a listing has. Cut it down to the program itself.")
    if tape and not (listing and any(len(entry.name) > 1 and entry.known for entry in listing.entries)):
        read_tape(tape, lines, contents)
        contents.roles |= dict.fromkeys(on_tape, LineRole.REGISTER)
    elif listing := listing or _first_slips(lines, choices, contents):
        _account(listing, _resolve(listing, choices, contents), choices, contents)
        contents.left_out = sorted({line.number for line in listing.left_out} | on_tape)
        _report_ends(ends, listing, contents)
        for row in tape[:1]:
            message = "opens a table of registers, which was left out. To load it, give it as a file of its own."
            contents.report(Trouble.PASSED_OVER, row.line.number, f"{quoted(row.line.text)} {message}")
    else:
        contents.layout, contents.left_out = "header", [line.number for line in lines]
        for line in filter(lambda line: line.plain.lstrip().lower().startswith("data"), lines[:_TOP_LINES]):
            contents.report(Trouble.PASSED_OVER, line.number, f"{quoted(line.text)} {DATA_CURE}")
    left_out = set(contents.left_out)
    _keep_as_notes([*titles, *(line for line in all_lines if line.number in left_out)], contents)
    if (
        listing
        and among_prose
        and choices.layout != "file-order"
        and not any(entry.numeral for entry in listing.entries)
    ):
        report_labels_under_two_headings(contents)
    place_notes(contents)


def _report_ends(ends: Sequence[TextLine], listing: FoundListing, contents: Contents) -> None:
    """Warns of a line "END" after which the steps run on into the next routine."""
    entries = listing.entries
    for line in ends[:_MOST_SLIPS]:
        below = bisect(entries, line.number, key=lambda entry: entry.line.number)
        if 0 < below < len(entries) and not (entries[below - 1].ends_routine or entries[below].numeral):
            contents.report(Trouble.NO_STEP, line.number, _NO_END)


def _keep_as_notes(lines: Sequence[TextLine], contents: Contents) -> None:
    """Keeps titles and prose as comments, with an empty comment line between their paragraphs."""
    kept = sorted(line for line in lines if line.number not in contents.roles)
    for line in kept:
        contents.notes[line.number], contents.roles[line.number] = line.text, LineRole.LEFT_OUT
    with_steps = sorted({step.line for step in contents.steps if step.line})
    for above, below in pairwise(kept):
        together = bisect(with_steps, above.number) == bisect(with_steps, below.number)
        if together and above.paragraph != below.paragraph:
            contents.notes.setdefault(above.number + 1, "")


def _listing(lines: Sequence[TextLine], choices: Choices, contents: Contents) -> FoundListing | None:
    if not any(line.may_be_steps for line in lines):
        return None
    return find_listing(lines, choose(lines, choices.layout, contents), whole=choices.layout == "file-order")


def _all_of(lines: Sequence[TextLine], choices: Choices, contents: Contents) -> FoundListing | None:
    layout = choose(lines, choices.layout, contents)
    return FoundListing(layout, list(map(StepRow, lines, layout.entries)), [], {}, []) if lines else None


def _first_slips(lines: Sequence[TextLine], choices: Choices, contents: Contents) -> FoundListing | None:
    """A text with no sound step is refused at the lines that are nearly steps."""
    tests = (is_slip, holds_steps, re.compile(r"\s*00").match)
    slips = [line for line in lines[:_TOP_LINES] if any(test(line.plain) for test in tests)]
    return _all_of(slips[:_MOST_SLIPS], choices, contents) if slips else None


def _resolve(listing: FoundListing, choices: Choices, contents: Contents) -> list[StepEntry]:
    entries = in_step_order(listing, choices.layout, contents)
    if len(entries) > 1 and is_end(entries[-1].name):
        contents.report(Trouble.NO_STEP, entries.pop().line.number, _NO_END)
    contents.layout = listing.layout.rule.replace("_", "-")
    contents.model = choices.keycodes or model_of(entries, contents.model, contents)
    add_steps(listing, entries, choices.layout == "file-order", contents)
    contents.roles |= dict.fromkeys(listing.continuing, LineRole.COMMENT)
    return entries


def _account(listing: FoundListing, entries: Sequence[StepEntry], choices: Choices, contents: Contents) -> None:
    unforced = choices._replace(layout=None)
    spans = [other.span for other in _others(listing, unforced) if _report_other(other, listing, unforced, contents)]
    unexplained = [line for line in listing.left_out if not any(line.number in span for span in spans)]
    report_left_out(unexplained, listing, contents)
    _report_lost_start(unexplained, listing, contents)
    # A longer one is refused whatever they are.
    if len(entries) <= STEPS:
        report_doubts(listing, entries, choices.layout, contents)
    if report_other_calculator(entries, unexplained, contents):
        return
    report_odd_names(entries, contents)
    report_numbers_that_run_together([(entry.name, entry.line.number) for entry in entries], contents)
    if not contents.model:
        ask_for_model(entries, contents)


def _report_lost_start(left_out: Sequence[TextLine], listing: FoundListing, contents: Contents) -> None:
    """A listing is no fragment if the step before its first is there, and could not be read."""
    first = contents.steps[0]
    doubted = {finding.line for finding in contents.findings}
    above = [line for line in left_out if line.number < listing.span.start and line.number in doubted]
    if first.number > 1 and above and re.search(rf"(?<![\d.])0*{first.number - 1}(?!\d)", above[-1].plain):
        contents.report(Trouble.NUMBERING, first.line, numbering_fault(first.number, first.number - 1))


def _others(listing: FoundListing, choices: Choices, depth: int = _MOST_OTHERS) -> Iterator[FoundListing]:
    """Yields the further listings above and below one, each in its own layout."""
    above = [line for line in listing.left_out if line.number < listing.span.start]
    below = [line for line in listing.left_out if line.number >= listing.span.stop]
    labelled = any(entry.is_label for entry in listing.entries)
    for side in (above[-_LONGEST_OTHER:], below[:_LONGEST_OTHER]):
        opens = not labelled or any(line.may_be_steps and _MAY_OPEN.search(line.plain) for line in side)
        with suppress(InputError):
            if depth and opens and (other := _listing(side, choices, Contents(""))):
                yield other
                yield from _others(other, choices, depth - 1)


def _report_other(other: FoundListing, listing: FoundListing, choices: Choices, contents: Contents) -> bool:
    """Reports a further listing if it is a copy or another program, and returns False if it is just some keys."""
    copy = Contents(contents.source, model=contents.model)
    try:
        _resolve(other, choices, copy)
    except InputError:
        return False
    ours, theirs = ([step.instruction for step in each.steps] for each in (contents, copy))
    pairs = zip_longest(ours, theirs, fillvalue=INSTRUCTIONS[0])
    differs = next((number for number, (one, two) in enumerate(pairs, 1) if one != two), None)
    first, second = sorted((listing.span, other.span), key=lambda span: span.start)
    lines = f"lines {first[0]}-{first[-1]} and {second[0]}-{second[-1]}"
    if differs is None:
        message = f"{lines} give the same program, which was read once."
        contents.report(Trouble.PASSED_OVER, other.span.start, message, Weight.NOTE)
        bare = (line for line, entries in other.rows if not any(entry.comment for entry in entries))
        contents.roles |= {line.number: LineRole.COPY for line in bare}
        return True
    labels = sum(step.family == "LBL" for step in theirs if step)
    alike = other.layout.rule == listing.layout.rule
    if not (labels and sum(map(bool, theirs)) - labels > 1) and not (alike and other.entries[0].padded):
        return False
    otherwise = ", or take them as one with --layout file-order" if alike else ""
    message = (
        f"the file holds two different programs, on {lines}. They part at step {differs:03d}. "
        f"Give each a file of its own{otherwise}."
    )
    contents.report(Trouble.TWO_PROGRAMS, second.start, message)
    return True
