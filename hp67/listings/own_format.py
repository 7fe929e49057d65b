"""A listing in our own format becomes a card, with no guess.

Some texts fit the grammar and still leave a question, such as whether a step's name or its keycodes are right.
Those are left to the importer, which says what it made of them.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from hp67.files import printable
from hp67.listings.contents import Contents, LineRole, StateLine, Step
from hp67.listings.header import apply_field
from hp67.listings.notes import place_notes
from hp67.listings.parsed_lines import HeaderLine, NoteLine, ParsedLine, StepLine
from hp67.listings.run_together import report_numbers_that_run_together
from hp67.listings.spellings import (
    is_borrowed,
    is_foreign_to,
    is_of_a_relative,
    lookup,
    meanings,
    name_length,
    number_steps,
    with_its_shift,
)
from hp67.machine.instructions import Instruction
from hp67.machine.keyboard import MODELS
from hp67.machine.program import STEPS

# These are far more than a card needs. The importer has its own ways to cut such a text short.
_MOST_LINES, _MOST_STEPS = 20_000, 4 * STEPS
# A title that reads as steps has at most this many lines.
_LONGEST_TITLE = 2
_YEAR = re.compile(r"(?:19|20)\d\d")
_DIGITS_OR_SIGN = re.compile(r"[-+*/.\d]+")


def read(text: str, contents: Contents, keycodes: str | None = None) -> bool:
    """Reads a listing in our own format. For any other text it returns False, and leaves `contents` as it was."""
    # Lark is imported here, so that a card file or a bare calculator does not wait for it.
    from hp67.listings.parser import parse_listing

    parsed = parse_listing(text) if text.count("\n") < _MOST_LINES else None
    if parsed is None:
        return False
    lines = [line for line in parsed if isinstance(line, StepLine)]
    if len(lines) > _MOST_STEPS:
        return False
    model = keycodes or _notation(lines, parsed)
    steps = _steps(lines, model, contents.source)
    text_lines = text.split("\n")
    if steps is None or (lines and (_leaves_a_question(lines, text_lines) or _has_second_title(lines, parsed))):
        return False
    for line in parsed:
        if isinstance(line, HeaderLine):
            apply_field(line, contents)
        elif isinstance(line, NoteLine):
            contents.notes[line.line], contents.roles[line.line] = line.text, LineRole.COMMENT
        elif isinstance(line, StateLine):
            contents.notes[line.line], contents.roles[line.line] = (
                text_lines[line.line - 1].strip()[1:],
                LineRole.COMMENT,
            )
            contents.state_lines.append(line)
    contents.steps, contents.model, contents.layout = steps, model, _layout(lines)
    place_notes(contents)
    report_numbers_that_run_together([(line.name, line.line) for line in lines], contents)
    return True


def _notation(lines: Sequence[StepLine], parsed: Sequence[ParsedLine]) -> str | None:
    """Returns the model whose keycodes or keys the steps have, if that shows."""
    fitting = [model for model in MODELS if all(_confirmed(line, model) for line in lines if line.codes)]
    stated = [line.value for line in parsed if isinstance(line, HeaderLine) and line.key == "model"]
    if len(fitting) == 1:
        return fitting[0]
    if stated and isinstance(stated[-1], str) and stated[-1] in MODELS:
        return stated[-1]
    return "67" if any(line.name.startswith(("g ", "h ")) for line in lines) else None


def _confirmed(line: StepLine, model: str) -> Instruction | None:
    return next((each for each in meanings(line.name) if each.keycodes(model) == line.codes), None)


def _steps(lines: Sequence[StepLine], model: str | None, source: str) -> list[Step] | None:
    """Returns None unless every line's number, name and keycodes agree."""
    steps: list[Step] = []
    first = (lines[0].number or 1) if lines else 1
    for line in lines:
        instructions = _instructions(line, model)
        if not instructions or line.number not in (None, first + len(steps)):
            return None
        steps += [Step(each, source, number, line.line) for number, each in enumerate(instructions, first + len(steps))]
        steps[-1] = steps[-1]._replace(comment=printable(line.comment))
    return steps


def _instructions(line: StepLine, model: str | None) -> list[Instruction]:
    if line.codes:
        found = _confirmed(line, model or "97")
        return [found] if found else []
    if found := lookup(line.name, model):
        words = line.name.split()
        # Without a step number, "10 x" is one step or two.
        one_step = line.number is not None or name_length(words) == len(words)
        doubtful_keys = with_its_shift(line.name, model) or (model and is_foreign_to(line.name, model))
        return [found] if one_step and not (doubtful_keys or is_of_a_relative(line.name)) else []
    # "007" is a step number that has lost its step.
    return number_steps(line.name) if line.number is None and not re.fullmatch(r"0\d\d+\.?", line.name) else []


