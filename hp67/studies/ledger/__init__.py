"""The numbers printed in five papers, each with the way to compute it. A module a paper."""

from hp67.calculator import MAX_STEPS
from hp67.studies.cards import LABELS
from hp67.studies.ledger import hoenig_hanumara, ogle, pauly_gaschuetz, somers, stamatopoulos_caddy
from hp67.studies.verdicts import CheckedNumber


def audit(model: str | None = None, max_steps: int = MAX_STEPS) -> dict[str, list[CheckedNumber]]:
    """Every paper's rows, judged afresh. The settings are for the calculator that plays the worked examples."""
    others = (somers, hoenig_hanumara, stamatopoulos_caddy, ogle)
    return {
        pauly_gaschuetz.PAPER: list(pauly_gaschuetz.rows(model, max_steps)),
        **{module.PAPER: list(module.rows()) for module in others},
    }


def cards_table(rows: list[CheckedNumber]) -> list[CheckedNumber]:
    """The fits of Examples 1 to 4, which the authors made with the cards."""
    return [row for row in rows if row.emulator and row.quantity in LABELS.values()]
