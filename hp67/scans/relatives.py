"""This module tells whether a page's listing is for one of the HP-67's relatives, such as the HP-65 or the HP-25.

The signs are those that the listing reader knows. There one is enough, but a scan's noise makes a few by chance.
"""

import re
from collections.abc import Iterable, Sequence

from hp67.listings.importing.other_calculators import OtherCalculator, sign_of_other_calculator
from hp67.machine.display import keycodes_text
from hp67.scans.fragments import Fragment, Page
from hp67.scans.lookalikes import readings

# It takes this many signs on a page with a listing, or this many on a page where none was found.
_LEAST_IN_A_LISTING, _LEAST_ELSEWHERE = 2, 3
# It also takes a sign on this share of the rows. Made-up pages of the HP-67's own had them on far fewer.
_LEAST_SHARE = 0.08
# A step is sound if its name and keycodes agree at less than this cost in slips.
_SOUND = 0.5
_BEFORE_STEP_NUMBER = re.compile(r"\s(?=\d{3}\W?\s)")
# The HP-65 has the same keycodes as the HP-67 for STO and RCL, so those steps show nothing.
_SHARED_KEYS = ("33", "34")


def relative_shown_by(lines: Iterable[str], page: Page | None) -> OtherCalculator | None:
    """Returns the surest sign of a relative, if there are enough. `page` is what the lines were read as."""
    rows = [row for column in page.columns for row in column] if page else []
    if not rows:
        # A program's instructions name keys too, but without step numbers or keycodes.
        lines = (line for line in lines if re.search(r"\b\d\d", line))
    by_lines = _signs(part for line in lines for part in _BEFORE_STEP_NUMBER.split(line))
    signs = max(by_lines, _signs(f"{row.name}  {row.codes}" for row in rows), key=len)
    least = max(_LEAST_IN_A_LISTING, _LEAST_SHARE * len(rows)) if rows else _LEAST_ELSEWHERE
    if len(signs) < least or (page and len(signs) <= _count_ours(rows, page.model)):
        return None
    return min(signs, key=lambda sign: sign.rank)


def _signs(texts: Iterable[str]) -> list[OtherCalculator]:
    return [sign for text in texts if (sign := sign_of_other_calculator(text))]


def _count_ours(rows: Sequence[Fragment], model: str) -> int:
    """Counts the sound steps of several keys. The relatives share few of those with the HP-67."""
    found = (readings(row.name, row.codes, model) if row.readings is None else row.readings for row in rows)
    sound = (each[0].instruction for each in found if each and each[0].confirmed and each[0].cost < _SOUND)
    keys = (re.findall(r"\d\d", keycodes_text(each, model)) for each in sound)
    return sum(len(each) > 1 and each[0] not in _SHARED_KEYS for each in keys)
