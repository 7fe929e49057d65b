"""These operations load and save cards: from the library, from the user's files, or a side at a time."""

import base64
import binascii
from dataclasses import replace

from hp67.cards.saving import WRITABLE, card_files
from hp67.errors import InputError
from hp67.machine.card import Card, SideKind
from hp67.web.library import LibraryEntry, as_entries, file_name, joined, sides_of
from hp67.web.operations.scripts import open_script
from hp67.web.sections import suggested_name
from hp67.web.session import PageSession

__all__ = [
    "download",
    "feed_blank",
    "feed_other_side",
    "keep",
    "load",
    "open_files",
    "program_form",
    "remove",
    "save",
]


def load(session: PageSession, name: str, side: int) -> None:
    """Loads a card of the library: one `side` of it, or all of it if that is 0."""
    entry = session.library.entry(name)
    if side:
        _feed(session, entry, side)
    else:
        _load_whole(session, entry)


def feed_other_side(session: PageSession) -> None:
    if not session.other_side or session.workspace.view().card_wanted != "read":
        raise InputError("The calculator is not waiting for the other side of a card.")
    load(session, *session.other_side)


def feed_blank(session: PageSession) -> None:
    """Writes one side. The card goes into the library with its first side, so that nothing depends on the second."""
    workspace = session.workspace
    view, calculator = workspace.view(), workspace.debugger.calculator
    if view.error or not (view.program_mode or view.card_wanted == "write"):
        raise InputError("There is nothing to write. Move the switch to PRGM for the program, or press W/DATA.")
    if view.program_mode:
        # A real card records the present flags and modes.
        name, card = suggested_name(view.title), Card(calculator.program.as_listed())
    else:
        name, card = "data", Card(registers=calculator.registers)
    side = workspace.feed_blank()
    if side and side.kind in (SideKind.DATA_1, SideKind.PROGRAM_1):
        _keep_card(session, name, card)


def open_files(
    session: PageSession, files: list[dict[str, str]], keycodes: str = "", layout: str = "", side: int = 0
) -> str:
    """Adds files to the library, loads the first card among them, and opens the first script.

    Files that are the parts of one card are loaded together. Returns "script" if there was one.
    """
    choices = {"keycodes": keycodes or None, "layout": layout or None, "side": side or None}
    opened, refusals = [], []
    for entry in as_entries(map(_unpacked, files), choices):
        try:
            # Either raises InputError for a file that cannot be used.
            _ = entry.text if entry.is_script else entry.card
        except InputError as error:
            refusals.append(str(error))
        else:
            opened.append(_added(session, entry))
    if not opened:
        raise InputError("\n".join(refusals) or "No file was chosen.")
    for refusal in refusals:
        session.tell(refusal, "error")
    if cards := [entry for entry in opened if not entry.is_script]:
        together = joined(cards) if cards[1:] else cards[0]
        _load_whole(session, together or cards[0])
        if not together:
            session.tell(f"Loaded {cards[0].name}. The other cards are in Your cards.")
    if scripts := [entry for entry in opened if entry.is_script]:
        open_script(session, scripts[0].name)
    return "script" if scripts else "card"


def save(session: PageSession, name: str, data: bool, format: str) -> None:
    """Offers the program, or with `data` the registers, as a download."""
    suffix = next((each.suffix for each in WRITABLE if each.name == format), "")
    card = _card_to_save(session, data)
    model = _listing_model(session, card) if format == "listing" else session.workspace.view().model
    written = card_files(card, _with_suffix(name, suffix), format, model=model)
    for path, content in written.files.items():
        session.offer_download(path.name, content)
    # The page is not told whether a download was cancelled, and most formats hold no comments. So a listing is kept.
    _keep_card(session, written.target.stem, card)
    if written.loss:
        session.tell(written.loss, "warning")
    if note := not data and session.workspace.note_on_saving():
        session.tell(note)
    _count_as_saved(session, data)


def keep(session: PageSession, name: str, data: bool) -> None:
    """Puts the program, or with `data` the registers, into the library."""
    _keep_card(session, name, _card_to_save(session, data))
    _count_as_saved(session, data)


def download(session: PageSession, name: str) -> None:
    for file, content in session.library.entry(name).files.items():
        session.offer_download(file.rpartition("/")[2], content)


def remove(session: PageSession, name: str) -> None:
    if name not in session.library.own:
        raise InputError(f"{file_name(name)}: is not one of your cards.")
    if session.library.own[name].only_copy:
        session.ask(f"{name} was made here, and may be in no file. Remove it anyway?")
    session.library.remove(name)


def program_form(session: PageSession) -> None:
    # Imported here because the template library is slow to load in the browser.
    from hp67.reports.program_form import program_form as form_of

    view = session.workspace.view()
    page = form_of(_card_to_save(session, data=False), view.model)
    session.offer_download(f"{suggested_name(view.title)}-form.html", page.encode())


def _unpacked(file: dict[str, str]) -> tuple[str, bytes]:
    try:
        return file_name(file["name"]), base64.b64decode(file["content"], validate=True)
    except (KeyError, ValueError, binascii.Error):
        raise InputError("A file did not arrive whole. Open it again.") from None


def _added(session: PageSession, entry: LibraryEntry) -> LibraryEntry:
    """A card for which the library has no room can still be loaded."""
    try:
        return session.library.add(entry)
    except InputError as error:
        if entry.is_script:
            raise
        session.tell(str(error), "warning")
        return entry


def _load_whole(session: PageSession, entry: LibraryEntry) -> None:
    workspace = session.workspace
    if entry.is_script:
        raise InputError(f"{entry.name}: is a script, and no card. Open it under Script.")
    if entry.is_state:
        session.carry_out(workspace.request_state(entry.text, entry.name))
        return
    # Reading one side alone warns that the other is missing, which is not so if `Crd` is waiting for this one.
    answers_crd = workspace.view().card_wanted == "read" and len(entry.card.sides) == 1
    session.carry_out(workspace.request_card(entry.card if answers_crd else entry.read()))
    session.other_side = None


def _feed(session: PageSession, entry: LibraryEntry, side: int) -> None:
    sides = sides_of(entry.card)
    if len(sides) != 2 or side not in (1, 2):
        raise InputError(f"{entry.name}: has no such side. Load the whole card.")
    session.carry_out(session.workspace.request_card(replace(entry.card, sides=(sides[side - 1],))))
    session.other_side = entry.name, 3 - side


def _card_to_save(session: PageSession, data: bool) -> Card:
    workspace = session.workspace
    if data:
        return Card(registers=workspace.debugger.calculator.registers)
    if not workspace.listing_text():
        raise InputError("There is no program in the calculator. Load one or key one in first.")
    return workspace.program_card()


def _count_as_saved(session: PageSession, data: bool) -> None:
    """Marks a program as saved, and gives `Crd` the blank sides that it is waiting for."""
    workspace = session.workspace
    if not data:
        workspace.debugger.mark_saved()
    while workspace.view().card_wanted == "write" and workspace.saves_data == data and workspace.feed_blank():
        pass


def _listing_model(session: PageSession, card: Card) -> str:
    return (card.program and (card.program.notation or card.program.model)) or session.workspace.view().model


def _keep_card(session: PageSession, name: str, card: Card) -> None:
    written = card_files(card, _with_suffix(name, ".txt"), "listing", model=_listing_model(session, card))
    entry = session.library.keep(written.target.name, written.files[written.target].decode())
    session.tell(f"The card is {entry.name} in Your cards.")


def _with_suffix(name: str, suffix: str) -> str:
    name = file_name(name)
    return name if name.lower().endswith(suffix) else name + suffix
