"""This module searches for the smallest change with which a program gives the results of a worked example."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from hp67.calculator import MAX_STEPS
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.program import Program, Status
from hp67.mending.changes import SlipOdds, StepChange, lookalikes, rival_readings
from hp67.mending.further_values import FurtherValue, further_value
from hp67.mending.statuses import other_statuses
from hp67.mending.trials import WorkedExample, collecting_seldom
from hp67.mending.worker_pool import WorkerPool

# These are shares of the time limit. The first play of the example is traced until the first, and must end by the
# second. Once a misreading is found to be a mend, others are sought for the third. The float filter may have the
# fourth of what is left.
_FOR_TRACING = 0.25
_FOR_FIRST_PLAY = 0.5
_FOR_OTHERS = 0.25
_FOR_FILTER = 0.5
# This many choices among rival readings are tried before other changes. That takes a few seconds on a full card.
_MOST_CHOICES = 1500
# Most choices may be among steps that the example never runs, so this many are looked through for those.
_MOST_CHOICES_SEEN = 20 * _MOST_CHOICES
# The float filter sends this many changes ahead of their turn at most. If more pass it, it has told us little.
_MOST_AHEAD = 1500
# Failing the filter adds this to the cost of a change, which makes it some 50 times less likely.
_PUT_OFF = 4.0
# For one line of the script, a trial may take ten times the steps that the program as it stands did, and a few more.
_LONGER = 10
_LEAST_STEPS = 3000
# This many steps for one line of the script are followed one by one, to learn where the example goes.
_MOST_TRACED = 50_000
# Other mends are most likely within this many steps of one.
_NEAR = 1

# If more mends fit than this, the first is little better than a guess, and none is made.
MOST_TO_CHOOSE_FROM = 5
# This many mends fit on a screen with the rest of the report, and so are listed and compared.
MOST_LISTED = 20

# This is told how much of some work is done, and of how much.
ProgressReport = Callable[[int, int], None]


class SearchLimits(NamedTuple):
    """The search ends at whichever of its seconds and its trials runs out first. Either may be infinite."""

    seconds: float
    trials: float = math.inf
    processes: int = 1


class Mend(NamedTuple):
    """A mend is the program that gives the example's results. With no changes of steps, it has another status."""

    steps: bytes
    status: Status | None
    changes: tuple[StepChange, ...] = ()

    @property
    def program(self) -> Program:
        return Program(self.steps, self.status)


@dataclass
class MendSearchResult:
    """This is what the example showed. Steps are numbered as they were before any mend."""

    # This says why the program as it stood failed, and is empty if it passed.
    failure: str
    # The likeliest comes first.
    mends: list[Mend] = field(default_factory=list)
    trials: int = 0
    # This is false if the search was cut short by its limits.
    complete: bool = True
    # Each doubtful step that the example runs is here, with those of its rivals that pass as well.
    open_rivals: dict[int, list[Instruction]] = field(default_factory=dict)
    never_run: list[int] = field(default_factory=list)
    further_value: FurtherValue | None = None

    @property
    def chosen(self) -> Mend | None:
        """Return the mend to make, or None if there is none or the example is too weak to choose."""
        return self.mends[0] if 0 < len(self.mends) <= MOST_TO_CHOOSE_FROM else None

    @property
    def undecided(self) -> list[int]:
        return [step for step, others in self.open_rivals.items() if others]


class _LimitReached(Exception):
    pass


