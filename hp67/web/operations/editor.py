"""These operations say what each line of the editor would become, load its text, and keep it until then."""

from dataclasses import replace
from typing import Any

from hp67.cards import proofread_text
from hp67.cards.loading import parse_card
from hp67.files import printable
from hp67.listings.contents import counted
from hp67.web.session import PageSession

__all__ = ["discard_draft", "keep_draft", "load_listing", "proofread"]

_SOURCE = "the listing"
_GUESSED = "This is not in hp67's own format, so its layout was guessed. Check what each line became."


def proofread(session: PageSession, text: str) -> dict[str, Any]:
    if not text.strip():
        return {
            "lines": [],
            "findings": [],
            "summary": "Type or paste a listing, one step on each line.",
            "loads": False,
        }
    found = proofread_text(text, _SOURCE)
    card, faults = found.card, sum(finding.is_fault for finding in found.findings)
    if card is None:
        held = "This cannot be loaded yet"
    else:
        held = counted(len(card.program.steps), "step") if card.program else "A data card"
    tally = f"{held}: {counted(faults, 'fault')}, {counted(len(found.findings) - faults, 'note')}."
    return {
        "lines": [
            {"number": line.number, "became": printable(line.became), "step": bool(line.steps)} for line in found.lines
        ],
        "findings": [
            {"line": each.line, "message": printable(each.message), "fault": each.is_fault} for each in found.findings
        ],
        "summary": f"{tally} {_GUESSED}" if card and found.imported else tally,
        "loads": card is not None,
    }


def load_listing(session: PageSession, text: str, base: str) -> None:
    """Loads the editor's text. `base` is the listing that the user began to edit."""
    workspace = session.workspace
    present = workspace.listing_text()
    card = parse_card(text, _SOURCE)
    if base == present and card.program and card.program.data is None:
        # The editor leaves out the data lines that the program came with, and they must not drop out of its next file.
        card = replace(card, program=replace(card.program, data=workspace.program_card().registers))
    request = workspace.request_card(card, saved=text == present and not workspace.debugger.edited)
    # To replace a program by one's own edits of it loses nothing.
    session.carry_out(request._replace(question="") if base == present else request)


def keep_draft(session: PageSession, text: str | None, previous: str | None) -> None:
    """Remembers the editor's text. `previous` is what the same tab sent last, so anything else is another tab's."""
    other = session.settings.draft
    if other is not None and other not in (previous, text):
        keep_other_draft(session, other)
    session.settings.draft = text


def discard_draft(session: PageSession, text: str) -> None:
    if text.strip():
        session.ask("The edits have not been loaded or saved. Discard them?")


def keep_other_draft(session: PageSession, text: str) -> None:
    entry = session.library.keep("edits from another tab.txt", text)
    session.tell(f"Another tab has edits of its own. They are kept as {entry.name} in Your cards.", "warning")