def _layout(lines: Sequence[StepLine]) -> str:
    """Returns the name that the importer has for the same layout."""
    if not lines:
        return "header"
    coded = any(line.codes for line in lines)
    if all(line.number for line in lines):
        return "tape" if coded else "numbered"
    return "form" if coded else "names"


def _leaves_a_question(lines: Sequence[StepLine], text: Sequence[str]) -> bool:
    if all(line.number and line.codes for line in lines):
        # A whole listing may have been pasted as one line.
        return len(lines) == 1 and "002" in lines[0].comment
    paragraphs = _paragraphs(lines, text)
    return (
        (len(lines) == 1 and bool(lines[0].comment))
        or any(map(_may_be_no_product, lines))
        or _numbers_are_unclear(lines, text)
        or _has_stray_paragraph(paragraphs)
        or _may_be_given_twice(paragraphs)
    )


def _has_second_title(lines: Sequence[StepLine], parsed: Sequence[ParsedLine]) -> bool:
    """Two files may have been joined, and only step numbers would show that they are one program."""
    titles = [line.line for line in parsed if isinstance(line, HeaderLine) and line.key == "title"]
    return len(titles) > 1 and any(not line.number and line.line > titles[-1] > lines[0].line for line in lines)


def _paragraphs(lines: Sequence[StepLine], text: Sequence[str]) -> list[list[StepLine]]:
    paragraphs = [[lines[0]]]
    for above, below in pairwise(lines):
        if not all(map(str.strip, text[above.line : below.line])):
            paragraphs.append([])
        paragraphs[-1].append(below)
    return paragraphs


def _may_be_no_product(line: StepLine) -> bool:
    """A raised point may be a decimal point. Typewriters had # for ≠, so "x # 0?" may be a test."""
    return line.name == "·" or (line.name in ("x", "X") and bool(re.match(r"[0yY]\??(?:$|\s\s|\t)", line.comment)))


def _numbers_are_unclear(lines: Sequence[StepLine], text: Sequence[str]) -> bool:
    """Returns whether digits to key, step numbers and keycodes could be taken for one another."""
    if all(number_steps(line.name) and not line.codes for line in lines):
        return True
    numbers = [line.number for line in lines if line.number]
    if numbers and min(numbers) >= 100 and not any(line.codes for line in lines):
        return True
    # Where most steps have numbers, nothing shows that a last line without one is a step.
    if 2 * len(numbers) > len(lines) and not (lines[-1].number or lines[-1].codes):
        return True
    # Among names alone, "SIN 41" may key 41.
    crowded = (
        line
        for line in lines
        if len(line.codes) == 1 and not line.number and f"{line.name}  " not in text[line.line - 1]
    )
    return not all(line.codes for line in lines) and any(crowded)


def _has_stray_paragraph(paragraphs: Sequence[Sequence[StepLine]]) -> bool:
    """Returns whether blank lines set off what may be a title such as "Mean", a year, a page number or a result."""
    if len(paragraphs) == 1:
        return False
    bare = [[line.name for line in lines if not (line.number or line.codes)] for lines in paragraphs]
    for lines, names in ((paragraphs[0], bare[0]), (paragraphs[-1], bare[-1])):
        if len(names) == len(lines) and all(map(_DIGITS_OR_SIGN.fullmatch, names)) and any(map(_YEAR.fullmatch, names)):
            return True
    like_a_title = any(name.istitle() or is_borrowed(name) for name in bare[0])
    if len(paragraphs[0]) <= _LONGEST_TITLE and not any(map(_is_label, paragraphs[0])) and like_a_title:
        return True
    alone = [name for lines, names in zip(paragraphs, bare, strict=True) if len(lines) == 1 for name in names]
    # Where a blank line follows every step, one sets nothing off.
    return 2 * len(alone) <= sum(map(len, paragraphs)) and any(map(_DIGITS_OR_SIGN.fullmatch, alone))


def _may_be_given_twice(paragraphs: Sequence[Sequence[StepLine]]) -> bool:
    """Returns whether the first label opens a later paragraph, with the same steps again or in another layout."""
    lines = [line for paragraph in paragraphs for line in paragraph]
    names = [lookup(line.name) for line in lines]
    index = 0
    for above, (again, *_) in pairwise(paragraphs):
        index += len(above)
        if _is_label(again) and names[index] == names[0] and not again.number:
            changes_layout = above[-1].number or bool(above[-1].codes) != bool(again.codes)
            if changes_layout or names[:index] == names[index : 2 * index]:
                return True
    return False


def _is_label(line: StepLine) -> bool:
    return any(each.family == "LBL" for each in meanings(line.name))