class MendSearch:
    """A search tries changes to the example's program. `rivals` has the other readings of each doubtful step."""

    def __init__(
        self,
        example: WorkedExample,
        rivals: Mapping[int, Sequence[Instruction]],
        limits: SearchLimits,
        report: ProgressReport,
    ) -> None:
        self.example, self.rivals, self.limits, self.report = example, rivals, limits, report
        self.steps, self.status = example.program.steps, example.program.status
        self.start = time.monotonic()
        self.deadline = self.start + limits.seconds
        path: list[int] = []
        first = example.play(example.program, self.start + _FOR_TRACING * limits.seconds, _MOST_TRACED, path)
        if first.endless:
            # Step by step is slow, so a long example gets its full chance at full speed.
            first = example.play(example.program, self.start + _FOR_FIRST_PLAY * limits.seconds, MAX_STEPS)
        self.most = _step_bound(first.longest)
        self.result, self._is_endless, self._run = MendSearchResult(first.failure), first.endless, set(path)
        self._workers = WorkerPool(example, limits.processes)
        self._tried = {self.steps.rstrip(b"\0")}
        self._found: list[Mend] = []
        self._too_long: list[Mend] = []
        self._costs: dict[StepChange, float] = {}

    def run(self) -> MendSearchResult:
        result = self.result
        if result.failure:
            try:
                with collecting_seldom():
                    self._seek()
            except _LimitReached:
                result.complete = False
            finally:
                self._workers.close()
            result.mends = sorted(self._found, key=self._rank)
        if len(result.mends) > 1:
            programs = [mend.program for mend in result.mends[:MOST_LISTED]]
            result.further_value = further_value(self.example, programs, self._later_deadline(), self.most)
        if result.chosen or not result.failure:
            self._weigh_rivals(result.chosen or Mend(self.steps, self.status))
        return result

    def _seek(self) -> None:
        for statuses in other_statuses(self.example.program, self.example.reads_output):
            self._play_all(Mend(self.steps, status) for status in statuses)
            if self._found:
                return
        self._try_steps()
        # The fault may have cut a loop short, and so have set too low a bound.
        while self._too_long and not self._found and self.most < MAX_STEPS:
            self.most, again, self._too_long = min(self.most * _LONGER, MAX_STEPS), self._too_long, []
            self._play_all(mend for mend in again if not mend.changes)
            if not self._found:
                self._play_all(mend for mend in again if mend.changes)

    def _try_steps(self) -> None:
        slips = sorted(SlipOdds(self.steps, self.rivals, self.example.reads_output).slips(self._run))
        self._costs = {change: cost for cost, change in slips}
        self._try_rival_readings()
        self._try_each(filter(self._is_lookalike, self._costs))
        self._try_each(change for change in self._costs if change.kind in ("dropped", "swapped"))
        # The filter would go round an endless loop too, and far more slowly.
        passed, failed = (set(), set()) if self._is_endless else self._filtered()
        self._try_each(islice((change for change in self._costs if change in passed), _MOST_AHEAD))
        self._try_each(sorted(self._costs, key=lambda each: self._costs[each] + (_PUT_OFF if each in failed else 0)))

    def _try_rival_readings(self) -> None:
        # Steps that the example has not reached may be wrong too, and come to light once the first is mended.
        choices = islice(rival_readings(dict(sorted(self.rivals.items()))), _MOST_CHOICES_SEEN)
        reached = (choice for choice in choices if any(change in self._costs for change in choice))
        self._play_all(self._untried(islice(reached, _MOST_CHOICES)))
        if self._found:
            self._try_near(self._found[0].changes[0])

    def _filtered(self) -> tuple[set[StepChange], set[StepChange]]:
        """Return the changes that pass the float filter and those that fail it, as far as its time allows."""
        # Imported here because numpy is slow to load.
        from hp67.mending.float_filter import filter_place

        now = time.monotonic()
        until = now + _FOR_FILTER * (self.deadline - now)
        wanted = (each for each in self._costs if each.kind in ("changed", "added") and each.step in self._run)
        places = dict.fromkeys(StepChange(each.kind, each.step) for each in wanted)
        passed: set[StepChange] = set()
        failed: set[StepChange] = set()
        for place, verdict in self._workers.map(filter_place, ((each, each) for each in places), until, self.most):
            passed.update(place._replace(byte=byte) for byte in verdict.passed)
            failed.update(place._replace(byte=byte) for byte in verdict.failed)
            self._report_progress()
            if time.monotonic() > until:
                break
        return passed, failed

    def _try_each(self, changes: Iterable[StepChange]) -> None:
        self._play_all(self._untried((change,) for change in changes))

    def _play_all(self, candidates: Iterable[Mend]) -> None:
        jobs = ((mend, mend.program) for mend in candidates)
        for mend, played in self._workers.map(WorkedExample.play, jobs, self.deadline, self.most):
            self.result.trials += 1
            if played.endless:
                self._too_long.append(mend)
            # A mend with more done to it is no other mend.
            elif not played.failure and not any(set(each.changes) < set(mend.changes) for each in self._found):
                self._found.append(mend)
                if len(self._found) == 1 and mend.changes:
                    self._after_first(mend.changes[0])
            self._check_limits()

    def _check_limits(self) -> None:
        self._report_progress()
        if time.monotonic() > self.deadline or self.result.trials >= self.limits.trials:
            raise _LimitReached

    def _report_progress(self) -> None:
        if math.isfinite(self.deadline):
            self.report(int(time.monotonic() - self.start), math.ceil(self.deadline - self.start))

    def _after_first(self, change: StepChange) -> None:
        if self._is_rival(change) or self._is_lookalike(change):
            self.deadline = min(self.deadline, time.monotonic() + _FOR_OTHERS * self.limits.seconds)
        # The other rival readings go first.
        if not self._is_rival(change):
            self._try_near(change)

    def _try_near(self, change: StepChange) -> None:
        near = [each for each in self._costs if abs(each.step - change.step) <= _NEAR]
        self._try_each(each for each in near if each.step == change.step or each.byte == change.byte)
        # A mode or a count may be set almost anywhere.
        if change.kind in ("changed", "added"):
            self._try_each(each for each in self._costs if each.kind == "added" and each.byte == change.byte)

    def _is_rival(self, change: StepChange) -> bool:
        return change.kind == "changed" and INSTRUCTIONS[change.byte] in self.rivals.get(change.step, ())

    def _is_lookalike(self, change: StepChange) -> bool:
        if change.kind != "changed":
            return False
        return INSTRUCTIONS[change.byte] in lookalikes(INSTRUCTIONS[self.steps[change.step - 1]])

    def _untried(self, candidates: Iterable[tuple[StepChange, ...]]) -> Iterator[Mend]:
        for changes in candidates:
            steps = self.steps
            for change in changes:
                steps = change.applied(steps)
            if (used := steps.rstrip(b"\0")) not in self._tried:
                self._tried.add(used)
                yield Mend(steps, self.status, changes)

    def _rank(self, mend: Mend) -> tuple[int, float]:
        """Put statuses and rival readings in the order in which they were tried, then look-alikes, then the rest."""
        if not mend.changes or self._is_rival(change := mend.changes[0]):
            return 0, 0
        return 1 if self._is_lookalike(change) else 2, self._costs[change]

    def _later_deadline(self) -> float:
        """Return the deadline for the work that follows the search, which may have used up all the time."""
        return max(self.start + self.limits.seconds, time.monotonic() + _FOR_OTHERS * self.limits.seconds)

    def _weigh_rivals(self, mend: Mend) -> None:
        """Find out whether the example, now that it passes, tells each doubtful step from its rivals."""
        if not self.rivals:
            return
        deadline = self._later_deadline()
        path: list[int] = []
        traced = self.example.play(mend.program, deadline, MAX_STEPS, path)
        if traced.failure:
            return

        def fits(step: int, rival: Instruction) -> bool:
            program = Program(StepChange("changed", step, rival.byte).applied(mend.steps), mend.status)
            return not self.example.play(program, deadline, _step_bound(traced.longest)).failure

        for step, rivals in self.rivals.items():
            if (now := renumbered(step, mend.changes)) is None:
                continue
            if now not in path:
                self.result.never_run.append(step)
            elif others := rivals or sorted(lookalikes(INSTRUCTIONS[mend.steps[now - 1]]), key=lambda each: each.byte):
                fitting = [each for each in others if fits(now, each)]
                if time.monotonic() < deadline:
                    self.result.open_rivals[step] = fitting


def renumbered(step: int, changes: Sequence[StepChange]) -> int | None:
    """Return a step's number after some changes, or None if it is one of those that were changed."""
    for change in changes:
        if change.kind == "added":
            step += 1 if step >= change.step else 0
        elif step == change.step or (change.kind == "swapped" and step == change.step + 1):
            return None
        elif change.kind == "dropped" and step > change.step:
            step -= 1
    return step


def _step_bound(longest: int) -> int:
    return min(_LONGER * longest + _LEAST_STEPS, MAX_STEPS)
