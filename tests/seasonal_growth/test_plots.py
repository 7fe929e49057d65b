import numpy as np
import pytest
from matplotlib.figure import Figure

from seasonal_growth import GrowthError, compare, fit, fit_groups, fit_mixture, fit_monthly, plots, read_lengths

POUT = read_lengths("pout")
PAIRED = {"age": [*POUT.age] * 2, "length": [*POUT.length, *(1.2 * POUT.length)], "site": ["$a"] * 19 + ["_b"] * 19}
RESULTS = {
    "ages": lambda: fit(POUT),
    "tags": lambda: fit("stamatopoulos-caddy"),
    "ranking": lambda: compare("stamatopoulos-caddy"),
    "groups": lambda: fit_groups(PAIRED, "von-bertalanffy", by="site"),
    "monthly": lambda: fit_monthly("stamatopoulos-caddy"),
    "mixture": lambda: fit_mixture({"length": [1, 2, 3, 4, 5], "count": [2, 9, 20, 8, 1]}, 1),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_every_result_draws_on_the_callers_axes_or_its_own(kind):
    figure, result = Figure(), RESULTS[kind]()
    used, spare = figure.subplots(2)
    assert plots.plot_fit(result, ax=used) is figure
    assert (used.has_data(), spare.has_data(), len(figure.axes)) == (True, False, 2)
    assert plots.plot_fit(result)._repr_png_().startswith(b"\x89PNG")


def test_the_bands_are_the_predictions():
    found = fit(POUT)
    for band, name in zip(plots.plot_lengths(found).axes[0].collections, ("confidence", "prediction"), strict=True):
        ages, lengths = band.get_paths()[0].vertices.T
        assert band.get_label() == f"95% {name}"
        assert np.abs(getattr(found.predict(ages), name) - lengths[:, None]).min(axis=1).max() < 1e-9


def test_a_result_of_another_kind_is_refused():
    for plot in (plots.plot_tags, plots.plot_monthly, plots.plot_mixture):
        with pytest.raises(GrowthError, match="plot_fit"):
            plot(fit(POUT))
