"""Explaining Example 1 against running it, and the cost of a step of a loop that prints as the loop grows."""

import subprocess
import sys
import tracemalloc

import pytest

from hp67 import parse_program
from hp67.explain import explain

PRINTING_SUMS = "LBL A\nSTO I\nLBL 1\nRCL I\n1/X\nST+ 1\nRCL 1\nPRTX\nDSZ I\nGTO 1\nRTN"
STEPS_A_TURN = 8

example_1 = pytest.mark.benchmark(group="Example 1", min_rounds=10)


def play_example_1(command):
    arguments = ["-m", "hp67", command, "--script", "pauly-gaschuetz-1979/example-1.keys"]
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True).stdout


@example_1
def test_baseline_run(benchmark):
    assert b"0.68" in benchmark(play_example_1, "run")


@example_1
def test_explain(benchmark):
    assert b"0.7131192574" in benchmark(play_example_1, "explain")


@pytest.fixture
def results_of(benchmark):
    def measure(steps):
        def job():
            found = explain(parse_program(PRINTING_SUMS), f"{steps // STEPS_A_TURN} A")
            return str(found), found.as_json()

        benchmark.group, benchmark.extra_info["units"] = "steps explained", steps
        _, found = benchmark.pedantic(job, rounds=max(1, 48_000 // steps))
        if not benchmark.disabled:
            tracemalloc.start()
            job()
            benchmark.extra_info["memory"] = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return len(found["accuracy"])

    return measure


def test_baseline_2400_steps(results_of):
    assert results_of(2400) == 300 + 2


@pytest.mark.large
@pytest.mark.parametrize("steps", [24_000, 240_000])
def test_more_steps(results_of, steps):
    assert results_of(steps) == steps // STEPS_A_TURN + 2
