"""Punctuation only parts a step's fields. Where it could mean more than that, the user is told."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hp67.listings.importing import run_on
from hp67.listings.importing.entries import Doubts, StepEntry
from hp67.listings.shifts import SHIFTS
from hp67.listings.spellings import lookup, with_its_shift
from hp67.machine.instructions import Instruction

_SQUARE_TO_ROUND = str.maketrans("[]{}", "()()")
# A word that a comma, colon or bracket joins to a name, with at most one space on each side of that mark.
_JOINED = re.compile(r""" ?(?P<mark>[,:(\[{]) ?(?P<word>[^\s,:()\[\]{}]+)""")
_COLON_DOUBT = "was read without its colon. If that is a division, write it as '/'."
_DECIMAL_CURE = "If that is a decimal point, write it as '.'."


def punctuation_doubts(entries: Sequence[StepEntry]) -> Doubts:
    """Yields the doubts about `entries`, which are in step order. Keycodes that confirm a name settle it."""
    for entry in entries:
        if entry.known and not entry.confirmations:
            yield from ((entry, doubt) for doubt in (*_within_name(entry), *_after_name(entry)))
    yield from _marks_before_digits(entries)
    yield from _colons_between(entries)
    yield from _marks_around_x(entries)


def _within_name(entry: StepEntry) -> Iterator[str]:
    """A colon may be a sign of division, as in STO:3, and STO [I] may be STO (i)."""
    written, step = entry.line.plain[entry.body : entry.end + 1].strip(" ,|"), entry.instruction
    divided = re.sub(r"[\[\]{}]", " ", written).replace(":", "/") if ":" in written else written
    for mark, other in (("colon", divided), ("brackets", written.translate(_SQUARE_TO_ROUND))):
        if step and other != written and (meant := lookup(other)) and meant != step:
            yield _either(step, meant, f"its {mark}")


def _after_name(entry: StepEntry) -> Iterator[str]:
    """What was taken for a comment may be the rest of the step, as in SIN (-1) or 2,54, or the next step."""
    line, step = entry.line, entry.instruction
    joined = _JOINED.match(line.plain, entry.end, entry.unmarked_stop)
    if entry.codes or entry.byte:
        return
    if not joined:
        # In "[1] [2]" the bracket only closes a key, and opens no comment.
        if re.match(r"\] ?\S", line.plain[entry.end : entry.unmarked_stop]) and entry.numeral:
            yield from _next_step(entry)
        return
    mark, word = joined["mark"], joined["word"]
    # A spreadsheet makes 5 of the keycode 05, and parts all its fields with that mark.
    parts_fields = mark in line.plain[entry.start : entry.body] and mark != ":"
    meant = (mark == ":" and lookup(f"{entry.name}/{word}")) or lookup(f"{entry.name} {word}")
    if step and word in SHIFTS and mark != ":":
        small_label = word == "f" and lookup(f"{step.family} f {step.operand}")
        meant = small_label or with_its_shift(f"{word} {entry.name}", None)
    if step and step.family == "STO" and mark != "," and word in tuple("+-*/×÷"):
        meant = lookup(f"STO{word}{step.operand}")
    if entry.only_digits and mark in ",:" and word[0].isdecimal():
        if not (parts_fields and word == entry.name):
            yield f"was read as the number {entry.name}, without '{mark}{word}'. {_DECIMAL_CURE}"
    elif step and meant and meant != step:
        yield _either(step, meant, f"'{word}'")
    elif mark == "," and not parts_fields and entry.numeral:
        yield from _next_step(entry)


def _next_step(entry: StepEntry) -> Iterator[str]:
    more = run_on.steps_in_cell(entry.line, entry.end)
    if more and more[0].start < entry.unmarked_stop and not run_on.says_nothing_new(entry, more[0]):
        yield f"has '{more[0].name}', which was taken for a comment. If it is a step, give it a line of its own."


def _either(step: Instruction, meant: Instruction, without: str) -> str:
    return f"was read as {step.mnemonic}, without {without}. If {meant.mnemonic} is meant, write that."


def _marks_before_digits(entries: Sequence[StepEntry]) -> Doubts:
    """A mark before digits may be a decimal point or a division, unless the other steps have it too."""
    gaps = [(entry, _gap(before, entry)) for before, entry in zip([None, *entries], entries, strict=False)]
    usual = {gap for entry, gap in gaps if not entry.only_digits}
    for entry, gap in gaps:
        if gap in usual or not entry.only_digits or entry.confirmations:
            continue
        if "," in gap and (entry.numeral or gap != ", " or _follows_digits(entry, entries)):
            yield entry, f"was read without its comma. {_DECIMAL_CURE}"
        elif " :" in gap and entry.numeral:
            yield entry, _COLON_DOUBT
    for entry, after in pairwise(entries):
        if entry.name == "·" and after.only_digits:
            yield entry, "has a raised point, which was read as ×. Write '*', or '.' for a decimal point."


def _follows_digits(entry: StepEntry, entries: Sequence[StepEntry]) -> bool:
    index = entries.index(entry)
    return index > 0 and entries[index - 1].only_digits


def _gap(before: StepEntry | None, entry: StepEntry) -> str:
    """Returns the punctuation before a step's name, with single spaces, and any comma that ends the step above."""
    head = entry.line.plain[: entry.body]
    gap = re.sub(r"\s+", " ", head[len(head.rstrip(" \t,:")) :])
    ends_above = before and before.line != entry.line and before.line.plain[before.end :].strip() == ","
    return f",\n{gap.strip()}" if ends_above else gap


def _colons_between(entries: Sequence[StepEntry]) -> Doubts:
    """A colon that stands by itself after a step may be a sign of division, unless colons part most of the steps."""
    with_colon = [entry for entry in entries if re.match(r"\s*:", entry.line.plain[entry.end :])]
    if 2 * len(with_colon) >= len(entries) - 1 > 0 and len(with_colon) > 1:
        return
    for entry in with_colon:
        alone = re.match(r" +:(?:\s|$)", entry.line.plain[entry.end :]) and not entry.unmarked_comment.strip(" :")
        if alone and not (entry.is_label or entry.confirmations):
            yield entry, _COLON_DOUBT


def _marks_around_x(entries: Sequence[StepEntry]) -> Doubts:
    """An x is a step by itself, but it is the variable in |x| and 1:x."""
    in_a_table = 2 * sum("|" in entry.line.plain for entry in entries) > len(entries) > 1
    for entry in filter(lambda entry: entry.name in ("x", "X") and not entry.confirmations, entries):
        before, after = entry.line.plain[: entry.body], entry.line.plain[entry.end :]
        if before.endswith("|") and after.startswith("|") and not (in_a_table and not before.endswith(" |")):
            yield entry, "was read as ×, without its bars. If ABS is meant, write that."
        elif re.search(r"(?<![\d.])1:$", before) and not entry.numeral:
            yield entry, _COLON_DOUBT
