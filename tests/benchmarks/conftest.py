"""Benchmarks are reported as ratios to their group's baseline, measured in the same run.

A benchmark that sets `extra_info["units"]` is reported for one such unit, say one program step. One that sets
`extra_info["memory"]` has that reported in the same way. One that lists `extra_info["baselines"]`, a time for each of
its rounds, is reported as the median of the rounds' ratios.
"""

from collections import defaultdict
from statistics import median

import pytest


@pytest.fixture(autouse=True)
def skip_large(request):
    if not request.config.getoption("benchmark_enable") and request.node.get_closest_marker("large"):
        pytest.skip("only with --benchmark-enable")


def pytest_terminal_summary(terminalreporter, config):
    groups = defaultdict(dict)
    paired = {}
    for result in config._benchmarksession.benchmarks:
        if result and "baselines" in result.extra_info:
            rounds = zip(result.stats.data, result.extra_info["baselines"], strict=True)
            paired[result.name] = median(time / baseline for time, baseline in rounds) / result.extra_info["units"]
        elif result:
            units = result.extra_info.get("units", 1)
            groups[f"{result.group}: best times"][result.name] = result.stats.min / units
            if "memory" in result.extra_info:
                groups[f"{result.group}: peak memory"][result.name] = result.extra_info["memory"] / units
    report(terminalreporter, "machine: median times", paired, 1)
    for group, costs in groups.items():
        baseline = next((cost for name, cost in costs.items() if name.startswith("test_baseline")), None)
        report(terminalreporter, group, costs, baseline)


def report(terminal, title, costs, baseline):
    if costs and baseline:
        terminal.section(f"{title} over the baseline's")
        for name, cost in costs.items():
            terminal.write_line(f"{cost / baseline:12.2f}  {name}")
