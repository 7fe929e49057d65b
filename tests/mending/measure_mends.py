"""This script gives the figures for mending. It plants slips in programs, and counts the trials.

For each slip, it gives the trial at which the search reaches the true program. The trials before that one are counted
and not played, which saves most of the time. So the count leaves out that another mend nearby would lead there sooner.
"""

import math
import random
import statistics
import sys
from unittest.mock import patch

from hp67 import Card, Program, read_program
from hp67.machine.instructions import INSTRUCTIONS
from hp67.mending.changes import StepChange, lookalikes
from hp67.mending.search import MendSearch, SearchLimits
from hp67.mending.trials import TrialResult, WorkedExample, checked_script

EXAMPLES = {
    "pauly-gaschuetz-1979/card-1": "pauly-gaschuetz-1979/example-1",
    "pauly-gaschuetz-1979/card-2": "pauly-gaschuetz-1979/example-4",
    "starter/loan": "starter/loan.keys",
    "starter/solver": "starter/solver.keys",
}
KEYABLE = [each.byte for each in INSTRUCTIONS if each.keyable]
KINDS = ["any other", "another of the card's", "look-alike", "swapped", "left out"]
SLIPS_OF_EACH_KIND = 2
# A slip that makes a line of the script take more steps than this is taken for an endless loop.
ENDLESS = 20_000


class Reached(Exception):
    pass


def slip(kind, steps, choose):
    step = choose.randrange(len(steps) - 1) + 1
    alike = sorted(each.byte for each in lookalikes(INSTRUCTIONS[steps[step - 1]]))
    changes = [StepChange("changed", step, choose.choice(pool)) for pool in (KEYABLE, steps, alike or KEYABLE)]
    return [*changes, StepChange("swapped", step), StepChange("dropped", step)][KINDS.index(kind)]


def trials_to_reach(truth, example):
    """Returns None if the search never tries the true program."""

    def play(example, program, *limits):
        if program.steps.rstrip(b"\0") == truth:
            raise Reached
        return TrialResult("counted", 0)

    search = MendSearch(example, {}, SearchLimits(math.inf), lambda done, total: None)
    try:
        with patch.object(WorkedExample, "play", play):
            search.run()
    except Reached:
        return search.result.trials + 1
    return None


def measure(name):
    program, script, choose = read_program(name), checked_script(EXAMPLES[name]), random.Random(name)
    truth, counts = program.steps.rstrip(b"\0"), []
    for kind in KINDS * SLIPS_OF_EACH_KIND:
        # A slip is drawn again if it is harmless, or if it keeps the program running, which takes minutes to measure.
        while True:
            change = slip(kind, truth, choose)
            example = WorkedExample(script, Card(Program(change.applied(truth), program.status)))
            played = example.play(example.program, math.inf, ENDLESS)
            if played.failure and not played.endless:
                break
        counts.append(trials_to_reach(truth, example) or math.inf)
        print(f"  step {change.step:03d}, {kind}: {counts[-1]}", flush=True)
    print(f"{name}: {len(counts)} slips, median {statistics.median(counts):,} trials, most {max(counts):,}", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or EXAMPLES:
        measure(name)
