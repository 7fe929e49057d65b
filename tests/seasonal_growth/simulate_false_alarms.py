"""Measure how often a file is warned of although none of its unused columns matters.

Run it as `python tests/seasonal_growth/simulate_false_alarms.py [FILES]`.
"""

import sys
import warnings
from collections import Counter

import numpy as np

from seasonal_growth import VonBertalanffy, fit


def idle_columns(random, ages, lengths):
    """Return columns of every kind that real files have. None tells anything that age and length do not."""
    n = len(ages)
    weight = 0.01 * lengths**3 * random.lognormal(0, 0.1, n)
    return {
        "id": np.arange(1, n + 1),
        "tag": [f"T{number}" for number in random.permutation(10 * n)[:n]],
        "sex": random.choice(["F", "M", "U", ""], n, p=[0.45, 0.45, 0.05, 0.05]),
        "site": random.choice(list("ABCDEFGH")[: random.integers(2, 9)], n),
        "year": random.integers(2015, 2021, n),
        "haul": np.sort(random.integers(1, max(n // random.integers(2, 12), 3), n)),
        "fish no": np.resize(np.arange(1, 13), n),
        "reader": np.resize(["AB", "CD", "EF", "GH", "IJ"], n),
        "depth": random.integers(10, 200, n),
        "temperature": random.normal(12, 3, n).round(1),
        "weight": weight.round(),
        "condition": (100 * weight / lengths**3).round(2),
        "size class": 5 * (lengths // 5),
        "second reading": np.round(ages) + random.choice([-1, 0, 1], n, p=[0.05, 0.9, 0.05]),
        "parasite count": random.poisson(3, n),
        "comment": random.choice(["", "broken otolith", "thin"], n, p=[0.9, 0.05, 0.05]),
    }


def simulated_file(seed):
    """Return 15 to 1,000 fish, with whole or exact ages, an even or growing scatter, and 1 to 10 idle columns."""
    random = np.random.default_rng(seed)
    n = int(np.exp(random.uniform(np.log(15), np.log(1000))))
    ages = [random.integers(1, 11, n), np.minimum(random.geometric(0.3, n), 12), random.uniform(0.5, 9, n).round(2)]
    ages = ages[seed % 3]
    ages = np.sort(ages) if random.random() < 0.5 else ages
    means = VonBertalanffy(60, 0.3, -0.5).length(ages)
    errors = [2 * random.normal(size=n), 0.08 * means * random.normal(size=n), 1.3 * random.standard_t(4, n)]
    lengths = np.maximum(means + errors[random.integers(3)], 2).round(random.integers(2))
    idle = idle_columns(random, ages, lengths)
    chosen = random.choice(list(idle), random.integers(1, 11), replace=False)
    return {"age": ages, "length": lengths} | {str(name): idle[name] for name in chosen}


def alarms(columns):
    """Return the unused columns that a fit warns of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit(columns, VonBertalanffy.name, age="age", length="length")
    return [name for name in columns if any(repr(name) in str(warning.message) for warning in caught)]


if __name__ == "__main__":
    found = [alarms(simulated_file(seed)) for seed in range(int(sys.argv[1]) if sys.argv[1:] else 2000)]
    print(f"{sum(map(bool, found))} of {len(found)} files:", dict(Counter(name for each in found for name in each)))
