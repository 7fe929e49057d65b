"""This module warns of comments that may be steps, and of steps that may be something else."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.importing import run_on
from hp67.listings.importing.bounds import FoundListing, StepRow
from hp67.listings.importing.comments import steps_in_comments
from hp67.listings.importing.entries import Doubts, StepEntry
from hp67.listings.importing.punctuation import punctuation_doubts
from hp67.listings.importing.resolving import FORMAT_WITH_DIGITS
from hp67.listings.spellings import is_borrowed, is_of_a_relative, lookup, with_its_shift

_BULLET = re.compile(r"[-*+]|\d+\.")
_SETTINGS = ("STO", "DSP", "SF", "CF", "DEG", "RAD", "GRAD", "FIX", "SCI", "ENG", "CLRG")
_MAKING_A_NUMBER = ("digit", ".", "EEX", "CHS", "ENT↑", "Pi", "×", "÷", "1/X", "CLX")
# With fewer words, as in "LBL A + 2 + RTN", the same sign twice is an ordinary program.
_FEWEST_PARTED = 5
# A title that reads as steps, such as "Mean X", has at most this many.
_LONGEST_TITLE = 2
_NOTE = "was read as part of the program. If it is a title or a note, put # before it."
_BY_HAND = "If these are keys to press by hand, put # before them. If they are steps, say so with --layout run-on."
_ASKS_FOR_KEYS = re.compile(r"\b(?:press|example|by hand|initiali[sz]e|set ?up)\b[^.]*$", re.IGNORECASE)
_OR_RUN_ON = "Take them out, or say that they are steps with --layout run-on."


def report_doubts(listing: FoundListing, entries: Sequence[StepEntry], option: str | None, contents: Contents) -> None:
    """Warns of whatever is doubtful in `entries`, which are in step order."""
    doubts = {
        Trouble.PASSED_OVER: [*steps_in_comments(listing, entries, option)],
        Trouble.TWO_READINGS: [*punctuation_doubts(entries), *_bare_digits(entries), *_split_tests(entries)],
    }
    if listing.layout.names_alone:
        doubts[Trouble.PASSED_OVER] += _formats_with_digits(listing)
        doubts[Trouble.TWO_READINGS] += _among_names(listing, entries, option, contents)
    told = set()
    for kind, found in doubts.items():
        for entry, doubt in found:
            # Several rules may doubt one step, and the first says enough.
            if entry not in told:
                contents.report(kind, entry.line.number, f"{quoted(entry.line.text)} {doubt}")
            told.add(entry)


def report_odd_names(entries: Sequence[StepEntry], contents: Contents) -> None:
    """Warns of names that were read, but are not quite the HP-67's. Keycodes that confirm a name settle it."""
    for entry in filter(lambda entry: not entry.confirmations, entries):
        step = lookup(entry.name, contents.model)
        if step and (other := with_its_shift(entry.name, contents.model)):
            doubt = f"but the HP-67 gives {other.mnemonic} with that shift key. Correct the shift key, or take it out."
        elif step and is_of_a_relative(entry.name):
            doubt = "but that is the HP-65's name, whose test skips two steps. If it is right, use the HP-67's name."
        else:
            continue
        message = f"{quoted(entry.name)} was read as {step.mnemonic}, {doubt}"
        contents.report(Trouble.TWO_READINGS, entry.line.number, message)


def _among_names(listing: FoundListing, entries: Sequence[StepEntry], option: str | None, contents: Contents) -> Doubts:
    """Yields the doubts about a listing of names alone. Most are settled once the user has named a layout."""
    if not option:
        yield from _titles(listing, entries)
        yield from _numbers_before_labels(listing)
        yield from _two_steps(listing)
        yield from _signs_between(listing)
        yield from _lone_letters(listing)
        yield from _keys_to_press(entries)
        yield from _keys_set_apart(listing)
    if option in (None, "commented"):
        yield from _bullets(listing, contents)


