"""The proof sheet, which shows each step of a repair beside its strip of the scan."""

from collections.abc import Sequence

from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.reports.rendering import render
from hp67.scans.recovery import Recovered


def proof_sheet(source: str, programs: Sequence[Recovered], notes: Sequence[str]) -> str:
    """Return the sheet as one HTML page."""
    return render(
        "proof_sheet.html",
        source=source,
        programs=programs,
        notes=notes,
        keycodes_text=keycodes_text,
        step_name=lambda instruction, model: instruction.mnemonic if model == "97" else keys_67(instruction),
    )
