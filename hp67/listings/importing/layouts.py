"""This module chooses the layout that explains a listing best, and reads each line under that layout."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.importing import run_on
from hp67.listings.importing.entries import Entries, StepEntry
from hp67.listings.importing.lines import TextLine
from hp67.listings.importing.prose import LINE_REACH, is_end
from hp67.listings.importing.step_parser import LAYOUT_RULES, needs_number, next_field, next_word, parse
from hp67.machine.card import SIDE_STEPS

_NAMES_ALONE = ("names", "run_on")
_FIRST_STEPS = (1, SIDE_STEPS + 1)
# A long text is judged by this many runs of this many lines.
_SAMPLES, _SAMPLE_LINES = 10, 40
# This many digits or keycodes in a row may count up by chance, as in "10 STO 1", "11 STO 2".
_MOST_BY_CHANCE = 4
# Beyond this many lines, numbers that count up from 1 are step numbers without a question.
_MOST_IN_DOUBT = 3
# A comment is unlikely to have the next step's number in it more often than this.
_MOST_MENTIONS = 4


class ChosenLayout(NamedTuple):
    rule: str
    # Each line has its entries here.
    entries: list[Entries]

    @property
    def numbered(self) -> bool:
        return needs_number(self.rule)

    @property
    def names_alone(self) -> bool:
        return self.rule in _NAMES_ALONE


def choose(lines: Sequence[TextLine], option: str | None, contents: Contents) -> ChosenLayout:
    likely = [line for line in lines if line.may_be_steps]
    stride = max(len(likely) // _SAMPLES, _SAMPLE_LINES)
    sample = [line for index, line in enumerate(likely) if index % stride < _SAMPLE_LINES]
    trials: dict[str, list[Entries]] = {}
    for rule in {"run-on": ("run_on",), "commented": _NAMES_ALONE}.get(option or "", LAYOUT_RULES):
        trials[rule] = [_entries(rule, line) for line in sample]
        if needs_number(rule) and all(map(_is_beyond_doubt, trials[rule])):
            break
    rule = max(trials, key=lambda rule: _evidence(rule, trials[rule], option))
    if needs_number(rule) and not option and _numbers_are_digits(trials[rule], contents):
        rule = "run_on"
    if rule in _NAMES_ALONE and option == "file-order" and _rises(trials["numbered"], trials["run_on"]):
        rule = "numbered"
    if rule in _NAMES_ALONE and not option and _are_step_numbers(trials["numbered"], trials["run_on"], contents):
        rule = "numbered"
    if not (needs_number(rule) or rule in _NAMES_ALONE) and _are_no_keycodes(trials["numbered"], trials[rule]):
        rule = "numbered"
    tried = dict(zip(sample, trials[rule], strict=True))
    entries = [tried.get(line) or _entries(rule, line) for line in lines]
    if rule in _NAMES_ALONE:
        entries = run_on.across_gaps(entries, option, contents)
    entries = [_or_irregular(rule, line, each) for line, each in zip(lines, entries, strict=True)]
    entries = _with_keycodes_among_keycodes(entries)
    return ChosenLayout(rule, entries if rule in _NAMES_ALONE else _without_false_columns(entries))


# These functions read a line under one layout.


def _entries(rule: str, line: TextLine) -> Entries:
    # On a form, keycodes can vouch for a line that opens with a bad name.
    if not (line.may_be_steps or rule == "form") or (rule in _NAMES_ALONE and run_on.is_not_keyed(line)):
        return ()
    if rule == "run_on":
        return run_on.steps_in_cell(line, 0) or _entries("names", line)
    first = parse(rule, line)
    return () if first is None else (first,) if rule == "names" else _with_further_columns(rule, first)


def _with_further_columns(rule: str, first: StepEntry) -> Entries:
    line, entries = first.line, [first]
    at = next_field(line, first.end)
    while at < len(line.plain):
        last = entries[-1]
        if at < last.unmarked_stop:
            entry = _after_semicolon(rule, last, at) or _in_next_cell(rule, last, at)
        elif not (entry := _after_semicolon(rule, last, at) or _beyond_comment(rule, entries)):
            break
        if entry and _opens_column(rule, entry, last):
            entries.append(entry)
            at = next_field(line, entry.end)
        else:
            at = next_word(line, at)
        if at >= len(line.plain) and (beyond := _beyond_comment(rule, entries)):
            entries.append(beyond)
            at = next_field(line, beyond.end)
    return _up_to_each_other(entries)


def _beyond_comment(rule: str, entries: Sequence[StepEntry]) -> StepEntry | None:
    """Finds where a listing that was pasted as one line goes on after a comment."""
    last = entries[-1]
    if not (last.number and last.comment and needs_number(rule)):
        return None
    runs_on = len(entries) > 1 and entries[-2].number == last.number - 1
    places = re.compile(rf"(?<!\S)0*{last.number + 1}\b").finditer(last.line.plain, last.end, last.end + LINE_REACH)
    for found in islice(places, _MOST_MENTIONS):
        entry = parse(rule, last.line, found.start())
        if entry and entry.known:
            rest = entry.line.plain[entry.end :]
            goes_on = re.match(rf"(?:\s*(?:[#;(]|//).*?)?\W+0*{last.number + 2}\W+\S", rest)
            if goes_on or (runs_on and re.match(r"\s*(?:$|[#;(]|//)", rest)):
                return entry
    return None


def _in_next_cell(rule: str, last: StepEntry, at: int) -> StepEntry | None:
    line = last.line
    if not (at == next_field(line, last.end) or line.opens_cell(at) or line.plain[at : at + 3].isdigit()):
        return None
    regular = parse(rule, line, at)
    return _irregular(rule, line, at, regular) or regular


def _after_semicolon(rule: str, last: StepEntry, at: int) -> StepEntry | None:
    """In "001 LBL A; 002 SIN" the semicolon opens no comment."""
    entry = parse(rule, last.line, at + 1) if last.number and last.line.plain.startswith(";", at) else None
    return entry if entry and entry.known and entry.set_off and entry.number == (last.number or 0) + 1 else None


def _opens_column(rule: str, entry: StepEntry, last: StepEntry) -> bool:
    """A name alone may be a word of the comment."""
    if entry.is_number and entry.numeral:
        return len(entry.numeral) > 2 or entry.number == (last.number or 0) + 1
    if entry.numeral:
        return entry.known or is_end(entry.name) or len(entry.numeral) > 2 or (entry.sound and rule != "numbered")
    if needs_number(rule):
        return bool(entry.confirmations)
    return entry.sound and bool(entry.codes or entry.byte) and (bool(entry.name) or rule == "keycodes")


def _up_to_each_other(entries: Sequence[StepEntry]) -> Entries:
    stops = [*(entry.start for entry in entries[1:]), None]
    return tuple(entry._replace(stop=stop) for entry, stop in zip(entries, stops, strict=False))


def _or_irregular(rule: str, line: TextLine, entries: Entries) -> Entries:
    if not line.may_be_steps or (entries and rule in _NAMES_ALONE):
        return entries
    first = _irregular(rule, line, 0, entries[0] if entries else None)
    stated = [
        each for each in (first, *entries[:1]) if each and (each.sound or each.byte or (each.name and each.codes))
    ]
    if needs_number(rule) and not stated:
        # A whole number has no keycodes, even where the other steps do.
        first = number if (number := parse("numbered", line)) and number.is_number and number.set_off else first
    return _with_further_columns(rule, first) if first else entries


def _irregular(rule: str, line: TextLine, at: int, regular: StepEntry | None) -> StepEntry | None:
    """Returns a step with a field more or less than its layout, if its fields agree or the layout finds none."""
    if regular and (regular.confirmations or (regular.sound and not regular.unmarked_comment)):
        return None
    entry = parse("irregular", line, at)
    # "02 2" is step 2, though it could be a digit with its keycode.
    if entry is None or (regular and (not entry.confirmations or (regular.sound and _is_bare_digit(entry)))):
        return None
    if needs_number(rule) and _is_bare_digit(entry) and entry.unmarked_comment and not entry.set_off:
        return regular
    if rule in _NAMES_ALONE:
        return entry if entry.confirmations or (entry.padded and entry.name) else None
    # Where no step has keycodes, "41" is none.
    return entry if (entry.sound or entry.padded) and (entry.name or rule not in ("numbered", "dashed")) else None


def _with_keycodes_among_keycodes(lines: list[Entries]) -> list[Entries]:
    """Where most steps have keycodes, two digits after a name are keycodes too, even if they disagree with it."""
    firsts = [entries[0] for entries in lines if entries]
    if 2 * sum(bool(entry.codes) for entry in firsts) < len(firsts) or len(firsts) <= 2:
        return lines

    def with_keycodes(entry: StepEntry) -> StepEntry:
        if entry.codes or entry.byte or entry.is_number or not re.match(r"-?\d\d(?:$|\s\s|\t)", entry.unmarked_comment):
            return entry
        coded = parse("irregular", entry.line, entry.start)
        return coded._replace(stop=entry.stop) if coded and coded.codes and coded.name == entry.name else entry

    return [tuple(map(with_keycodes, entries)) for entries in lines]


def _is_bare_digit(entry: StepEntry) -> bool:
    return entry.only_digits and not entry.numeral


def _without_false_columns(lines: Sequence[Entries]) -> list[Entries]:
    """A comment such as "2 x" reads like a step, but does not carry on the numbering."""
    taken = {entries[0].number for entries in lines if entries}
    numbers = {entry.number for entries in lines for entry in entries}

    def is_step(entry: StepEntry) -> bool:
        number = entry.number or 0
        carries_on = number > 0 and number not in taken and not numbers.isdisjoint((number - 1, number + 1))
        return entry.number is None or carries_on or bool(entry.confirmations) or (entry.padded and entry.known)

    def is_row_of_a_table(entry: StepEntry) -> bool:
        number = entry.number or 0
        return entry.is_number and not entry.padded and numbers.isdisjoint((number - 1, number + 1))

    lines = [() if entries and is_row_of_a_table(entries[0]) else entries for entries in lines]
    kept = (_up_to_each_other([*entries[:1], *filter(is_step, entries[1:])]) for entries in lines)
    return [tuple(map(_with_crowding_number, entries)) for entries in kept]


def _with_crowding_number(entry: StepEntry) -> StepEntry:
    """In "FIX 4 x", the 4 that turned out to be no step number is part of a bad name."""
    crowding = re.match(r" \d\S*", entry.line.plain[entry.end : entry.stop])
    if crowding and not (entry.codes or entry.byte):
        return entry._replace(name=entry.name + crowding[0], is_number=False, end=entry.end + crowding.end())
    return entry


# These functions judge how well a layout explains the lines.


def _is_beyond_doubt(entries: Entries) -> bool:
    """Returns whether a line's fields confirm each other. If all lines pass, no other layout can do better."""
    return bool(entries) and all(
        entry.numeral and entry.confirmations and not entry.unmarked_comment for entry in entries
    )


