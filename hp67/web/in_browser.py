"""This module answers the single file's requests in its Web Worker, and tells the page what to store."""

import json
import zlib
from collections.abc import Callable, Mapping
from typing import Any

from hp67.calculator import Calculator
from hp67.debugger import Stop
from hp67.errors import InputError
from hp67.machine.state import REGISTER_NAMES
from hp67.web.library import LibraryEntry, entry_data
from hp67.web.links import pack_link, unpack_link
from hp67.web.memory import DOCUMENTS, PageMemory
from hp67.web.protocol import PageProtocol
from hp67.web.sections import suggested_name
from hp67.web.session import HOW_TO_SAVE, PageSession, PageSettings
from hp67.workspace.workspace import Workspace


class BrowserHost:
    """`opening` is what the file itself holds, and `stored` is what the browser has kept from an earlier visit."""

    def __init__(self, opening: Mapping[str, str], stored: Mapping[str, str]) -> None:
        self._opening = opening
        digits = int(opening["digits"]) if "digits" in opening else None
        self.session = session = PageSession(Workspace(Calculator(digits=digits), how_to_save=HOW_TO_SAVE))
        self._memory = PageMemory(session)
        # This is what the storage holds, as far as this tab knows. Anything else there is another tab's work.
        self._known = dict(stored)
        self._edition = str(zlib.crc32(json.dumps(opening, sort_keys=True).encode()))
        operations = (self.make_link, self.open_link, self.make_copy, self.follow, self.keep_both)
        self._protocol = PageProtocol(session, {operation.__name__: operation for operation in operations})
        with session.acting():
            self._open(stored)

    def answer(self, request: str) -> str:
        changes: dict[str, str] = {}
        reply = self._protocol.answer(json.loads(request), save=lambda: changes.update(self._changes()))
        reply["memory"] = {name: {"text": text, "replaces": self._known.get(name)} for name, text in changes.items()}
        self._known |= changes
        return json.dumps(reply)

    def make_link(self, session: PageSession) -> str:
        return pack_link(session.workspace.state_text())

    def open_link(self, session: PageSession, code: str) -> None:
        text = unpack_link(code)
        linked = Workspace(Calculator())
        try:
            linked.request_state(text, "The link").perform()
        except InputError as error:
            raise InputError(f"This link holds no calculator that can be read, and was not opened.\n{error}") from None
        request = session.workspace.request_state(text, "The link")
        if request.question:
            session.ask("The link would replace a program that has been edited and not saved. Open it anyway?")
        elif self._has_registers_to_lose(linked):
            session.ask("The link would replace the numbers in the registers. Open it anyway?")
        session.carry_out(request._replace(question=""))

    def make_copy(self, session: PageSession) -> dict[str, Any]:
        """Returns what a copy of the page opens with: this calculator and its card, but not Your cards."""
        workspace = session.workspace
        view = workspace.view()
        name = suggested_name(view.title)
        cards = json.loads(self._opening["library"])
        if listing := workspace.listing_text():
            present = entry_data(LibraryEntry(f"{name}.txt", {f"{name}.txt": listing.encode()}))
            cards = [present, *(card for card in cards if card["name"] != present["name"])]
        calculator = json.loads(self._memory.document("calculator")) | {"saved": True}
        page = json.loads(self._memory.document("page")) | vars(PageSettings())
        documents = {"library": cards, "calculator": calculator, "page": page}
        opening = {**self._opening, **{name: json.dumps(data) for name, data in documents.items()}}
        return {"opening": opening, "model": view.model, "name": f"{name}.html"}

    def follow(self, session: PageSession, name: str, text: str) -> None:
        """Takes over a document that another tab has stored."""
        if self._known.get(name) == text:
            return
        self._known[name] = text
        if name not in DOCUMENTS:
            return
        pane = session.settings.pane
        self._memory.restore({name: text})
        session.settings.pane = pane
        if name == "calculator":
            session.tell("The calculator was used in another tab. This tab now shows it as it was left there.")
            if session.workspace.runner.busy:
                # Two tabs that both ran the program would keep replacing each other's work.
                session.workspace.runner.hold(lambda: Stop("interrupted", "Held, because another tab is running it."))
        self._memory.mark_stored(name)

    def keep_both(self, session: PageSession, name: str, text: str) -> None:
        if name in DOCUMENTS:
            self._memory.keep_both(name, text, "another tab")

    def _open(self, stored: Mapping[str, str]) -> None:
        if stored.get("edition") == self._edition:
            self._memory.restore({**self._opening, **stored})
            # A tab that has only been opened has nothing to tell the others.
            if not self.session.notices:
                for name in stored.keys() & DOCUMENTS:
                    self._memory.mark_stored(name)
            return
        # The file has been made again with other cards. It opens with those, and the earlier work is kept beside them.
        self._memory.restore(self._opening)
        for name in DOCUMENTS:
            if name in stored:
                self._memory.keep_both(name, stored[name], "your last visit")

    def _changes(self) -> dict[str, str]:
        changes = self._memory.changes()
        if "calculator" in changes:
            # These say which face to draw before Python has started, and which making of the file this work began in.
            notes = {"model": self.session.workspace.debugger.calculator.model, "edition": self._edition}
            changes |= {name: text for name, text in notes.items() if self._known.get(name) != text}
        return changes

    def _has_registers_to_lose(self, linked: Workspace) -> bool:
        """Returns whether a register holds a number that is neither in the link nor in this file."""
        opened = Workspace(Calculator())
        opened.request_state(json.loads(self._opening["calculator"])["state"], "This page").perform()
        now, theirs, first = (each.view().values for each in (self.session.workspace, linked, opened))
        return any(now[name] not in ("0", theirs[name], first[name]) for name in REGISTER_NAMES)


def start(documents: str) -> Callable[[str], str]:
    """Takes JSON from worker.js, and returns the function that answers the page's requests."""
    return BrowserHost(**json.loads(documents)).answer
