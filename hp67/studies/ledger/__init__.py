"""The ledger has the numbers printed in five papers, and the way to compute each. Each paper has a module."""

from hp67.calculator import MAX_STEPS
from hp67.studies.ledger import hoenig_hanumara, ogle, pauly_gaschuetz, somers, stamatopoulos_caddy
from hp67.studies.verdicts import CheckedNumber

PAPERS = {module.PAPER: module for module in (pauly_gaschuetz, somers, hoenig_hanumara, stamatopoulos_caddy, ogle)}
# These are the bundled data sets that the checks read.
DATA_SETS = {
    **{fit.fish: f"{pauly_gaschuetz.PAPER}, Example {fit.example}" for fit in pauly_gaschuetz.FITS},
    "example5": f"{pauly_gaschuetz.PAPER}, Example 5",
    "stamatopoulos-caddy": f"{stamatopoulos_caddy.PAPER}, Table 1, with three dates and three lengths corrected",
    "stamatopoulos-caddy-exact": "the same, with unrounded lengths that we generated from the paper's K",
}


def audit(model: str | None = None, max_steps: int = MAX_STEPS) -> dict[str, list[CheckedNumber]]:
    """Judges every paper's numbers afresh. The settings are for the calculator that plays the worked examples."""
    return {
        paper: list(module.rows(model, max_steps) if module is pauly_gaschuetz else module.rows())
        for paper, module in PAPERS.items()
    }
