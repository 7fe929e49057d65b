"""Measure how often a 95% bootstrap interval holds the truth.

Run it as `python tests/seasonal_growth/simulate_coverage.py [SAMPLES]`.
"""

import sys
from collections import Counter

import numpy as np

from seasonal_growth import GrowthError, LengthAtAge, Somers, VonBertalanffy, bootstrap, fit

REFITS = 199
# Each curve has the range of its ages, and the standard deviation of its lengths.
DESIGNS = {
    VonBertalanffy(50, 0.35, -0.2): (1, 10, 1.5),
    Somers(30, 0.6, -0.2, 0.3, 0.7): (0.3, 4.2, 0.3),
}


def coverage(truth, n, samples):
    """Return the share of samples whose interval held each parameter. A sample that is refused counts as a miss."""
    youngest, oldest, sd = DESIGNS[truth]
    ages, generator, held = np.linspace(youngest, oldest, n), np.random.default_rng(n), Counter()
    for seed in range(samples):
        data = LengthAtAge(ages, truth.length(ages) + generator.normal(0, sd, n))
        try:
            intervals = bootstrap(fit(data, truth.name), REFITS, seed=seed).intervals
        except GrowthError:
            continue
        held.update(name for name, (low, high) in intervals.items() if low <= truth.parameters[name] <= high)
    return {name: held[name] / samples for name in truth.parameters}


if __name__ == "__main__":
    for curve in DESIGNS:
        for size in (10, 60):
            shares = coverage(curve, size, int(sys.argv[1]) if sys.argv[1:] else 1000)
            print(curve.name, f"n = {size}:", *(f"{name} {share:.1%}" for name, share in shares.items()), flush=True)
