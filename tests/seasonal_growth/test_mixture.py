import numpy as np
import pytest
from scipy import optimize, stats

from seasonal_growth import GrowthError, LengthFrequency, Mixture, fit_mixture

MIDDLES = np.arange(10, 60, 2.0)


def counted(mixture):
    return LengthFrequency.from_midlengths(MIDDLES, mixture.expected(MIDDLES, 2))


def test_expected_counts():
    expected = Mixture((100, 50), (20, 30), (2, 3)).expected([20, 25, 30], 2)
    assert expected == pytest.approx([39.945637, 5.0687347, 13.298225])


@pytest.mark.parametrize("objective", ["chi-square", "least-squares"])
@pytest.mark.parametrize(("spread", "sds"), [("free", (2, 4, 3)), ("proportional", (2, 3, 4.2)), ("equal", (3, 3, 3))])
def test_exact_counts_give_back_their_groups(objective, spread, sds):
    truth = Mixture((300, 150, 40), (20, 30, 42), sds)
    found = fit_mixture(counted(truth), 3, objective=objective, spread=spread).mixture
    assert [*found.sizes, *found.means, *found.sds] == pytest.approx([*truth.sizes, *truth.means, *sds], rel=1e-4)


def test_too_many_groups_for_the_classes():
    with pytest.raises(GrowthError, match="fewer --groups"):
        fit_mixture(counted(Mixture([100], [30], [5])), 9)


COUNTS = np.array([3, 14, 41, 52, 30, 11, 12, 25, 31, 22, 9, 2])
EDGES = np.arange(10, 35, 2.0)
CATCH = LengthFrequency(EDGES[:-1], EDGES[1:], COUNTS)


def shares(share, first, second, *sds):
    return share * np.diff(stats.norm.cdf(EDGES, first, sds[0])) + (1 - share) * np.diff(
        stats.norm.cdf(EDGES, second, sds[-1])
    )


@pytest.mark.parametrize(("spread", "df"), [("free", 6), ("equal", 7), ("proportional", 7)])
def test_chi_square_and_its_degrees_of_freedom(spread, df):
    found = fit_mixture(CATCH, 2, spread=spread)
    groups = zip(found.mixture.sizes, found.mixture.means, found.mixture.sds, strict=True)
    expected = sum(size * 2 * stats.norm.pdf(EDGES[:-1] + 1, mean, sd) for size, mean, sd in groups)
    chi_square = np.sum((COUNTS - expected) ** 2 / expected)
    assert (found.minimum, found.df, found.p) == pytest.approx((chi_square, df, stats.chi2.sf(chi_square, df)))
    # Only at the least of Σ(n − E)²/E does the surplus of fish come to half of it.
    assert expected.sum() - COUNTS.sum() == pytest.approx(chi_square / 2, rel=1e-4)


@pytest.mark.parametrize(("spread", "start"), [("free", (0.6, 17, 27, 2, 2.5)), ("equal", (0.6, 17, 27, 2))])
def test_likelihood_against_scipys_multinomial_fit(spread, start):
    n = COUNTS.sum()
    best = optimize.minimize(
        lambda values: 2 * COUNTS @ np.log(COUNTS / (n * shares(*values))),
        start,
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-12, "maxiter": 5000},
    )
    found = fit_mixture(CATCH, 2, objective="likelihood", spread=spread)
    mixture, errors, df = found.mixture, found.standard_errors, 11 - len(start)
    assert (found.minimum, found.df, found.p) == pytest.approx((best.fun, df, stats.chi2.sf(best.fun, df)))
    assert [mixture.sizes[0] / n, *mixture.means, *mixture.sds][: len(start)] == pytest.approx(best.x, rel=1e-5)
    assert sum(mixture.sizes) == pytest.approx(n)

    def with_tails(values):
        low = values[0] * stats.norm.cdf(10, values[1], values[3]) + (1 - values[0]) * stats.norm.cdf(
            10, values[2], values[-1]
        )
        return np.array([low, *shares(*values), 1 - low - shares(*values).sum()])

    slopes = optimize.approx_fprime(best.x, with_tails)
    information = n * slopes.T @ (slopes / with_tails(best.x)[:, None])
    spreads = [errors.sizes[0] / n, *errors.means, *errors.sds][: len(start)]
    assert spreads == pytest.approx(np.sqrt(np.diag(np.linalg.inv(information))), rel=1e-3)


def test_a_surplus_of_fish_beyond_two_percent_is_noted():
    stray = LengthFrequency.from_midlengths([*(EDGES[:-1] + 1), 41], [*COUNTS, 1])
    assert "--objective likelihood" in fit_mixture(stray, 2).notes[-1]
    assert fit_mixture(CATCH, 2).notes == ()
