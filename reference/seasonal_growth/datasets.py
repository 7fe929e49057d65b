"""This module has the papers' data sets, which every reader takes by name in place of a file."""

from pathlib import Path

DATASETS = {
    "pout": "Norway pout off Scotland, from Gordon 1977; Example 1 of Pauly & Gaschütz 1979",
    "halfbeak": "Halfbeak off Florida, from Berkeley & Houde 1978; Example 2 of Pauly & Gaschütz 1979",
    "shiner": "Emerald shiner in Lake Simcoe, from Campbell & MacCrimmon 1970; Example 3 of Pauly & Gaschütz 1979",
    "snipefish": "Snipefish at the Great Meteor Seamount, from Ehrich 1976; Example 4 of Pauly & Gaschütz 1979",
    "example5": "Made from L∞ = 100, K = 0.2 and t0 = 0; Example 5 of Pauly & Gaschütz 1979",
    "stamatopoulos-caddy": "Simulated tags; Table 1 of Stamatopoulos & Caddy 2010, with three dates repaired",
    "stamatopoulos-caddy-exact": "The same fish with unrounded lengths, recomputed from that paper's monthly K",
}
"""Each name with its credit."""


def dataset_path(name: str) -> Path:
    return Path(__file__).parent / "data" / f"{name}.csv"
