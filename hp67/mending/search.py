"""The search for the smallest change with which a program gives the results of a worked example."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from hp67.calculator import MAX_STEPS
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.mending.changes import SlipOdds, StepChange, lookalikes, rival_readings
from hp67.mending.trials import WorkedExample, collecting_seldom
from hp67.mending.worker_pool import WorkerPool

# The share of the time limit for which other mends are sought, once a misreading has been found to be one.
_FOR_OTHERS = 0.25
# Choices among rival readings are tried up to this many, before the rest have their turn.
_MOST_CHOICES = 1500
# The sieve sends this many changes ahead of their turn at most. If more pass it, it has told us little.
_MOST_AHEAD = 1500
# What failing it adds to the cost of a change, in the order of trials.
_PUT_OFF = 4.0
# A trial may take this many times the steps that the program as it stands did, for one line of the script.
_LONGER, _LEAST_STEPS = 10, 3000
# The steps for one line of the script that are followed one by one, to learn where the example goes.
_MOST_TRACED = 50_000
# Other mends are most likely within this many steps of one.
_NEAR = 1


class Mend(NamedTuple):
    steps: bytes
    changes: tuple[StepChange, ...]


@dataclass
class MendSearchResult:
    """What the example showed."""

    # Why the program as it stood failed. Empty if it passed.
    failure: str
    # The likeliest first.
    mends: list[Mend] = field(default_factory=list)
    trials: int = 0
    # Whether every change of one step was tried.
    complete: bool = True
    # Doubtful steps, with the rivals that pass as well. A step that the example never runs is not here.
    open_rivals: dict[int, list[Instruction]] = field(default_factory=dict)
    never_run: list[int] = field(default_factory=list)

    @property
    def undecided(self) -> list[int]:
        return [step for step, others in self.open_rivals.items() if others]


class _OutOfTime(Exception):
    pass


class MendSearch:
    """`rivals` has the other readings of each doubtful step. `report` is told the seconds used, and of how many."""

    def __init__(
        self,
        example: WorkedExample,
        steps: bytes,
        rivals: Mapping[int, Sequence[Instruction]],
        seconds: float,
        report: Callable[[int, int], None],
    ) -> None:
        self.example, self.steps, self.rivals, self.seconds, self.report = example, steps, rivals, seconds, report
        self.start = time.monotonic()
        self.deadline = self.start + seconds
        self.path: list[int] = []
        first = example.play(steps, self.start + seconds / 4, _MOST_TRACED, self.path)
        if first.endless:
            # Step by step is slow, so a long example gets its full chance at full speed.
            first = example.play(steps, self.start + seconds / 2)
        self.most = min(_LONGER * first.longest + _LEAST_STEPS, MAX_STEPS)
        self.result, self._is_endless = MendSearchResult(first.failure), first.endless
        self._workers = WorkerPool(example)
        self._tried = {steps.rstrip(b"\0")}
        self._found: list[Mend] = []
        self._too_long: list[tuple[StepChange, ...]] = []
        self._costs: dict[StepChange, float] = {}

    def run(self) -> MendSearchResult:
        result = self.result
        if result.failure:
            try:
                with collecting_seldom():
                    self._seek()
            except _OutOfTime:
                result.complete = False
            finally:
                self._workers.close()
            result.mends = sorted(self._found, key=self._rank)
        if result.mends or not result.failure:
            self._question(result.mends[0] if result.mends else Mend(self.steps, ()))
        return result

    def _seek(self) -> None:
        run = set(self.path)
        odds = SlipOdds(self.steps, self.rivals, self.example.reads_output)
        slips = sorted(odds.slips(run))
        self._costs = {change: cost for cost, change in slips}
        # Steps that the example has not reached may be wrong too, and come to light once the first is mended.
        choices = rival_readings(dict(sorted(self.rivals.items())))
        choices = (
            each for each in islice(choices, 20 * _MOST_CHOICES) if any(change in self._costs for change in each)
        )
        self._try_all(islice(choices, _MOST_CHOICES))
        for mend in self._found[:1]:
            self._try_near(mend.changes[0])
        self._try_all(((change,) for _, change in slips if self._is_lookalike(change)))
        self._try_all(((change,) for _, change in slips if change.kind in ("dropped", "swapped")))
        # The sieve would go round an endless loop too, and far more slowly.
        passed, failed = (set(), set()) if self._is_endless else self._filtered(slips)
        self._try_all([(change,) for _, change in slips if change in passed][:_MOST_AHEAD])
        rest = sorted((cost + _PUT_OFF * (change in failed), change) for cost, change in slips)
        self._try_all((change,) for _, change in rest)
        # The fault may have cut a loop short, and so have set too low a bound.
        while self._too_long and not self._found and self.most < MAX_STEPS:
            self.most, again, self._too_long = min(self.most * _LONGER, MAX_STEPS), self._too_long, []
            self._play_all(again)

    def _filtered(self, slips: Sequence[tuple[float, StepChange]]) -> tuple[set[StepChange], set[StepChange]]:
        """The changes that pass the sieve and those that fail it, as far as half of the time that is left allows."""
        # Imported here because numpy is slow to load.
        from hp67.mending.float_filter import JUDGED, fitting_bytes

        run, until = set(self.path), (time.monotonic() + self.deadline) / 2
        wanted = (each for _, each in slips if each.kind in ("changed", "added") and each.step in run)
        places = dict.fromkeys(StepChange(each.kind, each.step) for each in wanted)
        passed: set[StepChange] = set()
        failed: set[StepChange] = set()
        for place, fitting in self._workers.map(fitting_bytes, ((each, each) for each in places), until, self.most):
            if fitting is not None:
                passed.update(StepChange(place.kind, place.step, byte) for byte in fitting)
                failed.update(StepChange(place.kind, place.step, byte) for byte in JUDGED.difference(fitting))
            self._report_time()
            if time.monotonic() > until:
                break
        return passed, failed

    def _report_time(self) -> None:
        self.report(int(time.monotonic() - self.start), int(self.deadline - self.start) + 1)

    def _is_lookalike(self, change: StepChange) -> bool:
        return change.kind == "changed" and INSTRUCTIONS[change.byte] in lookalikes(
            INSTRUCTIONS[self.steps[change.step - 1]]
        )

    def _try_all(self, candidates: Iterable[tuple[StepChange, ...]]) -> None:
        self._play_all(filter(self._is_new, candidates))

    def _play_all(self, candidates: Iterable[tuple[StepChange, ...]]) -> None:
        mends = (Mend(_applied(changes, self.steps), changes) for changes in candidates)
        for mend, played in self._workers.map(
            WorkedExample.play, ((mend, mend.steps) for mend in mends), self.deadline, self.most
        ):
            self.result.trials += 1
            if played.endless:
                self._too_long.append(mend.changes)
            # A mend with more done to it is no other mend.
            elif not played.failure and not any(set(each.changes) < set(mend.changes) for each in self._found):
                self._found.append(mend)
                if len(self._found) == 1:
                    self._after_first(mend.changes[0])
            self._report_time()
            if time.monotonic() > self.deadline:
                raise _OutOfTime

    def _after_first(self, change: StepChange) -> None:
        if self._is_rival(change) or self._is_lookalike(change):
            self.deadline = min(self.deadline, time.monotonic() + _FOR_OTHERS * self.seconds)
        # The other rival readings go first.
        if not self._is_rival(change):
            self._try_near(change)

    def _try_near(self, change: StepChange) -> None:
        near = [each for each in self._costs if abs(each.step - change.step) <= _NEAR]
        self._try_all((each,) for each in near if each.step == change.step or each.byte == change.byte)
        # A mode or a count may be set almost anywhere.
        if change.kind in ("changed", "added"):
            self._try_all([(each,) for each in self._costs if each.kind == "added" and each.byte == change.byte])

    def _is_rival(self, change: StepChange) -> bool:
        return change.kind == "changed" and INSTRUCTIONS[change.byte] in self.rivals.get(change.step, ())

    def _is_new(self, changes: tuple[StepChange, ...]) -> bool:
        steps = _applied(changes, self.steps).rstrip(b"\0")
        is_new = steps not in self._tried
        self._tried.add(steps)
        return is_new

    def _rank(self, mend: Mend) -> tuple[float, ...]:
        """Rival readings stay in the order in which they were tried."""
        change = mend.changes[0]
        return (0, 0) if self._is_rival(change) else (2 - self._is_lookalike(change), self._costs[change])

    def _question(self, mend: Mend) -> None:
        """Whether the example, now that it passes, tells each doubtful step from its rivals."""
        deadline = max(self.start + self.seconds, time.monotonic() + _FOR_OTHERS * self.seconds)
        path: list[int] = []
        traced = self.example.play(mend.steps, deadline, MAX_STEPS, path)
        for step, rivals in self.rivals.items() if not traced.failure else ():
            if (now := renumbered(step, mend.changes)) is None:
                continue
            if now not in path:
                self.result.never_run.append(step)
            elif others := rivals or sorted(lookalikes(INSTRUCTIONS[mend.steps[now - 1]]), key=lambda each: each.byte):
                trials = (StepChange("changed", now, each.byte).applied(mend.steps) for each in others)
                played = [self.example.play(each, deadline, _LONGER * traced.longest + _LEAST_STEPS) for each in trials]
                if time.monotonic() < deadline:
                    self.result.open_rivals[step] = [
                        each for each, one in zip(others, played, strict=True) if not one.failure
                    ]


def renumbered(step: int, changes: Sequence[StepChange]) -> int | None:
    """A step's number after some changes. None if it is one of those that were changed."""
    for change in changes:
        if change.kind != "added" and change.step <= step <= change.step + (change.kind == "swapped"):
            return None
        step += (step >= change.step) * {"added": 1, "dropped": -1}.get(change.kind, 0)
    return step


def _applied(changes: Iterable[StepChange], steps: bytes) -> bytes:
    for change in changes:
        steps = change.applied(steps)
    return steps