def _bare_digits(entries: Sequence[StepEntry]) -> Doubts:
    """Where most steps have keycodes or a byte, a digit with only text after it may be a field of a spoilt line."""
    bare = [entry for entry in entries if not (entry.codes or entry.byte)]
    if 2 * len(bare) > len(entries):
        return
    for entry in bare:
        # A spreadsheet makes 5 of the keycode 05.
        if entry.only_digits and entry.unmarked_comment not in ("", entry.name):
            yield (
                entry,
                f"was read as the number {entry.name} and a comment. If that is right, put # before the comment.",
            )


def _split_tests(entries: Sequence[StepEntry]) -> Doubts:
    """Typewriters had # for ≠."""
    for entry in entries:
        if entry.name in ("x", "X") and (
            test := re.match(r" # ?([0yY])\??(?:$|\s\s|\t)", entry.line.plain[entry.end :])
        ):
            yield entry, f"was read as × and a comment. If it is the test, write X!={test[1].upper()}?"


def _signs_between(listing: FoundListing) -> Doubts:
    """In "LBL A - SIN - 2 - RTN" the signs only part the steps."""
    for _, entries in listing.rows:
        signs = {entry.name for entry in entries[1::2]}
        if (
            len(entries) > _FEWEST_PARTED
            and len(entries) % 2
            and entries[0].is_label
            and len(signs) == 1
            and signs < set("-/·*+")
        ):
            yield entries[0], f"has '{signs.pop()}' between all its steps, and each was read as a step. {_OR_RUN_ON}"


def _lone_letters(listing: FoundListing) -> Doubts:
    """In "RCL 1 a" the letter is GSB a, or the name of a variable."""
    labels = {entry.instruction.operand for entry in listing.entries if entry.instruction and entry.is_label}
    for _, entries in listing.rows:
        if len(entries) > 1 and (letter := entries[-1].name) in tuple("ABCDEabcde") and letter not in labels:
            yield entries[-1], f"was read with GSB {letter}, but there is no LBL {letter}. Put # before a comment."


def _formats_with_digits(listing: FoundListing) -> Doubts:
    for line, entries in listing.rows:
        if len(entries) == 2 and (digits := FORMAT_WITH_DIGITS.fullmatch(line.plain[: entries[1].end].strip())):
            yield entries[0], f"keys a {digits[2]}. To set the digits, write DSP {digits[2]}."


def _titles(listing: FoundListing, entries: Sequence[StepEntry]) -> Doubts:
    """What stands before the first label may be a title such as "Mean", a line of a table of keys or a step number."""
    first = next((index for index, entry in enumerate(entries) if entry.is_label), 0)
    for entry in entries[:first]:
        title = (
            first <= _LONGEST_TITLE
            and entry.line.paragraph != entries[first].line.paragraph
            and (entry.line.plain.istitle() or is_borrowed(entry.name))
        )
        if title or (entry.name in tuple("ABCDEabcde") and entry.unmarked_comment):
            yield entry, _NOTE
    # Page numbers, results and rules stand by themselves, as steps do only where a blank line follows each.
    sizes = Counter(row.line.paragraph for row in listing.rows)
    alone = [row.entries for row in listing.rows if sizes[row.line.paragraph] == 1 and row.entries]
    double_spaced = 2 * len(alone) > len(listing.rows)
    for steps in alone:
        if not double_spaced and not any(re.search(r"[^-+*/.\d]", entry.name) for entry in steps):
            yield steps[0], _NOTE
    if all(entry.only_digits for entry in entries) and listing.has_columns:
        yield entries[0], "opens a program of nothing but numbers. If they are registers, write them like 'R0 = 425'."


def _numbers_before_labels(listing: FoundListing) -> Doubts:
    """In "130 LBL C" the number is probably a step number, though the other lines do not bear that out."""
    for index, (_, entries) in enumerate(listing.rows):
        if len(entries) > 1 and entries[0].name.isdecimal() and entries[1].is_label:
            number = entries[0].name
            if len(number) > 1 or (index == 0 and (number == "1" or len(entries) == 2)):
                yield entries[0], "opens with a number to key. If it is a step number, say so with --layout numbered."