def _evidence(rule: str, lines: Sequence[Entries], option: str | None) -> tuple[int, int]:
    """Scores a point for each step that cannot be chance, and for each field that confirms it. Lines break ties."""
    read = sum(bool(entries) and entries[0].sound for entries in lines)
    if rule in _NAMES_ALONE:
        return sum(any(not entry.only_digits for entry in entries) for entries in lines), read
    # A number beside a step number could as well be a keycode, or a row of a table.
    sound = [entry for entries in lines for entry in entries if entry.sound and not entry.is_number]
    if not needs_number(rule):
        # Without step numbers, "41 STO 1" is as likely two digits and a step.
        sure = sum(not entry.only_digits and (entry.confirmations > 0 or not entry.name) for entry in sound)
        return sure + sum(entry.confirmations for entry in sound), read
    in_turn = _in_turn(lines)
    told = {entries[0] for entries in lines if len(entries) == 1 and option == "numbered"}
    counted = [entry for entry in sound if entry.plainly_numbered or entry in in_turn or entry in told]
    # Any two digits make a byte, and keycodes too may happen to count up, but not from 1.
    telling = [each for each in counted if each.confirmations or not (each.byte and (each.name or each.only_digits))]
    ordered = len(in_turn.intersection(telling)) if any(entry.number in _FIRST_STEPS for entry in in_turn) else 0
    return len(telling) + ordered + sum(entry.confirmations for entry in counted), len(counted)


