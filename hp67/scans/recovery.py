"""The programs in a scanned text, with a mark on every step that was not plain to read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.header import header_lines, take_field
from hp67.listings.writer import commented, step_line
from hp67.machine.instructions import BY_MNEMONIC, Instruction
from hp67.machine.program import STEPS, Program
from hp67.scans.alignment import Placed, align
from hp67.scans.fragments import Fragment
from hp67.scans.pages import Scan

# A paper of thirty pages with its listings is well within both.
_MOST_WORDS, _MOST_LINES = 30_000, 10_000
_LONGEST_LINE = 1000
# A second reading that costs less than this more than the best is a sensible one too.
_CLEAR_LEAD = 1.0


class RecoveredStep(NamedTuple):
    number: int
    line: int
    instruction: Instruction
    # "", "repaired" or "doubtful", and why.
    mark: str = ""
    reason: str = ""


@dataclass
class Recovered:
    """One program."""

    model: str
    header: list[str]
    steps: list[RecoveredStep] = field(default_factory=list)

    def lines(self) -> Iterator[str]:
        yield from self.header
        for step in self.steps:
            note = step.mark and f"{step.mark}: line {step.line} {step.reason}"
            yield commented(step_line(step.number, step.instruction, self.model), note)


def recover(text: str, contents: Contents, keycodes: str | None = None) -> list[Recovered]:
    """A new program begins where the step numbers do, or where memory is full. Notes go into `contents`."""
    lines = text.split("\n")
    if len(text.split()) > _MOST_WORDS or len(lines) > _MOST_LINES:
        raise contents.error(
            f"is over the limit of {_MOST_WORDS:,} words or {_MOST_LINES:,} lines for a repair. "
            "Cut it down to the listing's pages."
        )
    scan = Scan("\n".join(line[:_LONGEST_LINE] for line in lines), keycodes)
    header = _header(lines, contents)
    programs: list[Recovered] = []
    expected = 1
    for page in scan.pages():
        placed, left_out = align(page.columns, scan.model, expected)
        for fragment in left_out:
            contents.report(
                Trouble.PASSED_OVER, fragment.line, f"{_as_scanned(fragment)} fits nowhere, and was left out."
            )
        for step in placed:
            number = (step.number - 1) % STEPS + 1
            if not programs or number <= programs[-1].steps[-1].number:
                programs.append(Recovered(scan.model, header))
            elif number != expected:
                missing = Fragment(step.fragment.line, "", "", "")
                programs[-1].steps += [
                    _step(Placed(lost, missing, [], False), lost) for lost in range(expected, number)
                ]
            programs[-1].steps.append(_step(step, number))
            expected = number % STEPS + 1
    if not programs:
        raise contents.error(
            "has no names with keycodes beside them, and a repair needs both. Use hp67 check without --repair."
        )
    return programs


def _header(lines: list[str], contents: Contents) -> list[str]:
    for number, text in enumerate(lines, 1):
        take_field(text, number, contents)
    return list(header_lines(Program(b"", contents.status, contents.title, contents.captions), None))


def _step(placed: Placed, number: int) -> RecoveredStep:
    fragment = placed.fragment
    if not placed.readings:
        seen = f"has {_as_scanned(fragment)}" if fragment.name or fragment.codes else "or one near it has lost a step"
        return RecoveredStep(number, fragment.line, BY_MNEMONIC["R/S"], "doubtful", f"{seen}; R/S holds its place")
    best, *others = placed.readings
    rivals = [each for each in others if each.cost < best.cost + _CLEAR_LEAD and best.cost]
    doubts = {
        f"it could also be {' or '.join(each.instruction.mnemonic for each in rivals[:3])}": rivals,
        f"only the {'name says' if best.by_name else 'keycodes say'} so": not best.confirmed and not rivals,
        "its step number is uncertain": placed.adrift,
    }
    reasons = [doubt for doubt, applies in doubts.items() if applies]
    mark = "doubtful" if reasons else "repaired" if best.cost else ""
    reason = "; ".join([f"has {_as_scanned(fragment)}", *reasons]) if mark else ""
    return RecoveredStep(number, fragment.line, best.instruction, mark, reason)


def _as_scanned(fragment: Fragment) -> str:
    return " and ".join(quoted(text) for text in (fragment.name, fragment.codes) if text)
