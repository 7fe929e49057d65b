"""This module decides which fragments of a page are steps, and numbers them. A scan splits, loses and invents rows.

Every way of numbering a page gets a score, and the best is taken. The scores are in one unit, and only their sizes
beside one another matter. They were set on the text of a scanned paper and on made-up pages.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, product, zip_longest
from typing import NamedTuple

from hp67.machine.program import STEPS
from hp67.scans.fragments import FORM_ROWS, Column, Fragment, Page
from hp67.scans.lookalikes import Reading, as_digits, readings

# What is gained by taking a fragment for a step, by what it shows.
_BOTH_FIELDS_AGREE, _ONE_FIELD_IS_PLAIN, _FIELDS_DISAGREE = 9.0, 3.5, 2.0
_ONLY_A_SHORT_NAME, _ILLEGIBLE, _EMPTY = -0.5, -2.0, -3.0
# A name counts as plain below this cost in slips.
_PLAIN_NAME = 4.5
# In a picture, the spacing has shown a fragment to be a row, while a text's line may be anything.
# An empty row of a form is as likely to be a faded step as a gap between two pieces of tape.
_ROW_WITH_PRINT, _EMPTY_ROW_OF_FORM = 2.0, 0.0
# Where only the count of a form's rows gives their numbers, a row too many is at one end, and never between two others.
_INNER_ROW_OF_FORM = 12.0
# At the end of such a column, a reading above this cost in slips may have been made out of noise.
_PLAIN_END = 1.0

# What is gained where the step number beside a fragment fits as it was read, or with a look-alike digit.
_NUMBER_FITS, _NUMBER_NEARLY_FITS = 3.0, 2.5
# What is taken off that where tape has drifted 0, 1 or 2 rows from a form's printed number.
# A column's six numbers together then weigh less than one lost step, so that drift never inserts one.
_DRIFTED = (0.0, 0.3, 0.6)
# What is gained where a text's column ends as a column of HP's form does, and where a picture's begins as one does.
# The second is lost again where a weak row under a picture's full column would take a number of the next.
_FORM_COLUMN_FULL, _FORM_COLUMN_BEGINS = 10.0, 5.0

# What it costs to suppose that a step was lost, or that a page, a column or a step is out of turn.
_LOST_WITHOUT_TRACE = 4.0
_PAGE_OUT_OF_TURN, _COLUMN_OUT_OF_TURN, _STEP_OUT_OF_TURN = 5.0, 12.0, 20.0
# A rival numbering this close to the best makes a step's number uncertain.
_CLOSE = 1.0
# The most steps that may be lost in a row, and by which a form's column may miss its height.
_MOST_LOST = 6
# A numbering that has fallen this far behind never wins.
_HOPELESS = 2 * _MOST_LOST * _LOST_WITHOUT_TRACE
# A column is tried at this many first steps, those that most of its numbers point to.
_MOST_FIRSTS = 3
_NUMBER_DIGITS = 3


class NumberedRow(NamedTuple):
    number: int
    # It is empty where the step left no trace.
    fragment: Fragment
    readings: list[Reading]
    # Whether another number would suit it about as well.
    is_number_uncertain: bool = False


class _Candidate(NamedTuple):
    """A fragment that may be a step."""

    fragment: Fragment
    readings: list[Reading]
    # At the top of a column: the step numbers at which the column may begin, and the cost if that is out of turn.
    opens_at: Mapping[int, float] = {}
    is_top: bool = False
    is_bottom: bool = False
    # Whether its column already has as many rows above it as one of HP's form has.
    overhangs: bool = False
    # Whether it ends a column of HP's form in a text.
    ends_form_column: bool = False

    @property
    def worth(self) -> float:
        """What is gained by taking it for a step rather than for noise."""
        has_text = bool(self.fragment.name or self.fragment.codes)
        least = _ROW_WITH_PRINT if self.fragment.place and has_text else _EMPTY
        if self.fragment.may_drift:
            least = max(least, _EMPTY_ROW_OF_FORM)
        if not self.readings:
            return max(least, _ILLEGIBLE if has_text else _EMPTY)
        best = self.readings[0]
        if self.fragment.may_drift and (best.by_name or best.by_codes):
            if not (self.is_top or self.is_bottom or self.overhangs):
                return _INNER_ROW_OF_FORM
            if best.cost > _PLAIN_END:
                return _ONE_FIELD_IS_PLAIN
        if best.confirmed:
            return _BOTH_FIELDS_AGREE
        if best.by_codes:
            return _FIELDS_DISAGREE if any(each.by_name for each in self.readings) else _ONE_FIELD_IS_PLAIN
        return max(least, _ONE_FIELD_IS_PLAIN if best.has_long_name and best.cost < _PLAIN_NAME else _ONLY_A_SHORT_NAME)

    @property
    def number(self) -> int | None:
        return next(iter(_numbers(self.fragment.number)), None)

    def fit(self, place: int) -> float:
        """Returns what is gained, beyond its worth, by giving it that step number."""
        numbers = _numbers(self.fragment.number)
        if not self.fragment.may_drift:
            return numbers.get(place, 0)
        near = (fit - _DRIFTED[abs(at - place)] for at, fit in numbers.items() if abs(at - place) < len(_DRIFTED))
        fit = max(near, default=0)
        if self.is_top and place % FORM_ROWS == 1 and place > 1:
            return fit + _FORM_COLUMN_BEGINS
        if self.overhangs and 0 < place % FORM_ROWS <= _MOST_LOST and self.worth < _BOTH_FIELDS_AGREE:
            return fit - _FORM_COLUMN_BEGINS
        return fit


class _Choice(NamedTuple):
    """One way of treating a candidate."""

    # The step that would come next, and the candidate's own number if it is a step.
    then: int
    place: int | None
    gain: float
    # Whether the steps between the last candidate and this one are elsewhere, rather than lost.
    jumps: bool = False


def align(page: Page, expected: int) -> tuple[list[NumberedRow], list[Fragment]]:
    """Returns the page's steps, and the fragments that looked like steps but have no place.

    `expected` is the number that would follow the page before.
    """
    columns = _across([list(_rejoined(column, page.model)) for column in page.columns if column])
    heights = [sum(each.worth > 0 for each in column) for column in columns]
    is_form = len(columns) == 2 and all(abs(height - FORM_ROWS) <= _MOST_LOST for height in heights)
    for column in columns:
        # Only a text loses rows without a trace.
        column[-1] = column[-1]._replace(is_bottom=True, ends_form_column=is_form and not column[-1].fragment.place)
        column[FORM_ROWS:] = [each._replace(overhangs=True) for each in column[FORM_ROWS:]]
        opens_at = dict.fromkeys(_firsts(column), _COLUMN_OUT_OF_TURN)
        column[0] = column[0]._replace(opens_at=opens_at, is_top=True)
    candidates = [each for column in columns for each in column]
    firsts = [1, *candidates[0].opens_at, *_firsts(candidates)]
    candidates[0] = candidates[0]._replace(opens_at=dict.fromkeys(firsts, _PAGE_OUT_OF_TURN))
    return _Alignment(candidates, expected).result()


@lru_cache(maxsize=1024)
def _numbers(text: str) -> dict[int, float]:
    """Returns the step numbers that a text may be, the plainest first, and what each gains."""
    digits = as_digits(text).strip("-.:)")
    # A rule before the number is read as a further digit.
    if not (digits.isascii() and digits.isdigit() and len(digits) <= _NUMBER_DIGITS + 1):
        return {}
    # A slashed zero looks like 6, 8 or 9.
    forms = map("".join, product(*(f"{digit}0" if digit in "689" else digit for digit in digits[-_NUMBER_DIGITS:])))
    return {
        int(form): _NUMBER_FITS if form == digits else _NUMBER_NEARLY_FITS
        for form in forms
        if 0 < int(form) <= 2 * STEPS
    }


def _firsts(candidates: Sequence[_Candidate]) -> list[int]:
    """Returns the step numbers at which these candidates may begin, judged by the numbers beside them."""
    likely = [each for each in candidates if each.worth > 0]
    votes = Counter(each.number - index for index, each in enumerate(likely) if each.number)
    firsts = [first for first, count in votes.most_common(_MOST_FIRSTS) if first > 0 and count > 1]
    if candidates[0].fragment.may_drift:
        tops = range(1, STEPS, FORM_ROWS)
        firsts += [top for top in tops if sum(votes[top + drift] for drift in (-1, 0, 1)) > 1]
    return firsts


def _across(columns: list[list[_Candidate]]) -> list[list[_Candidate]]:
    """Makes the columns into one, if the step numbers run along the rows."""
    numbers = [[each.number or 0 for each in column] for column in columns]
    strides = Counter(b - a for column in numbers for a, b in pairwise(column) if a and b)
    if len(columns) < 2 or strides[len(columns)] <= 2 * strides[1] + 1:
        return columns
    steps = [[each for each in column if each.worth > 0] for column in columns]
    return [[each for row in zip_longest(*steps) for each in row if each]]


def _rejoined(column: Column, model: str) -> Iterator[_Candidate]:
    """In a text, a row that was scanned askew comes as two: one with the name, and one with the keycodes."""
    candidates = [
        _Candidate(each, readings(each.name, each.codes, model) if each.readings is None else list(each.readings))
        for each in column
    ]
    index = 0
    while index < len(candidates):
        joined = _joined(candidates[index : index + 2], model)
        yield joined or candidates[index]
        index += 2 if joined else 1


def _joined(halves: Sequence[_Candidate], model: str) -> _Candidate | None:
    if len(halves) < 2 or halves[0].fragment.place or any(each.worth == _BOTH_FIELDS_AGREE for each in halves):
        return None
    upper, lower = (each.fragment for each in halves)
    for name, codes in ((upper, lower), (lower, upper)):
        found = readings(name.name, codes.codes, model)
        if found and found[0].confirmed and not name.codes:
            return _Candidate(Fragment(upper.line, upper.number or lower.number, name.name, codes.codes), found)
    return None


class _Alignment:
    """The best scores before and after each candidate, for each step that may come next."""

    def __init__(self, candidates: Sequence[_Candidate], first: int) -> None:
        self.candidates, self.first = candidates, first
        self.before: list[dict[int, float]] = [{first: 0.0}]
        for candidate in candidates:
            reached: dict[int, float] = {}
            for step, score in self.before[-1].items():
                for then, _, gain, _ in _choices(candidate, step):
                    reached[then] = max(reached.get(then, -math.inf), score + gain)
            floor = max(reached.values()) - _HOPELESS
            self.before.append({step: score for step, score in reached.items() if score > floor})
        self.score = max(self.before[-1].values())

    def result(self) -> tuple[list[NumberedRow], list[Fragment]]:
        steps: list[NumberedRow] = []
        left_out: list[Fragment] = []
        step = self.first
        for candidate, (ahead, scores) in zip(self.candidates, reversed(list(self._backwards())), strict=True):
            fragment = candidate.fragment
            choice = max(_choices(candidate, step), key=lambda each: each.gain + ahead.get(each.then, -math.inf))
            is_uncertain = any(at != choice.place and score >= self.score - _CLOSE for at, score in scores.items())
            for number in range((choice.place or choice.then) if choice.jumps else step, choice.then):
                if number == choice.place:
                    steps.append(NumberedRow(number, fragment, candidate.readings, is_uncertain))
                else:
                    steps.append(NumberedRow(number, Fragment(fragment.line, place=fragment.place), []))
            if choice.place is None and candidate.worth > 0:
                left_out.append(fragment)
            step = choice.then
        return steps, left_out

    def _backwards(self) -> Iterator[tuple[dict[int, float], dict[int | None, float]]]:
        """Yields two tables for each candidate, from the last.

        The first has the most that can still be gained after it, for each step that may come next. The second has the
        best score of the whole page with the candidate at each number, or left out.
        """
        ahead = dict.fromkeys(self.before[-1], 0.0)
        for candidate, starts in zip(reversed(self.candidates), reversed(self.before[:-1]), strict=True):
            here = dict.fromkeys(starts, -math.inf)
            scores: dict[int | None, float] = {}
            for step, score in starts.items():
                for then, place, gain, _ in _choices(candidate, step):
                    rest = gain + ahead.get(then, -math.inf)
                    here[step], scores[place] = max(here[step], rest), max(scores.get(place, -math.inf), score + rest)
            yield ahead, scores
            ahead = here


def _choices(candidate: _Candidate, step: int) -> Iterator[_Choice]:
    worth = candidate.worth
    # A column that seems to begin a few steps before the last one ended has noise at its top.
    starts = {step: 0.0} | {
        first: penalty
        for first, penalty in candidate.opens_at.items()
        if first == 1 != step or not 0 <= step - first <= _MOST_LOST
    }
    for start, penalty in starts.items():
        jumps = start != step
        for place in range(start, start + _MOST_LOST + 1):
            gain = worth + candidate.fit(place) - penalty - (place - start) * _LOST_WITHOUT_TRACE
            yield _Choice(place + 1, place, gain, jumps)
            if candidate.ends_form_column and (short := -place % FORM_ROWS) <= _MOST_LOST:
                yield _Choice(place + short + 1, place, gain + _FORM_COLUMN_FULL - short * _LOST_WITHOUT_TRACE, jumps)
        is_full = candidate.ends_form_column and start % FORM_ROWS == 1
        yield _Choice(start, None, (_FORM_COLUMN_FULL if is_full else 0) - penalty, jumps)
    for number, fit in _numbers(candidate.fragment.number).items():
        if number == 1 or abs(number - step) > _MOST_LOST:
            yield _Choice(number + 1, number, worth + fit - _STEP_OUT_OF_TURN, True)
