"""Time and peak memory for each row, against those at 1,000 rows. Each run reads its file."""

import tracemalloc

import numpy as np
import pytest

from hp67.studies.cards import results, run_cards
from seasonal_growth import Somers, fit, read_lengths

TRUTH = Somers(30, 0.6, -0.2, 0.3, 0.8)
JOBS = {
    "cards": lambda data: float(results(run_cards(data, 30))["k"]),
    "fit": lambda data: fit(data).curve.k,
}


@pytest.fixture(params=JOBS)
def measure(request, benchmark, tmp_path):
    def job():
        return JOBS[request.param](read_lengths(tmp_path / "fish.csv"))

    def run(rows):
        choose = np.random.default_rng(0)
        ages = choose.uniform(0.5, 3, rows)
        np.savetxt(
            tmp_path / "fish.csv", np.column_stack([ages, TRUTH.length(ages) + choose.normal(0, 0.2, rows)]), "%.3f"
        )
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
