"""This module puts a recovered program to a worked example, and gives the outcome in words and as plain data."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hp67.listings.contents import counted
from hp67.listings.header import status_text
from hp67.machine.instructions import INSTRUCTIONS
from hp67.mending.changes import StepChange
from hp67.mending.marking import with_findings
from hp67.mending.search import (
    MOST_LISTED,
    Mend,
    MendSearch,
    MendSearchResult,
    ProgressReport,
    SearchLimits,
    renumbered,
)
from hp67.mending.trials import WorkedExample
from hp67.scans.recovery import Recovered
from hp67.scripts.script import Script


class ExampleOutcome(NamedTuple):
    # The chosen mend is made in this, and not in the example's own program.
    program: Recovered
    example: WorkedExample
    found: MendSearchResult

    @property
    def is_settled(self) -> bool:
        return not self.found.failure or len(self.found.mends) == 1

    def lines(self) -> Iterator[str]:
        found = self.found
        if self.example.replaced:
            yield f"{self.example.replaced.place}: the program took the place of this card."
        if found.failure:
            yield f"The example failed: {found.failure}"
            yield from self._mend_lines()
        else:
            yield f"The example holds as the program stands ({counted(self.example.expectations, 'expectation')})."
        if undecided := self._as_written(found.undecided):
            yield f"The example is too weak to choose a reading of {_named(undecided)}."
        if never_run := self._as_written(found.never_run):
            yield f"The example never runs doubtful {_named(never_run)}."

    def as_dict(self) -> dict[str, object]:
        found = self.found
        mends = [
            {"program": mend.steps.hex().upper(), "changes": list(map(self._change_as_dict, mend.changes))}
            for mend in found.mends
            if mend.changes
        ]
        example = {
            "failure": found.failure or None,
            "trials": found.trials,
            "complete": found.complete,
            "statuses": [status_text(mend.status) for mend in found.mends if mend.status and not mend.changes],
            "mended": found.chosen is not None,
            "further_value": found.further_value._asdict() if found.further_value else None,
            "undecided": self._as_written(found.undecided),
            "never_run": self._as_written(found.never_run),
        }
        return {"mends": mends, "example": example}

    def _mend_lines(self) -> Iterator[str]:
        found, mends = self.found, self.found.mends
        cut = f" {found.trials:,} changes were tried, which is not all. For more, raise --time-limit."
        cut = "" if found.complete else cut
        if not mends:
            yield "No mend was found." + (
                cut or " The script is wrong, or more than one step, or the status and a step."
            )
        elif len(mends) == 1:
            yield f"Mended: {self._in_words(mends[0])}. The example now holds, and no other mend was found.{cut}"
        else:
            made = "The first was made." if found.chosen else "None was made."
            yield f"The example is too weak to choose among {len(mends)} mends. {made}{cut}"
            yield from self._choice_lines()

    def _choice_lines(self) -> Iterator[str]:
        mends, further = self.found.mends, self.found.further_value
        for index, mend in enumerate(mends[:MOST_LISTED]):
            gives = f" ({further.what}: {further.values[index] or 'blank'})" if further else ""
            yield f"{index + 1:4}. {self._in_words(mend)}{gives}"
        if len(mends) > MOST_LISTED:
            yield f"      and {len(mends) - MOST_LISTED} more, which --json lists"
        if further is None:
            yield "No further value was found that would tell them apart. They may do the same, so look at the source."
            return
        which = "them" if len(set(further.values)) == len(mends) else "some of them"
        inputs = f" when the keys are '{further.varied_keys}'" if further.varied_keys else ""
        if further.varied_place not in ("", further.place):
            inputs += f" ({further.varied_place})"
        yield f"A further value would tell {which} apart: {further.what} ({further.place}){inputs}."
        yield "Each mend's value is beside it. Add the right one to the script, or another result that you know."

    def _in_words(self, mend: Mend) -> str:
        if mend.status and not mend.changes:
            return f"'status: {status_text(mend.status)}', with no step changed"
        return " and ".join(change.described(self.example.program.steps) for change in mend.changes)

    def _as_written(self, steps: Sequence[int]) -> list[int]:
        """Return the numbers that some steps have in the listing that is written, once the mend is made."""
        changes = self.found.chosen.changes if self.found.chosen else ()
        numbers = (renumbered(step, changes) for step in steps)
        return [number for number in numbers if number is not None and number <= len(self.program.steps)]

    def _change_as_dict(self, change: StepChange) -> dict[str, object]:
        before = self.example.program.steps
        old = None if change.kind == "added" else INSTRUCTIONS[before[change.step - 1]].mnemonic
        new = INSTRUCTIONS[change.byte].mnemonic if change.kind in ("changed", "added") else None
        return {"kind": change.kind, "step": change.step, "from": old, "to": new, "text": change.described(before)}


def put_to_example(program: Recovered, script: Script, limits: SearchLimits, report: ProgressReport) -> ExampleOutcome:
    example = WorkedExample(script, program.card)
    rivals = {step.number: step.rivals for step in program.steps if step.mark == "doubtful"}
    found = MendSearch(example, rivals, limits, report).run()
    return ExampleOutcome(with_findings(program, found), example, found)


def _named(steps: Sequence[int]) -> str:
    return f"{'steps' if len(steps) > 1 else 'step'} {', '.join(f'{step:03d}' for step in steps)}"
