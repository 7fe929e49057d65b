"""This module writes what a search found into the steps of a recovered program."""

from collections.abc import Sequence
from dataclasses import replace

from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import STEPS, Program
from hp67.mending.changes import StepChange
from hp67.mending.search import MendSearchResult
from hp67.scans.fragments import Fragment
from hp67.scans.marks import RecoveredStep
from hp67.scans.recovery import Recovered

# A step's comment names this many rivals, so that it stays within a line or two.
_MOST_RIVALS_NAMED = 3


def with_findings(program: Recovered, found: MendSearchResult) -> Recovered:
    """Return the program with the chosen mend made, and with each doubt settled that the example settles."""
    # A second side alone has R/S before it.
    blank = [RecoveredStep(number, Fragment(0), INSTRUCTIONS[0]) for number in range(1, program.steps[0].number)]
    steps = [*blank, *(_with_verdict(step, found) for step in program.steps)]
    if (mend := found.chosen) is None:
        return replace(program, steps=steps)
    before = bytes(step.instruction.byte for step in steps)
    others = f"; {len(found.mends) - 1} more would fit too" if len(found.mends) > 1 else ""
    for change in mend.changes:
        steps = _changed(steps, change, f"{change.described(before)}, to fit the example{others}")
    header = replace(program.labelled.program or Program(), status=mend.status)
    return replace(program, steps=steps, labelled=replace(program.labelled, program=header))


def _with_verdict(step: RecoveredStep, found: MendSearchResult) -> RecoveredStep:
    if step.number in found.never_run and step.is_reading_doubtful:
        return step._replace(reason=f"{step.reason}; the example never runs it")
    if (others := found.open_rivals.get(step.number)) is None:
        return step
    if not others:
        return _marked(step, "repaired", f"{step.reason}; but the example bears it out")
    names = " or ".join(each.mnemonic for each in others[:_MOST_RIVALS_NAMED])
    return step._replace(reason=f"{step.reason}; the example fits {names} as well", rivals=tuple(others))


def _marked(step: RecoveredStep, mark: str, reason: str) -> RecoveredStep:
    return step._replace(mark=mark, reason=reason, rivals=(), is_number_uncertain=False)


def _changed(steps: Sequence[RecoveredStep], change: StepChange, reason: str) -> list[RecoveredStep]:
    at, changed = change.step - 1, list(steps)
    if change.kind == "changed":
        changed[at] = _marked(steps[at]._replace(instruction=INSTRUCTIONS[change.byte]), "mended", reason)
    elif change.kind == "swapped":
        changed[at : at + 2] = _marked(steps[at + 1], "mended", reason), _marked(steps[at], "mended", reason)
    elif change.kind == "added":
        beside = steps[min(at, len(steps) - 1)].fragment
        new = RecoveredStep(0, Fragment(beside.line, place=beside.place), INSTRUCTIONS[change.byte])
        changed.insert(at, _marked(new, "mended", reason))
    else:
        # A dropped step has no line left to bear its mark, so its neighbour does, and stays doubtful if it was.
        gone = changed.pop(at)
        changed = changed or [steps[0]._replace(instruction=INSTRUCTIONS[0])]
        at = min(at, len(changed) - 1)
        heading = "\n".join(filter(None, [gone.heading, gone.comment, changed[at].heading]))
        neighbour = changed[at]._replace(heading=heading)
        if neighbour.mark == "doubtful":
            changed[at] = neighbour._replace(reason=f"{neighbour.reason}; mended: {reason}")
        else:
            changed[at] = _marked(neighbour, "mended", reason)
    return [step._replace(number=number) for number, step in enumerate(changed[:STEPS], 1)]
