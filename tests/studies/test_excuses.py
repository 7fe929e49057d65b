"""The ledger under attack: no excuse may outlive its number."""

import numpy as np
import pytest
from scipy.optimize import least_squares

from hp67.studies import ledger
from hp67.studies.ledger import hoenig_hanumara, ogle, pauly_gaschuetz, somers, stamatopoulos_caddy
from hp67.studies.ledger.common import sample
from hp67.studies.ledger.hoenig_hanumara_tables import PITCHER_MACDONALD_OPTIMUM
from hp67.studies.verdicts import judge
from seasonal_growth import PitcherMacDonald
from seasonal_growth.fitting import statistics

PITCHER_MACDONALD = "Hoenig & Hanumara 1990, Table 1, Pitcher–MacDonald"


def audited():
    return [row for paper in ledger.audit().values() for row in paper]


def audited_with_values_moved(monkeypatch, factor):
    """The emulator and numpy move together, so that their distance gives nothing away."""

    def moved(*arguments, emulator=None, **settings):
        at = next(index for index, argument in enumerate(arguments) if not isinstance(argument, str))
        reference = arguments[at]
        emulator = emulator and str(factor * float(emulator))
        reference = None if reference is None else factor * reference
        return judge(*arguments[:at], reference, *arguments[at + 1 :], emulator=emulator, **settings)

    for paper in (pauly_gaschuetz, somers, hoenig_hanumara, stamatopoulos_caddy, ogle):
        monkeypatch.setattr(paper, "judge", moved)
    return audited()


@pytest.mark.parametrize("factor", [1.00002, 0.99998])
def test_every_explained_row_fails_when_its_value_moves(factor, rows, monkeypatch):
    after = audited_with_values_moved(monkeypatch, factor)
    explained = [moved for row, moved in zip(rows, after, strict=True) if row.explanation]
    assert len(explained) == 45
    assert [row for row in explained if row.verdict != "differs" or "no longer holds" not in row.explanation] == []


def test_a_broken_jacobian_fails_the_rows_that_it_moves_and_no_others(monkeypatch, hp67):
    """A's column becomes that of C = 2πA/K. No other curve's numbers change, and nor do the other standard errors."""
    sound = statistics.jacobian

    def broken(predict, curve, names):
        if isinstance(curve, PitcherMacDonald):
            curve, names = curve.to_pauly_gaschuetz(), ["c" if name == "a" else name for name in names]
        return sound(predict, curve, names)

    monkeypatch.setattr(statistics, "jacobian", broken)
    failed = {(row.source, row.quantity): row.reference for row in audited() if row.verdict == "differs"}
    assert failed[PITCHER_MACDONALD, "SE of C"] == pytest.approx(0.071, abs=5e-4)
    with_c = (
        "SE of C",
        "CV of C",
        *(f"correlation of {pair}" for pair in ("K and C", "t0 and C", "C and ts", "C and L∞")),
    )
    assert set(failed) == {(PITCHER_MACDONALD, quantity) for quantity in with_c}
    assert hp67("verify").exit_code == 1


def test_the_pinned_optimum_is_what_scipy_finds_with_derivatives_by_hand():
    shiner = sample("shiner")
    t = shiner.age

    def residuals_and_slopes(point):
        k, t0, a, ts, linf = point
        angle = 2 * np.pi * (t - ts)
        rest = np.exp(-k * (t - t0) - a * np.sin(angle))
        exponent_slopes = (t - t0, -k, np.sin(angle), -2 * np.pi * a * np.cos(angle))
        slopes = np.column_stack([*(linf * rest * slope for slope in exponent_slopes), 1 - rest])
        return linf * (1 - rest) - shiner.length, slopes

    printed = (0.9080, -0.0838, 0.1944, 0.1127, 10.9432)
    best = least_squares(
        lambda point: residuals_and_slopes(point)[0], printed, lambda point: residuals_and_slopes(point)[1], ftol=1e-14
    )
    rss = 2 * best.cost
    covariance = rss / (16 - 5) * np.linalg.inv(best.jac.T @ best.jac)
    errors = np.sqrt(np.diag(covariance))
    correlations = covariance / np.outer(errors, errors)
    cells = [
        cell
        for index, (estimate, error) in enumerate(zip(best.x, errors, strict=True))
        for cell in (estimate, error, round(error, 4) / round(estimate, 4), *correlations[index, index + 1 :])
    ]
    pinned = [float(cell) for line in PITCHER_MACDONALD_OPTIMUM.strip().splitlines() for cell in line.split()[1:]]
    assert pinned == pytest.approx([*cells, 1 - rss / (shiner.length @ shiner.length)], rel=1e-6)
