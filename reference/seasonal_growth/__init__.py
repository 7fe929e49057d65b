"""This library fits seasonal growth curves to fish with no starting values, and reads their data files.

>>> from seasonal_growth import fit, read_lengths
>>> round(fit(read_lengths("shiner"), "somers").parameters["k"], 4)
0.9045
"""

from seasonal_growth.asymptote import FordWalford, ford_walford, linf_from_largest, linf_from_three, widest_three
from seasonal_growth.curves import (
    CURVES,
    TAG_CURVES,
    AgeCurve,
    CloernNichols,
    Fabens,
    Pauly1992,
    PaulyGaschuetz,
    PitcherMacDonald,
    Somers,
    SomersIncrement,
    TagCurve,
    VonBertalanffy,
)
from seasonal_growth.datafiles.frequencies import read_frequencies
from seasonal_growth.datafiles.length_at_age import read_lengths
from seasonal_growth.datafiles.tagged_fish import read_tags
from seasonal_growth.datasets import DATASETS
from seasonal_growth.errors import GrowthError, GrowthWarning
from seasonal_growth.fitting.groups import GroupFits, LikelihoodRatio, fit_groups
from seasonal_growth.fitting.least_squares import Comparison, compare, fit
from seasonal_growth.fitting.resampling import Bootstrap, bootstrap
from seasonal_growth.fitting.results import Fit, Prediction
from seasonal_growth.linearised import Linearised, SeasonTest, best_linf, linearise, r2_profile, season_test
from seasonal_growth.mixture import Mixture, MixtureFit, MixtureFits, fit_mixture, fit_mixtures
from seasonal_growth.monthly import MonthlyFit, MonthlyGrowth, TagAges, fit_monthly, month_counts
from seasonal_growth.monthly_uncertainty import MonthTest
from seasonal_growth.provenance import Provenance
from seasonal_growth.samples import LengthAtAge, LengthFrequency, Tags

__all__ = [
    "CURVES",
    "DATASETS",
    "TAG_CURVES",
    "AgeCurve",
    "Bootstrap",
    "CloernNichols",
    "Comparison",
    "Fabens",
    "Fit",
    "FordWalford",
    "GroupFits",
    "GrowthError",
    "GrowthWarning",
    "LengthAtAge",
    "LengthFrequency",
    "LikelihoodRatio",
    "Linearised",
    "Mixture",
    "MixtureFit",
    "MixtureFits",
    "MonthTest",
    "MonthlyFit",
    "MonthlyGrowth",
    "Pauly1992",
    "PaulyGaschuetz",
    "PitcherMacDonald",
    "Prediction",
    "Provenance",
    "SeasonTest",
    "Somers",
    "SomersIncrement",
    "TagAges",
    "TagCurve",
    "Tags",
    "VonBertalanffy",
    "best_linf",
    "bootstrap",
    "compare",
    "fit",
    "fit_groups",
    "fit_mixture",
    "fit_mixtures",
    "fit_monthly",
    "ford_walford",
    "linearise",
    "linf_from_largest",
    "linf_from_three",
    "month_counts",
    "r2_profile",
    "read_frequencies",
    "read_lengths",
    "read_tags",
    "season_test",
    "widest_three",
]
