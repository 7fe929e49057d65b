import numpy as np
import pytest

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
