"""A listing in any layout, read into steps, with all that is wrong with it."""

import re
from collections.abc import Sequence

from hp67.files import printable
from hp67.listings import header, prose
from hp67.listings.contents import Choices, Contents, Step, Trouble, quoted
from hp67.listings.entries import CODES_FIRST, Entry
from hp67.listings.keycodes import BY_CODES, Codes, belong_to
from hp67.listings.layout import Layout, settle
from hp67.listings.lines import Line, TooMuchText, read_lines
from hp67.listings.numbers import NUMBER
from hp67.listings.ordering import first_number, in_step_order
from hp67.listings.rows import Row, comment_text, read_rows, unread_words
from hp67.listings.spellings import MAX_WORDS, lookup, nearest
from hp67.machine.card import SIDE_STEPS
from hp67.machine.display import codes_text, keycodes_text
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.program import STEPS

# Suggestions take time, and nobody reads the hundredth.
_MOST_SUGGESTIONS = 20
_FORMAT_WITH_DIGITS = re.compile(r"(?:FIX|SCI|ENG) ?\d", re.IGNORECASE)
_MODEL_LINE = re.compile(r"\s*HP[- ]?([69]7)", re.IGNORECASE)


def read(text: str, contents: Contents, choices: Choices, among_prose: bool = True) -> None:
    rows, whole = _rows(text, contents)
    layout = settle([row.line for row in rows], choices, contents)
    named_model = next((found[1] for row in rows[:1] if (found := _MODEL_LINE.fullmatch(row.line.text))), None)
    rows = _without_label_lines(rows) if layout.numbered else rows
    read_rows(rows, layout, choices, contents)
    rows = prose.listing_rows(rows, layout, contents) if among_prose else rows
    entries = in_step_order(rows, layout, choices.layout)
    if not whole and sum(not entry.unread for entry in entries) <= STEPS:
        raise contents.error("has far more text than a listing has. Cut it down to the program itself.")
    if layout.order == CODES_FIRST:
        _expect_names(entries)
    model = choices.keycodes or _model(entries, named_model, contents)
    _add_steps(entries, layout, model, choices.layout == "file-order", contents)


def _rows(text: str, contents: Contents) -> tuple[list[Row], bool]:
    """The lines that may be steps or prose, and whether that is all of them."""
    rows: list[Row] = []
    heading: list[str] = []
    opens_page = after_blank = False
    try:
        for line in read_lines(text):
            after_blank |= line.after_blank
            if line.is_comment:
                heading.append(comment_text(line.comment))
            elif prose.is_column_heading(line):
                opens_page = True
            elif prose.is_furniture(line) or header.take_field(line, contents):
                after_blank = True
            else:
                rows.append(Row(line._replace(after_blank=after_blank), heading=heading, opens_page=opens_page))
                heading, opens_page, after_blank = [], False, False
    except TooMuchText:
        return rows, False
    contents.closing = _harmless("\n".join(heading))
    return rows, True


def _without_label_lines(rows: Sequence[Row]) -> list[Row]:
    """RPN-97 puts "*LBL B:" above the numbered step that is the label."""
    kept: list[Row] = []
    heading: list[str] = []
    for row in rows:
        if not _is_label_line(row.line):
            row.heading = heading + row.heading
            kept.append(row)
        heading = row.heading if kept[-1:] != [row] else []
    return kept


def _is_label_line(line: Line) -> bool:
    label = lookup(line.text[:-1]) if line.text.endswith(":") and len(line.text) < 80 else None
    return label is not None and label.family == "LBL"


def _expect_names(entries: Sequence[Entry]) -> None:
    """Where most keycodes have a name after them, other words in that place are a bad name and not a comment."""
    if 2 * sum(bool(entry.meanings) for entry in entries) > len(entries):
        for entry in entries:
            if not entry.meanings and not entry.unread and entry.line.between(entry.end, entry.end + 1):
                entry.unread = unread_words(entry.line, entry.end)


def _model(entries: Sequence[Entry], named: str | None, contents: Contents) -> str:
    """Whose keycodes the file has."""
    coded = [entry for entry in entries if entry.codes]
    votes = {model: sum(_suits(entry, model) for entry in coded) for model in BY_CODES}
    if votes["67"] != votes["97"]:
        return max(votes, key=votes.__getitem__)
    if named:
        return named
    for entry in coded:
        on_67, on_97 = (BY_CODES[model].get(entry.codes[0]) for model in ("67", "97"))
        if not (entry.meanings or entry.byte) and len(entry.codes) == 1 and on_67 and on_97 and on_67 != on_97:
            raise contents.error(
                f"the keycodes {codes_text(entry.codes[0])} are {on_67.mnemonic} on the HP-67 and {on_97.mnemonic} on "
                "the HP-97, and nothing in the file tells which. Say with --keycodes 67 or --keycodes 97.",
                entry.line.number,
            )
    return "97"


def _suits(entry: Entry, model: str) -> float:
    """A vote for a model: whole where name and keycodes agree, and less where the keycodes merely exist."""
    stated = (*entry.meanings, *([entry.byte] if entry.byte else []))
    if any(each.keycodes(model) in entry.codes for each in stated):
        return 1
    if model == "97" and any(code < 0 for codes in entry.codes for code in codes):
        return 1
    return 0.5 * any(codes in BY_CODES[model] and BY_CODES[model][codes].keyable for codes in entry.codes)


