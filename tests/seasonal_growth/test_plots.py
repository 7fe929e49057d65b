import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from seasonal_growth import (
    GrowthError,
    LengthAtAge,
    Somers,
    compare,
    fit,
    fit_groups,
    fit_mixture,
    fit_mixtures,
    fit_monthly,
    plots,
    read_lengths,
)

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
    own = plots.plot_fit(result)
    FigureCanvasAgg(own).draw()
    for legend in filter(None, (axes.get_legend() for axes in own.axes)):
        box = legend.get_window_extent()
        assert not any(box.overlaps(axes.get_window_extent().padded(-1)) for axes in own.axes)
        assert own.bbox.containsx(box.x1) and own.bbox.containsy(box.y1)


def test_a_notebook_shows_the_figure():
    assert plots.plot_linf(POUT, {})._repr_png_().startswith(b"\x89PNG")


def legend_texts(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_axes_have_the_units_of_the_data_and_predicted_ages_are_marked():
    found = fit({"Age (months)": 12 * POUT.age, "FL_mm": 10 * POUT.length})
    above, below = found.plot(predicted=[3]).axes
    assert (above.get_ylabel(), below.get_xlabel()) == ("Fork length (mm)", "Age (months)")
    assert legend_texts(above)[0] == "Somers"
    (mark,) = (line for line in above.lines if line.get_label() == "predicted")
    assert mark.get_xydata()[0] == pytest.approx([36, found.curve.length(3)])
    assert above.get_xlim()[1] > 36


def test_groups_differ_by_more_than_colour_and_keep_their_names():
    axes = RESULTS["groups"]().plot().axes[0]
    assert legend_texts(axes) == ["\\$a", "_b"]
    first, second = axes.get_legend().get_lines()
    assert first.get_marker() != second.get_marker() and first.get_linestyle() != second.get_linestyle()


def test_nothing_runs_below_0():
    axes = fit("shiner").plot(predicted=[-0.2]).axes[0]
    assert axes.get_ylim()[0] == 0
    assert np.nanmin(axes.lines[1].get_ydata()) >= 0
    assert min(band.get_paths()[0].vertices[:, 1].min() for band in axes.collections) >= 0


@pytest.mark.parametrize(("oldest", "lines"), [(5, 5), (40, 0)])
def test_long_lives_get_no_winter_lines(oldest, lines):
    ages, curve = np.linspace(0.1, oldest, 50), Somers(50, 0.3, 0, 0.1, 0.8)
    above, below = plots.plot_lengths(LengthAtAge(ages, curve.length(ages)), curve).axes
    assert sum(line.get_linestyle() == ":" for line in below.lines) == lines
    assert "winter point 0.600" in legend_texts(above)


def test_a_point_is_as_large_as_its_count():
    data = LengthAtAge([1, 2, 3, 4], [10, 17, 21, 24], count=[10, 20, 40, 20])
    areas = fit(data).plot().axes[0].collections[0].get_sizes()
    assert areas / areas[0] == pytest.approx([1, 2, 4, 2])


def test_each_sample_has_a_panel():
    table = {"length": [1, 2, 3, 4, 5], "2021-05": [2, 9, 20, 8, 1], "2021-07": [1, 3, 12, 18, 4]}
    assert [axes.get_title("left") for axes in fit_mixtures(table, 1).plot().axes] == ["2021-05", "2021-07"]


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
