"""The grid has rows to spare at a column's ends, so this module tells steps from headings and boxes there."""

from collections.abc import Sequence

from hp67.scans.fragments import FORM_ROWS, Fragment
from hp67.scans.images.grid import COLUMN_HEADING, GridCell

ReadCell = tuple[GridCell, Fragment]

# In slips: a row is a step if it costs less than the first. Beyond where the column seems to end, a short name must
# cost less than the second, because the engine can make one out of the corners of boxes.
_PLAIN, _PLAIN_OUTSIDE = 1.0, 0.5
_STEP_NUMBER_DIGITS = 3


def without_ends(rows: Sequence[ReadCell], has_codes: bool) -> Sequence[ReadCell]:
    """Returns the rows from the first step to the last."""
    steps = [at for at, row in enumerate(rows) if _may_be_a_step(*row, has_codes)]
    sure = [at for at in steps if not rows[at][0].is_outside or _has_long_name(rows[at][1])]
    if not sure:
        return []
    first, last = sure[0], sure[-1]
    # A short name outside the column counts only next to a step, and not beside a full column of HP's form.
    while last + 1 in steps and last - first + 1 != FORM_ROWS:
        last += 1
    while first - 1 in steps and last - first + 1 != FORM_ROWS:
        first -= 1
    if last - first + 1 == FORM_ROWS - 1:
        # A column that is one row short of the form's has most likely lost that row to a rule or a heading.
        if last + 1 < len(rows) and _has_a_legible_field(rows[last + 1][1]):
            last += 1
        elif first > 0 and _has_a_legible_field(rows[first - 1][1]):
            first -= 1
    return rows[first : last + 1]


def _may_be_a_step(cell: GridCell, fragment: Fragment, has_codes: bool) -> bool:
    text = fragment.name + fragment.codes
    if not text or COLUMN_HEADING.search(text.replace(" ", "")):
        return False
    number = cell.number.text if cell.number else ""
    is_numbered = len(number) >= _STEP_NUMBER_DIGITS or number.endswith(".")
    best = fragment.readings[0] if fragment.readings else None
    if cell.is_outside:
        if not best or not (best.confirmed if has_codes else is_numbered and best.by_name):
            return False
        return best.cost < _PLAIN_OUTSIDE or best.has_long_name
    if has_codes and not any(map(str.isalnum, text)):
        return False
    if is_numbered or not best:
        return is_numbered
    return any(map(str.isalnum, text)) and (best.cost < _PLAIN or _has_a_legible_field(fragment))


def _has_long_name(fragment: Fragment) -> bool:
    return bool(fragment.readings and fragment.readings[0].by_name and fragment.readings[0].has_long_name)


def _has_a_legible_field(fragment: Fragment) -> bool:
    has_codes = bool(fragment.readings and fragment.readings[0].by_codes) and sum(map(str.isdigit, fragment.codes)) > 1
    return has_codes or _has_long_name(fragment)
