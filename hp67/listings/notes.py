"""A listing's comment lines and prose are kept with the step below them."""

from bisect import bisect_left
from collections import defaultdict

from hp67.files import printable
from hp67.listings.contents import Contents, LineRole

# This marked line makes a listing a state file.
STATE_OPENING = "hp67 state"


def place_notes(contents: Contents) -> None:
    """Makes the notes the steps' headings. Those below the last step close the listing."""
    if any(mark.name.lower() == STATE_OPENING for mark in contents.state_lines):
        for mark in contents.state_lines:
            del contents.notes[mark.line]
            contents.roles[mark.line] = LineRole.STATE
    first_on: dict[int, int] = {}
    for index, step in enumerate(contents.steps):
        if step.line:
            first_on.setdefault(step.line, index)
    lines = sorted(first_on)
    above: dict[int, list[str]] = defaultdict(list)
    for line, note in sorted(contents.notes.items()):
        above[bisect_left(lines, line)].append(printable(note))
    closing = "\n".join(above.pop(len(lines), ()))
    for place, notes in above.items():
        index = first_on[lines[place]]
        contents.steps[index] = contents.steps[index]._replace(heading="\n".join(notes))
    if contents.steps:
        contents.closing = closing
    else:
        contents.instructions = closing