def _in_turn(lines: Sequence[Entries]) -> set[StepEntry]:
    """Returns the entries whose numbers count up as step numbers do, down the page or across it."""
    rows = list(filter(None, lines))
    down = (pair for above, below in pairwise(rows) for pair in zip(above, below, strict=False))
    across = pairwise(entry for entries in rows for entry in entries)
    found = {entry for pair in (*down, *across) if pair[1].number == (pair[0].number or 0) + 1 > 1 for entry in pair}
    return found if len(found) > _MOST_BY_CHANCE or any(entry.number in _FIRST_STEPS for entry in found) else set()


def _numbers_are_digits(lines: Sequence[Entries], contents: Contents) -> bool:
    """A few lines such as "1 STO 1" may be numbered steps, or digits and steps. Nobody keys a digit before a label."""
    lines = [entries for entries in lines if entries and entries[0].sound]
    doubtful = 0 < len(lines) <= _MOST_IN_DOUBT and all(
        re.match(r"[1-9]\d? \S", entry.line.plain[entry.start :]) and not (entry.is_label or entry.codes or entry.byte)
        for entries in lines
        for entry in entries
    )
    if not doubtful or not all(run_on.steps_in_cell(entries[0].line, 0) for entries in lines):
        return False
    if not _in_turn([entries[:1] for entries in lines]):
        return True
    if not all(_is_worth_keying(run_on.steps_in_cell(entries[0].line, 0)) for entries in lines):
        return False
    raise contents.error(
        f"{quoted(lines[0][0].line.text)} may begin with a step number or with a digit to key. "
        "Say which with --layout numbered or --layout run-on.",
        lines[0][0].line.number,
    )


