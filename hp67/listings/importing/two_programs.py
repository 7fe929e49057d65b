"""Two programs under two headings would be joined into one, in which the second has labels that cannot be reached."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from hp67.listings.contents import Contents, LineRole, Trouble, Weight, quoted

# A comment is taken for a heading only if it opens with one of these words.
_HEADING_COMMENT = re.compile(r"\W*(?:card|program|version|part)\b", re.IGNORECASE)
_SAME_CARD = re.compile(r"\W*(?:side|page)\b", re.IGNORECASE)


def report_labels_under_two_headings(contents: Contents) -> None:
    """Looks at a listing whose steps have no numbers to show that it is one program."""
    sections = _sections(contents)
    earlier: dict[str, int] = {}
    for heading, labels in sections.items():
        # HP's own programs use a digit's label again and again, but seldom a key's.
        again = [
            label for label in labels if label in earlier and (label.isalpha() or _both_open(label, sections, heading))
        ]
        if again:
            _report(heading, earlier[again[0]], again, labels, contents)
            return
        earlier = dict.fromkeys(labels, heading) | earlier
    _report_opening_label_again(contents)


def _report_opening_label_again(contents: Contents) -> None:
    """Warns if a program's first step is a key's label, and it comes again under a comment, a rule or the like."""
    first = next((step.instruction for step in contents.steps), None)
    lines = contents.text.split("\n")
    if not (first and first.family == "LBL" and first.operand.isalpha()):
        return
    for above, step in pairwise(contents.steps):
        if step.instruction == first and above.line and step.line:
            between = [line for line in range(above.line + 1, step.line) if "".join(lines[line - 1 : line]).strip()]
            if between:
                message = _message(first.operand, lines[between[-1] - 1])
                contents.report(Trouble.TWO_PROGRAMS, step.line, message, Weight.WARNING)
                return


def _sections(contents: Contents) -> dict[int, list[str]]:
    """Returns the labels under each heading, by the heading's line. Line 0 stands for no heading."""
    headings = [
        0,
        *sorted(line for line, text in contents.notes.items() if _is_heading(text, contents.roles.get(line))),
    ]
    sections = defaultdict(list)
    for step in contents.steps:
        if step.line and step.instruction and step.instruction.family == "LBL":
            sections[headings[bisect(headings, step.line) - 1]].append(step.instruction.operand)
    return sections


def _is_heading(text: str, role: LineRole | None) -> bool:
    return role is LineRole.LEFT_OUT or bool(role is LineRole.COMMENT and _HEADING_COMMENT.match(text))


def _both_open(label: str, sections: dict[int, list[str]], heading: int) -> bool:
    return sections[heading][0] == label == next(iter(sections.values()))[0]


def _report(heading: int, first: int, again: Sequence[str], labels: Sequence[str], contents: Contents) -> None:
    text = contents.notes[heading]
    names_a_program = _HEADING_COMMENT.match(text) and not _SAME_CARD.match(text)
    surely_two = names_a_program or (first and labels[0] in again and not _SAME_CARD.match(text))
    contents.report(Trouble.TWO_PROGRAMS, heading, _message(again[0], text), None if surely_two else Weight.WARNING)


def _message(label: str, heading: str) -> str:
    return (
        f"LBL {label} comes again under {quoted(heading)}, so the file seems to hold two different programs. "
        "Give each a file of its own, or take them as one with --layout file-order."
    )
