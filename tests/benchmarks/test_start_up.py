import subprocess
import sys

import pytest

pytestmark = pytest.mark.benchmark(group="start-up", min_rounds=30)


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True).stdout


def test_baseline_bare_python(benchmark):
    assert benchmark(python, "-c", "pass") == b""


def test_run_card_1(benchmark):
    assert b"0.00" in benchmark(python, "-m", "hp67", "run", "pauly-gaschuetz-1979/card-1")
