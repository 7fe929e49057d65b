"""The proof sheet, which shows each step of a repair beside its strip of the scan."""

from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.mending import Repair
from hp67.reports.rendering import render


def proof_sheet(repair: Repair) -> str:
    """Return the sheet as one HTML page."""
    return render(
        "proof_sheet.html",
        source=repair.pages.contents.source,
        programs=repair.recovered,
        notes=[*repair.warnings, *repair.notes],
        keycodes_text=keycodes_text,
        step_name=lambda instruction, model: instruction.mnemonic if model == "97" else keys_67(instruction),
    )
