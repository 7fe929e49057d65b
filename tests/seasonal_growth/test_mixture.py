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


@pytest.mark.parametrize("objective", ["chi-square", pytest.param("least-squares", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("spread", "sds"), [("free", (2, 4, 3)), ("proportional", (2, 3, 4.2)), ("equal", (3, 3, 3))])
def test_exact_counts_give_back_their_groups(objective, spread, sds):
    truth = Mixture((300, 150, 40), (20, 30, 42), sds)
    found = fit_mixture(counted(truth), 3, objective=objective, spread=spread).mixture
    assert [*found.sizes, *found.means, *found.sds] == pytest.approx([*truth.sizes, *truth.means, *sds], rel=1e-4)


def test_too_many_groups_for_the_classes():
    with pytest.raises(GrowthError, match="fewer groups="):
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
    assert "objective='likelihood'" in fit_mixture(stray, 2).notes[-1]
    assert fit_mixture(CATCH, 2).notes == ()


def notes_on(counts, groups, **settings):
    data = LengthFrequency.from_midlengths(11 + 2 * np.arange(len(counts)), counts)
    return " ".join(fit_mixture(data, groups, **settings).notes)


@pytest.mark.parametrize(("counts", "edge"), [([90, 60, 40, 25, 15, 9], 10), ([9, 15, 25, 40, 60, 90], 22)])
def test_a_mean_goes_no_further_than_the_edge_of_the_classes(counts, edge):
    found = fit_mixture(LengthFrequency.from_midlengths(range(11, 22, 2), counts), 1)
    assert (found.mixture.means[0], "at the edge of the lengths" in found.notes[0]) == (pytest.approx(edge), True)


@pytest.mark.parametrize(("objective", "sd"), [("chi-square", 1), ("likelihood", 0.5)])
def test_a_spike_is_held_to_the_least_spread(objective, sd):
    note = notes_on([2, 9, 20, 9, 2, 0, 0, 0, 30, 0, 0], 2, objective=objective)
    assert f"Group 2 lies on the bound σ = {sd:g}," in note


@pytest.mark.parametrize(
    ("counts", "groups", "note"),
    [
        (COUNTS, 2, ""),
        (COUNTS, 1, "These groups do not fit"),
        (COUNTS * 1.5, 2, "Some counts are not whole"),
        ([0, 0, 0, 0, 2, 9, 20, 9, 2, 0, 0], 1, "6 classes expect less than one fish"),
    ],
)
def test_notes_on_the_test_of_fit(counts, groups, note):
    found = notes_on(counts, groups, objective="likelihood")
    assert found.startswith(note) if note else not found


@pytest.mark.parametrize(("deviance", "poor"), [(12.5, False), (12.7, True)])
def test_a_fit_is_poor_below_five_percent(deviance, poor):
    # The deviance grows in step with the catch, and the 5% point of χ² on 6 degrees of freedom is 12.59.
    scale = deviance / fit_mixture(CATCH, 2, objective="likelihood").minimum
    assert ("do not fit" in notes_on(COUNTS * scale, 2, objective="likelihood")) == poor


def test_given_means_lead_to_the_same_split_in_order_of_length():
    sought, given = fit_mixture(CATCH, 2), fit_mixture(CATCH, 2, means=[28, 16])
    assert given.mixture.means == pytest.approx(sought.mixture.means, rel=1e-5)
    for means in ([16], [16, 35], [9, 28]):
        with pytest.raises(GrowthError, match="from 10 to 34 for each of 2"):
            fit_mixture(CATCH, 2, means=means)


def test_a_split_prints_each_groups_estimates_and_errors():
    found = fit_mixture(CATCH, 2, objective="likelihood")
    row = next(line for line in repr(found).splitlines() if line.startswith("2 "))
    pairs = [
        getattr(each, name)[1] for name in ("sizes", "means", "sds") for each in (found.mixture, found.standard_errors)
    ]
    printed = [float(cell.strip("()")) for cell in row.split()[1:]]
    assert printed == pytest.approx([*pairs, pairs[4] / pairs[2]], rel=5e-3)


def test_an_open_class_expects_the_whole_tail():
    data = LengthFrequency([-np.inf, *EDGES[1:-1]], [*EDGES[1:-1], np.inf], COUNTS)
    for objective in ("chi-square", "likelihood"):
        found = fit_mixture(data, 2, objective=objective)
        sizes, groups = found.mixture.sizes, stats.norm(found.mixture.means, found.mixture.sds)
        assert found.expected[[0, -1]] == pytest.approx([groups.cdf(12) @ sizes, groups.sf(32) @ sizes])


@pytest.mark.parametrize(("last", "noted"), [(8, False), (10, True)])
def test_where_a_surplus_begins_to_be_noted(last, noted):
    counts = [*COUNTS[:-1], last]
    found = fit_mixture(LengthFrequency(EDGES[:-1], EDGES[1:], counts), 2)
    surplus = sum(found.mixture.sizes) / sum(counts) - 1
    assert surplus == pytest.approx(0.02, abs=0.005)
    assert (surplus > 0.02, "add up to" in " ".join(found.notes)) == (noted, noted)


@pytest.mark.parametrize("means", [(16, 34), (34, 52), (16, 52)])
def test_two_groups_take_the_two_of_three_peaks_that_they_start_on(means):
    data = counted(Mixture((200, 200, 200), (16, 34, 52), (2, 2, 2)))
    found = fit_mixture(data, 2, objective="least-squares", spread="equal", means=means)
    assert found.mixture.means == pytest.approx(means)
