"""A repaired program put to a worked example, and what that showed, written into its steps and into words."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import STEPS
from hp67.mending.changes import StepChange
from hp67.mending.search import Mend, MendSearch, MendSearchResult, SearchLimits
from hp67.mending.trials import WorkedExample
from hp67.mending.worker_pool import usable_cores
from hp67.scans.fragments import Fragment
from hp67.scans.marks import RecoveredStep
from hp67.scans.recovery import Recovered
from hp67.scripts.script import Script

_MOST_SHOWN = 10


class ExampleOutcome(NamedTuple):
    # With the likeliest mend made.
    program: Recovered
    # The steps before it.
    before: bytes
    mending: MendSearchResult
    report: list[str]

    @property
    def is_settled(self) -> bool:
        return not self.mending.failure or len(self.mending.mends) == 1


def mend(program: Recovered, script: Script, seconds: float, report: Callable[[int, int], None]) -> ExampleOutcome:
    card = program.card
    assert card.program is not None
    example, before = WorkedExample(script, card), card.program.steps
    rivals = {step.number: step.rivals for step in program.steps if step.mark == "doubtful"}
    mending = MendSearch(example, rivals, SearchLimits(seconds, processes=usable_cores()), report).run()
    # A second side alone has R/S before it.
    blank = [RecoveredStep(number, Fragment(0), INSTRUCTIONS[0]) for number in range(1, program.steps[0].number)]
    steps = [*blank, *(_weighed(step, mending) for step in program.steps)]
    for change in mending.mends[0].changes if mending.mends else ():
        rest = f"; {len(mending.mends) - 1} more would fit too" * (len(mending.mends) > 1)
        steps = _changed(steps, change, f"{described(change, before)}, to fit the example{rest}")
    lines = [f"{example.replaced.place}: the program took the place of this card."] if example.replaced else []
    return ExampleOutcome(replace(program, steps=steps), before, mending, [*lines, *_report(mending, before, example)])


def described(change: StepChange, steps: bytes) -> str:
    old, following = (INSTRUCTIONS[byte].mnemonic for byte in steps[change.step - 1 :].ljust(2, b"\0")[:2])
    new, step = INSTRUCTIONS[change.byte].mnemonic, f"step {change.step:03d}"
    return {
        "changed": f"{step} changed from {old} to {new}",
        "dropped": f"{step}, {old}, dropped",
        "added": f"{new} added as {step}",
        "swapped": f"{step}, {old}, swapped with {following} after it",
    }[change.kind]


def _weighed(step: RecoveredStep, mending: MendSearchResult) -> RecoveredStep:
    if step.number in mending.never_run:
        return step._replace(reason=f"{step.reason}; the example never runs it")
    if (others := mending.open_rivals.get(step.number)) is None:
        return step
    if not others:
        return step._replace(mark="repaired", reason=f"{step.reason}; but the example bears it out", rivals=())
    names = " or ".join(each.mnemonic for each in others[:3])
    return step._replace(reason=f"{step.reason}; the example fits {names} as well", rivals=tuple(others))


def _changed(steps: Sequence[RecoveredStep], change: StepChange, reason: str) -> list[RecoveredStep]:
    at, changed = change.step - 1, list(steps)

    def mark(step: RecoveredStep) -> RecoveredStep:
        return step._replace(mark="mended", reason=reason, rivals=())

    if change.kind == "changed":
        changed[at] = mark(steps[at]._replace(instruction=INSTRUCTIONS[change.byte]))
    elif change.kind == "swapped":
        changed[at : at + 2] = mark(steps[at + 1]), mark(steps[at])
    elif change.kind == "added":
        beside = steps[min(at, len(steps) - 1)].fragment
        changed.insert(at, mark(RecoveredStep(0, Fragment(beside.line, place=beside.place), INSTRUCTIONS[change.byte])))
    else:
        # A dropped step has no line left to bear its mark, so its neighbour does, and stays doubtful if it was.
        gone = changed.pop(at)
        changed = changed or [steps[0]._replace(instruction=INSTRUCTIONS[0])]
        next_to = changed[at := min(at, len(changed) - 1)]
        next_to = next_to._replace(heading="\n".join(filter(None, [gone.heading, gone.comment, next_to.heading])))
        is_doubtful = next_to.mark == "doubtful"
        changed[at] = next_to._replace(reason=f"{next_to.reason}; mended: {reason}") if is_doubtful else mark(next_to)
    return [step._replace(number=number) for number, step in zip(range(1, STEPS + 1), changed, strict=False)]


def _report(mending: MendSearchResult, before: bytes, example: WorkedExample) -> list[str]:
    mends, count = mending.mends, example.expectations
    tried = f"{mending.trials:,} changes were tried"
    cut = "" if mending.complete else f" {tried}, which is not all. For more, raise --time-limit."
    if not mending.failure:
        lines = [f"The example holds as the program stands ({count} expectation{'s' * (count > 1)})."]
    else:
        lines = [f"The example failed: {mending.failure}"]
        if not mends:
            more = " More than one step is wrong, or the script, or the card's status."
            lines += [f"No mend was found.{cut or more}"]
        elif len(mends) == 1:
            lines += [
                f"Mended: {_in_words(mends[0], before)}. The example now holds, and no other mend was found.{cut}"
            ]
        else:
            lines += [f"The example is too weak to choose among {len(mends)} mends. The first was made.{cut}"]
            lines += [f"{rank:4}. {_in_words(each, before)}" for rank, each in enumerate(mends[:_MOST_SHOWN], 1)]
            lines += [f"      and {len(mends) - _MOST_SHOWN} more, which --json lists"] * (len(mends) > _MOST_SHOWN)
    if mending.undecided:
        lines.append(f"The example is too weak to choose a reading of {_steps(mending.undecided)}.")
    if mending.never_run:
        lines.append(f"The example never runs doubtful {_steps(mending.never_run)}.")
    return lines


def _in_words(mend: Mend, before: bytes) -> str:
    return " and ".join(described(change, before) for change in mend.changes)


def _steps(numbers: Sequence[int]) -> str:
    return f"step{'s' * (len(numbers) > 1)} {', '.join(f'{number:03d}' for number in numbers)}"
