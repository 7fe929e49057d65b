"""Time and peak memory for each row, against those at 1,000 rows. Each run reads its file."""

import tracemalloc

import numpy as np
import pytest

from hp67.studies.cards import results, run_cards
from seasonal_growth import Somers, fit, read_lengths, read_tags

# By chance a few fish are caught twice at one age, or seem to grow too fast between two close captures.
pytestmark = pytest.mark.filterwarnings("ignore::seasonal_growth.GrowthWarning")

TRUTH = Somers(30, 0.6, -0.2, 0.3, 0.8)
JOBS = {
    "cards": lambda path: float(results(run_cards(read_lengths(path), 30))["k"]),
    "fit": lambda path: fit(read_lengths(path)).curve.k,
    "fit with unused columns": lambda path: fit(path).curve.k,
    "pairing of captures": lambda path: fit(read_tags(path, fish="tag")).curve.k,
}


def write_fish(path, job, rows):
    choose = np.random.default_rng(0)
    ages = choose.uniform(0.5, 3, rows)
    columns = {"age": ages, "length": TRUTH.length(ages) + choose.normal(0, 0.2, rows)}
    if job == "fit with unused columns":
        columns |= {"id": np.arange(rows), "site": choose.integers(9, size=rows), "weight": columns["length"] ** 3}
    if job == "pairing of captures":
        columns["tag"] = np.arange(rows) // 4
    np.savetxt(path, np.column_stack(list(columns.values())), "%.3f", ",", header=",".join(columns), comments="")


@pytest.fixture(params=JOBS)
def measure(request, benchmark, tmp_path):
    def job():
        return JOBS[request.param](tmp_path / "fish.csv")

    def run(rows):
        write_fish(tmp_path / "fish.csv", request.param, rows)
        benchmark.group, benchmark.extra_info["units"] = f"rows through the {request.param}", rows
        k = benchmark.pedantic(job, rounds=max(1, 30_000 // rows // 3))
        if not benchmark.disabled:
            tracemalloc.start()
            job()
            benchmark.extra_info["memory"] = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return k

    return run


def test_baseline_1000_rows(measure):
    assert measure(1000) == pytest.approx(TRUTH.k, rel=0.02)


@pytest.mark.large
@pytest.mark.parametrize("rows", [10_000, 100_000])
def test_more_rows(measure, rows):
    assert measure(rows) == pytest.approx(TRUTH.k, rel=0.02)
