"""Benchmarks are reported as ratios to their group's baseline, measured in the same run.

A benchmark that sets `extra_info["units"]` is reported for one such unit, say one program step.
"""

from collections import defaultdict

import pytest


@pytest.fixture(autouse=True)
def skip_large(request, benchmark):
    if benchmark.disabled and request.node.get_closest_marker("large"):
        pytest.skip("only with --benchmark-enable")


def pytest_terminal_summary(terminalreporter, config):
    groups = defaultdict(dict)
    for result in config._benchmarksession.benchmarks:
        if result:
            groups[result.group][result.name] = result.stats.min / result.extra_info.get("units", 1)
    for group, times in groups.items():
        baseline = next((time for name, time in times.items() if name.startswith("test_baseline")), None)
        if baseline:
            terminalreporter.section(f"{group}: best times over the baseline's")
            for name, time in times.items():
                terminalreporter.write_line(f"{time / baseline:12.2f}  {name}")
