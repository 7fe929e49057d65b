"""Benchmarks are reported as ratios to their group's baseline, measured in the same run.

A benchmark that sets `extra_info["units"]` is reported for one such unit, say one program step. One that sets
`extra_info["memory"]` has that reported in the same way.
"""

from collections import defaultdict

import pytest


@pytest.fixture(autouse=True)
def skip_large(request):
    if not request.config.getoption("benchmark_enable") and request.node.get_closest_marker("large"):
        pytest.skip("only with --benchmark-enable")


def pytest_terminal_summary(terminalreporter, config):
    groups = defaultdict(dict)
    for result in config._benchmarksession.benchmarks:
        if result:
            units = result.extra_info.get("units", 1)
            groups[f"{result.group}: best times"][result.name] = result.stats.min / units
            if "memory" in result.extra_info:
                groups[f"{result.group}: peak memory"][result.name] = result.extra_info["memory"] / units
    for group, costs in groups.items():
        baseline = next((cost for name, cost in costs.items() if name.startswith("test_baseline")), None)
        if baseline:
            terminalreporter.section(f"{group} over the baseline's")
            for name, cost in costs.items():
                terminalreporter.write_line(f"{cost / baseline:12.2f}  {name}")