def _add_steps(entries: Sequence[Entry], layout: Layout, model: str, renumber: bool, contents: Contents) -> None:
    # hp67emu leaves out steps that are R/S.
    sparse = "byte" in layout.order and not renumber and not any(entry.codes for entry in entries)
    number = first_number(entries) or 1
    if renumber or (number != SIDE_STEPS + 1 and (sparse or (entries[:1] and entries[0].number is None))):
        number = 1
    for entry in entries:
        stated = number if entry.number is None or renumber else entry.number
        if sparse:
            contents.steps += [Step(INSTRUCTIONS[0], contents.source, filler) for filler in range(number, stated)]
        if stated < number or (stated > number and not sparse):
            contents.report(Trouble.NUMBERING, entry.line.number, numbering_fault(stated, number))
        instruction = _instruction(entry, model, contents)
        if entry.start == 1 and _FORMAT_WITH_DIGITS.fullmatch(entry.line.text.strip()):
            message = f"{quoted(entry.line.text)} keys a {entry.name}. To set the digits, write DSP {entry.name}."
            contents.report(Trouble.PASSED_OVER, entry.line.number, message)
        notes = _harmless(entry.comment), _harmless(entry.heading)
        contents.steps.append(Step(instruction, contents.source, stated, entry.line.number, *notes))
        number = max(stated, number * sparse) + 1


def numbering_fault(stated: int, expected: int) -> str:
    if stated > expected:
        missing = f"step {expected:03d} is" if stated == expected + 1 else f"steps {expected:03d}-{stated - 1:03d} are"
        what = f"a gap in the step numbers: {missing} missing before {stated:03d}"
    else:
        what = f"step {stated:03d} is repeated or out of turn: {expected:03d} should come here"
    return f"{what}. Mend the listing, or take the steps as they stand with --layout file-order."


def _instruction(entry: Entry, model: str, contents: Contents) -> Instruction | None:
    """What an entry stands for. A byte counts for more than a name, and a name for more than keycodes."""
    line = entry.line.number
    if entry.unread:
        _unknown(entry.unread, line, contents)
        return None
    confirmed = [each for each in entry.meanings if each == entry.byte or _agrees(entry.codes, each, model)]
    # Each step of a number such as 35 has the whole number for its name.
    named = (confirmed or entry.meanings)[0] if confirmed or NUMBER.fullmatch(entry.name) else lookup(entry.name)
    if entry.byte and named != entry.byte and not confirmed:
        if named:
            _disagree(entry, f"the byte {entry.byte.byte:02X}, which is {entry.byte.mnemonic}", "byte", contents)
        elif entry.comment and not entry.codes:
            message = f"{quoted(entry.comment)} is no known name. The byte is {entry.byte.mnemonic}, and was used."
            contents.report(Trouble.PASSED_OVER, line, message)
        named = entry.byte
    elif entry.byte and named != entry.byte:
        _disagree(entry, f"the byte {entry.byte.byte:02X}, which is {entry.byte.mnemonic}", "name", contents)
    if entry.name and not named:
        _unknown(entry.name, line, contents)
        return None
    named = named or next((BY_CODES[model][codes] for codes in entry.codes if codes in BY_CODES[model]), None)
    if not named:
        message = f"{codes_text(entry.codes[0])} are the keycodes of no HP-{model} instruction. Correct them."
        contents.report(Trouble.UNREADABLE, line, message)
    elif entry.codes and not _agrees(entry.codes, named, model):
        wrong = next((codes for codes in entry.codes if not belong_to(codes, named)), entry.codes[0])
        meant = BY_CODES[model].get(wrong)
        what = f"which are {meant.mnemonic}" if meant else "which are no instruction"
        right = f"{named.mnemonic} is {keycodes_text(named, model)}"
        used = "name" if named in entry.meanings else "byte" if entry.byte else "first"
        _disagree(entry, f"the keycodes '{codes_text(wrong)}', {what} on the HP-{model} ({right})", used, contents)
    return named


def _agrees(codes: Sequence[Codes], instruction: Instruction, model: str) -> bool:
    return instruction.keycodes(model) in codes and all(belong_to(each, instruction) for each in codes)


def _disagree(entry: Entry, other: str, used: str, contents: Contents) -> None:
    stated = quoted(entry.name or entry.line.between(entry.body, entry.body + 1))
    contents.report(Trouble.DISAGREEMENT, entry.line.number, f"{stated} disagrees with {other}. The {used} was used.")


def _unknown(words: str, line: int, contents: Contents) -> None:
    if re.fullmatch(r"\d+,\d+", words):
        cure = "Write a number with a decimal point."
    elif len(words.split()) > MAX_WORDS - 1:
        cure = "Put # before a comment."
    elif _FORMAT_WITH_DIGITS.fullmatch(words):
        cure = f"The digits are a step of their own: write {words[:3]} and DSP {words[-1]}."
    elif sum(finding.kind is Trouble.UNREADABLE for finding in contents.findings) < _MOST_SUGGESTIONS:
        cure = f"Did you mean '{nearest(words)}'? Put # before a comment."
    else:
        cure = ""
    contents.report(Trouble.UNREADABLE, line, f"{quoted(words)} is not an instruction. {cure}".rstrip())


def _harmless(text: str) -> str:
    return "\n".join(map(printable, text.split("\n"))) if text else ""
