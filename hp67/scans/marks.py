"""What each step is taken for, and whether that is sure."""

from typing import NamedTuple

from hp67.listings.contents import quoted
from hp67.listings.spellings import meanings
from hp67.machine.instructions import BY_MNEMONIC, Instruction
from hp67.scans.alignment import NumberedRow
from hp67.scans.fragments import Fragment, Page
from hp67.scans.lookalikes import from_codes

# A second reading that costs less than this more than the best is a sensible one too.
_CLEAR_LEAD = 1.0
# With no keycodes to bear a name out, it has to be plainer.
_CLEAR_LEAD_ALONE, _PLAIN_ALONE = 1.5, 0.5
# What a speck costs, or O read as 0 in a picture. A text's least slip costs more.
_TRIFLE = 0.25
_MOST_RIVALS = 5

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
    # Those of a typed listing.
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


def marked(placed: NumberedRow, page: Page) -> RecoveredStep:
    number, fragment, found, is_number_uncertain = placed
    if not found:
        seen = f"has {as_scanned(fragment)}" if fragment.name or fragment.codes else "or one near it has lost a step"
        return RecoveredStep(number, fragment, BY_MNEMONIC["R/S"], "doubtful", f"{seen}; R/S holds its place")
    named = {each for each in meanings(fragment.name) if each.keyable}
    if fragment.place and page.has_codes and "?" not in fragment.name:
        # The engine gives = for ⇄, so in a picture it takes the question mark to make a sound test.
        named = {each for each in named if "=" not in each.mnemonic or each is found[0].instruction}
    coded = {each for each, cost in from_codes(fragment.codes, page.model).items() if not cost}
    # Either may be the author's own slip, however much like the other it looks.
    at_odds = named | coded if named and coded and not named & coded else set()
    # A text gives no ground for a third reading, between the two.
    best = next((each for each in found if each.instruction in at_odds and not fragment.place), found[0])
    lead = _CLEAR_LEAD if page.has_codes else _CLEAR_LEAD_ALONE
    is_plain = best.instruction in (named & coded if page.has_codes else named)
    close = [each.instruction for each in found if each is not best and each.cost < best.cost + lead]
    if is_plain and fragment.readings is None:
        close = []
    rivals = list(dict.fromkeys([*sorted(at_odds - {best.instruction}, key=lambda each: each.byte), *close]))
    is_sure = best.confirmed if page.has_codes else best.cost < _PLAIN_ALONE or is_plain
    alone = "only the name says so" if best.by_name else "only the keycodes say so"
    doubts = {
        f"it could also be {' or '.join(each.mnemonic for each in rivals[:3])}": rivals,
        alone if page.has_codes and (best.by_name or best.by_codes) else "it is hard to read": not (is_sure or rivals),
        UNCERTAIN_NUMBER: is_number_uncertain,
    }
    reasons = [doubt for doubt, applies in doubts.items() if applies]
    if not reasons and (is_plain or best.cost < _TRIFLE):
        return RecoveredStep(number, fragment, best.instruction)
    reason = "; ".join([f"has {as_scanned(fragment)}", *reasons])
    if not reasons:
        return RecoveredStep(number, fragment, best.instruction, "repaired", reason)
    rivals = rivals or [each.instruction for each in found[1:] if not is_sure]
    step = RecoveredStep(number, fragment, best.instruction, "doubtful", reason, tuple(rivals[:_MOST_RIVALS]))
    return step._replace(is_number_uncertain=is_number_uncertain)


def missing(number: int, following: RecoveredStep) -> RecoveredStep:
    place = Fragment(following.line, place=following.fragment.place)
    return RecoveredStep(number, place, BY_MNEMONIC["R/S"], "doubtful", "follows a gap; R/S holds this step's place")


def as_scanned(fragment: Fragment) -> str:
    return " and ".join(quoted(text) for text in (fragment.name, fragment.codes) if text) or "nothing legible"