def _keys_to_press(entries: Sequence[StepEntry]) -> Doubts:
    """Keys above the first label that run into it may be for the user to press, as in "Store the rate: .05 STO 2"."""
    first = next((index for index, entry in enumerate(entries) if entry.is_label), 0)
    above, label = entries[:first], entries[first]
    if not above or above[-1].ends_routine or not label.instruction or any(entry.numeral for entry in above):
        return
    jumps = (entry.instruction for entry in entries if entry.instruction and entry.instruction.family == "GTO")
    loops = any(jump.operand == label.instruction.operand for jump in jumps)
    has_a_key = label.instruction.operand.isalpha()
    # A program that sets itself up and then loops is common, but its author seldom sets that part off.
    if above[-1].line.paragraph != label.line.paragraph:
        by_hand = has_a_key or not loops
    else:
        by_hand = has_a_key and not loops and _only_sets_up(above)
    if by_hand:
        yield above[0], f"stands before the first label, and became the program's first steps. {_BY_HAND}"


def _keys_set_apart(listing: FoundListing) -> Doubts:
    """A first or last paragraph with no label may be a worked example, or keys that set the calculator up."""
    by_paragraph = groupby((row for row in listing.rows if row.entries), lambda row: row.line.paragraph)
    paragraphs = [list(rows) for _, rows in by_paragraph]
    if len(paragraphs) < 2:
        return
    first, *_, before_last, last = paragraphs[0], *paragraphs
    prose_above = [line.plain for line in listing.left_out if line.number < listing.span.start]
    asked_for = any(map(_ASKS_FOR_KEYS.search, prose_above[-1:]))
    alone_runs_on = all(row.entries[1:] for row in first) and not any(row.entries[1:] for row in paragraphs[1])
    has_labels = any(entry.is_label for entry in listing.entries)
    if not _has_label(first) and ((asked_for and has_labels) or (alone_runs_on and (has_labels or prose_above))):
        yield first[0].entries[0], f"is set apart, and became the program's first steps. {_BY_HAND}"
    *before, closing = (entry.instruction for row in before_last for entry in row.entries)
    is_over = closing and closing.mnemonic == "RTN" and not any(step and step.skips for step in before[-1:])
    only_stops = all(entry.ends_routine for row in last for entry in row.entries)
    if is_over and not (_has_label(last[:1]) or only_stops):
        yield last[0].entries[0], f"follows the last RTN, and became the program's last steps. {_BY_HAND}"


def _has_label(rows: Sequence[StepRow]) -> bool:
    return any(entry.is_label for row in rows for entry in row.entries)


def _only_sets_up(entries: Sequence[StepEntry]) -> bool:
    kinds = [step.family or step.mnemonic for entry in entries if (step := entry.instruction)]
    return bool(kinds) and kinds[-1] in _SETTINGS and all(kind in (*_SETTINGS, *_MAKING_A_NUMBER) for kind in kinds)


def _bullets(listing: FoundListing, contents: Contents) -> Doubts:
    """Where only lines such as "- SIN" hold more than one step, the sign may be a list's bullet."""
    several = [row.entries for row in listing.rows if len(row.entries) > 1]
    if several and all(_BULLET.fullmatch(entries[0].name) and len(entries) == 2 for entries in several):
        cure = "If it is a list's bullet, take it out. If it is a step, say so with --layout run-on."
        if len(several) > max(1, len(listing.rows) / 2):
            first = several[0][0]
            raise contents.error(f"{quoted(first.line.text)} opens with '{first.name}'. {cure}", first.line.number)
        yield from ((entries[0], f"was read with '{entries[0].name}' as a step. {cure}") for entries in several)


def _two_steps(listing: FoundListing) -> Doubts:
    """Lines such as "10 x" and "RCL E +" are one step or two."""
    if listing.layout.rule != "names":
        return
    for entry in listing.entries:
        if " " not in entry.name or entry.codes:
            continue
        steps = list(run_on.words_after(entry._replace(end=entry.start), entry.end))
        if len(steps) == 2 and all(steps) and entry.instruction:
            yield entry, f"was read as the one step {entry.instruction.mnemonic}. If it is two, use --layout run-on."