def _are_step_numbers(numbered: Sequence[Entries], keyed: Sequence[Entries], contents: Contents) -> bool:
    """Decides on lines that all open with a number and count up, from wherever they start.

    `numbered` has the lines read with step numbers, and `keyed` the same lines read with digits to key.
    """
    rises = _rises(numbered, keyed)
    if not rises:
        return False
    first = next(entries[0] for entries in numbered if entries and entries[0].sound)
    rows = zip(numbered, keyed, strict=True)
    can_be_keyed = all(_is_worth_keying(other) for one, other in rows if one and one[0].sound)
    if rises == {1} and not can_be_keyed:
        return True
    # A rise of two is a step that was lost.
    if rises in ({1}, {1, 2}) or not can_be_keyed:
        message = (
            f"{quoted(first.line.text)} and the lines after it open with numbers that count up. They were read as "
            "digits to key. If that is right, say so with --layout run-on. For step numbers, use --layout "
            f"{'numbered' if rises == {1} else 'file-order'}."
        )
        contents.report(Trouble.TWO_READINGS, first.line.number, message)
    return False


def _are_no_keycodes(numbered: Sequence[Entries], coded: Sequence[Entries]) -> bool:
    """In "51  RCL 1" and "52  RTN" the numbers look like keycodes, but they count up and are not those of the names."""
    confirmed = sum(entries[0].confirmations > 0 for entries in coded if entries)
    return 2 * confirmed <= sum(map(bool, coded)) and _rises(numbered, coded) == {1}


def _rises(numbered: Sequence[Entries], keyed: Sequence[Entries]) -> set[int]:
    """Returns by how much the numbers rise from step to step, if every step has one and they always rise."""
    rows = [one for one, other in zip(numbered, keyed, strict=True) if other or (one and one[0].sound)]
    steps = [entry for entries in rows for entry in entries]
    if not all(rows) or not any(row[0].sound for row in rows) or all(entry.only_digits for entry in steps):
        return set()
    rises = {(after.number or 0) - (before.number or 0) for before, after in pairwise(steps)}
    return rises if min(rises, default=0) > 0 else set()


def _is_worth_keying(entries: Entries) -> bool:
    """Nobody keys a number just before a label, or two numbers in a row. Single digits in a row are one number."""
    if entries and entries[-1].line.plain.startswith(",", entries[-1].end):
        entries += tuple(filter(None, run_on.words_after(entries[-1], entries[-1].unmarked_stop)))
    return len(entries) > 1 and not any(
        one.only_digits and (other.is_label or (other.only_digits and len(one.name + other.name) > 2))
        for one, other in pairwise(entries)
    )
