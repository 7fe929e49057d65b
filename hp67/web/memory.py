"""The page remembers in a few named documents of JSON. The browser or the state folder holds them.

They are apart so that a key press does not write the whole library again.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from hp67.web.operations.editor import keep_other_draft
from hp67.web.session import PANES, PageSession, PageSettings

DOCUMENTS = ("library", "page", "calculator")
_MOST_LINES = 2000
# These are what a document raises if something else has written to it.
_DAMAGE = (AttributeError, LookupError, TypeError, ValueError, RecursionError)


class PageMemory:
    def __init__(self, session: PageSession) -> None:
        self._session = session
        # This is each document as it was when it was last stored or restored.
        self._stored: dict[str, str] = {}
        self._library: tuple[int, str] = (-1, "")

    def document(self, name: str) -> str:
        session = self._session
        if name == "library":
            if self._library[0] != session.library.revision:
                self._library = session.library.revision, json.dumps(session.library.as_data())
            return self._library[1]
        if name == "page":
            return json.dumps(asdict(session.settings) | {"real_speed": session.workspace.runner.real_speed})
        return json.dumps(self._calculator_data())

    def changes(self) -> dict[str, str]:
        """Returns the documents that have changed since the last call."""
        changed = {name: text for name in DOCUMENTS if (text := self.document(name)) != self._stored.get(name)}
        self._stored |= changed
        return changed

    def mark_stored(self, name: str) -> None:
        self._stored[name] = self.document(name)

    def mark_unstored(self, name: str) -> None:
        self._stored.pop(name, None)

    def restore(self, documents: Mapping[str, str], *, resume: bool = True) -> None:
        """Puts things back as they were. Without `resume`, the calculator has been resumed from its state file."""
        for name in DOCUMENTS:
            if name not in documents:
                continue
            try:
                data = json.loads(documents[name])
                if name == "library":
                    self._session.library.restore(data, merge=False)
                elif name == "page":
                    self._restore_page(data)
                else:
                    self._restore_calculator(data, resume)
            except _DAMAGE:
                self._keep_damaged(name, documents[name])

    def keep_both(self, name: str, text: str, whose: str) -> None:
        """Takes into the library whatever is in another writer's document, which ours is about to replace."""
        session = self._session
        try:
            data = json.loads(text)
            if name == "library":
                session.library.restore(data, merge=True)
            elif name == "page":
                if data["draft"] not in (None, session.settings.draft):
                    keep_other_draft(session, data["draft"])
                if data["script_edited"] and data["script_text"] != session.settings.script_text:
                    kept = session.library.keep(f"script from {whose}.keys", data["script_text"])
                    session.tell(f"The script from {whose} is kept in the list, as {kept.name}.", "warning")
            elif name == "calculator" and data["state"] != session.workspace.state_text():
                kept = session.library.keep(f"calculator from {whose}.txt", data["state"])
                message = f"The calculator from {whose} differs from this one. It is kept as {kept.name} in Your cards."
                session.tell(message, "warning")
        except _DAMAGE:
            self._keep_damaged(name, text)

    def _keep_damaged(self, name: str, text: str) -> None:
        kept = self._session.library.keep(f"damaged {name}.json", text)
        message = f"What was remembered of the {name} could not be read. Its text is {kept.name} in Your cards."
        self._session.tell(message, "warning")

    def _calculator_data(self) -> dict[str, Any]:
        workspace = self._session.workspace
        return {
            "state": workspace.state_text(),
            "unfinished": workspace.unfinished(),
            "tape": workspace.tape(-_MOST_LINES),
            "shown": workspace.shown(-_MOST_LINES),
            "breakpoints": sorted(workspace.debugger.breakpoint_steps),
            "saved": not workspace.debugger.edited,
            "on": self._session.switched_on,
            "other_side": self._session.other_side,
        }

    def _restore_calculator(self, data: Any, resume: bool) -> None:
        workspace = self._session.workspace
        if resume:
            workspace.request_state(data["state"], "The remembered calculator").perform()
        workspace.restore_output([str(line) for line in data["tape"]], [str(line) for line in data["shown"]])
        # Another command, or a card given to this one, may have changed the state file since.
        if not resume and data["state"] != workspace.state_text():
            if not data["saved"] and not workspace.debugger.edited:
                self.keep_both("calculator", json.dumps(data), "your last visit")
            return
        workspace.restore_unfinished(data["unfinished"])
        for step in data["breakpoints"]:
            workspace.debugger.add_breakpoint(int(step))
        if data["saved"]:
            workspace.debugger.mark_saved()
        self._session.switched_on = bool(data["on"])
        other = data.get("other_side")
        self._session.other_side = (str(other[0]), int(other[1])) if other else None

    def _restore_page(self, data: Any) -> None:
        session = self._session
        session.settings = PageSettings(
            pane=data["pane"] if data["pane"] in PANES else "",
            sound=bool(data["sound"]),
            draft=None if data["draft"] is None else str(data["draft"]),
            script_name=str(data["script_name"]),
            script_text=str(data["script_text"]),
            script_edited=bool(data["script_edited"]),
        )
        session.workspace.runner.real_speed = bool(data["real_speed"])
        if script := session.library.own.get(session.settings.script_name):
            session.script_cards = dict(list(script.files.items())[1:])
