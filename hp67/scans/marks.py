"""This module decides what each step is taken for, and whether that is sure."""

from typing import NamedTuple

from hp67.listings.contents import quoted
from hp67.listings.spellings import meanings
from hp67.machine.instructions import BY_MNEMONIC, Instruction
from hp67.scans.alignment import NumberedRow
from hp67.scans.fragments import Fragment, Page
from hp67.scans.lookalikes import Reading, from_codes

# Costs are in slips, as `lookalikes` counts them. The thresholds were set on a scanned paper and on made-up pages.
# A second reading that costs less than this more than the best is a sensible one too.
_CLEAR_LEAD = 1.0
# With no keycodes to bear a name out, it has to cost less than this.
_PLAIN_ALONE = 1.5
# A speck costs less than this, and so does O read as 0 in a picture. A text's least slip costs more.
_TRIFLE = 0.25
# A step keeps this many rivals, and its reason names this many.
_MOST_RIVALS, _RIVALS_NAMED = 5, 3

UNCERTAIN_NUMBER = "its step number is uncertain"


class RecoveredStep(NamedTuple):
    number: int
    fragment: Fragment
    instruction: Instruction
    # "", "repaired", "doubtful" or "mended", and why.
    mark: str = ""
    reason: str = ""
    # What else a doubtful step may be, the likeliest first.
    rivals: tuple[Instruction, ...] = ()
    # A typed listing keeps its comments and headings.
    comment: str = ""
    heading: str = ""
    # Whether another step number would suit it about as well. Its reason then ends with `UNCERTAIN_NUMBER`.
    is_number_uncertain: bool = False

    @property
    def is_reading_doubtful(self) -> bool:
        """Whether the step is doubtful for some reason other than its number."""
        return self.mark == "doubtful" and self.reason != f"has {as_scanned(self.fragment)}; {UNCERTAIN_NUMBER}"

    @property
    def line(self) -> int:
        return self.fragment.line

    @property
    def note(self) -> str:
        why = self.reason if self.mark == "mended" else f"{self.fragment.where} {self.reason}"
        return "; ".join(filter(None, [self.mark and f"{self.mark}: {why}", self.comment]))


def marked(row: NumberedRow, page: Page) -> RecoveredStep:
    """Returns the step that a row is taken for, with its mark and the reason for that."""
    number, fragment, found, is_number_uncertain = row
    if not found:
        seen = f"has {as_scanned(fragment)}" if fragment.name or fragment.codes else "or one near it has lost a step"
        return RecoveredStep(number, fragment, BY_MNEMONIC["R/S"], "doubtful", f"{seen}; R/S holds its place")
    named = {each for each in meanings(fragment.name) if each.keyable}
    if fragment.place and page.has_codes and "?" not in fragment.name:
        # The engine gives = or ≠ for ⇄, so in a picture it takes the question mark to make a sound test.
        named = {each for each in named if not each.skips or each is found[0].instruction}
    coded = {each for each, cost in from_codes(fragment.codes, page.model).items() if not cost}
    # Either may be the author's own slip, however much like the other it looks.
    at_odds = named | coded if named and coded and not named & coded else set()
    # A text gives no ground for a third reading, between the two.
    best = next((each for each in found if each.instruction in at_odds and not fragment.place), found[0])
    is_plain = best.instruction in (named & coded if page.has_codes else named)
    close = [each.instruction for each in found if each is not best and each.cost < best.cost + _CLEAR_LEAD]
    if is_plain and fragment.readings is None:
        close = []
    if not page.has_codes and not is_plain:
        # Nothing else would show that "x=y" was meant as it stands, and not as X⇄Y.
        at_odds = named
    rivals = list(dict.fromkeys([*sorted(at_odds - {best.instruction}, key=lambda each: each.byte), *close]))
    is_sure = best.confirmed if page.has_codes else best.cost < _PLAIN_ALONE or is_plain
    doubts = []
    if rivals:
        doubts.append(f"it could also be {' or '.join(each.mnemonic for each in rivals[:_RIVALS_NAMED])}")
    elif not is_sure:
        doubts.append(_why_unsure(best, page))
        rivals = [each.instruction for each in found[1:]]
    if is_number_uncertain:
        doubts.append(UNCERTAIN_NUMBER)
    step = RecoveredStep(number, fragment, best.instruction, is_number_uncertain=is_number_uncertain)
    if not doubts and (is_plain or best.cost < _TRIFLE):
        return step
    reason = "; ".join([f"has {as_scanned(fragment)}", *doubts])
    return step._replace(mark="doubtful" if doubts else "repaired", reason=reason, rivals=tuple(rivals[:_MOST_RIVALS]))


def _why_unsure(best: Reading, page: Page) -> str:
    if page.has_codes and best.by_name:
        return "only the name says so"
    return "only the keycodes say so" if best.by_codes else "it is hard to read"


def missing(number: int, following: RecoveredStep) -> RecoveredStep:
    """Returns what holds the place of a step that no page has."""
    place = Fragment(following.line, place=following.fragment.place)
    return RecoveredStep(number, place, BY_MNEMONIC["R/S"], "doubtful", "follows a gap; R/S holds this step's place")


def as_scanned(fragment: Fragment) -> str:
    return " and ".join(quoted(text) for text in (fragment.name, fragment.codes) if text) or "nothing legible"
