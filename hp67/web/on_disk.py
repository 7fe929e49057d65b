"""`hp67 web` keeps the calculator in its state file, and all else that it remembers in the state folder."""

import hashlib
import os
import threading
from pathlib import Path
from typing import Any

from hp67.errors import InputError
from hp67.files import write_whole
from hp67.web.memory import DOCUMENTS, PageMemory
from hp67.web.protocol import PageProtocol
from hp67.web.session import PageSession
from hp67.workspace.locks import folder_locked
from hp67.workspace.recovery import state_folder


def usual_state_file() -> Path:
    """Returns the state file that is used when `--state` names none, and makes its folder."""
    return _folder() / "state.txt"


class DiskHost:
    """All tabs share its one calculator, so none can undo another's work. Any thread may call it."""

    def __init__(self, session: PageSession, state_path: Path) -> None:
        self.session = session
        self._memory, self._protocol = PageMemory(session), PageProtocol(session)
        self._lock = threading.Lock()
        # The library is the same whichever state file is in use.
        key = hashlib.sha256(os.fsencode(os.path.realpath(state_path))).hexdigest()[:12]
        folder = state_folder() / "web"
        self._paths = {name: folder / f"{name}-{key}.json" for name in DOCUMENTS} | {"library": folder / "library.json"}
        self._known = {name: text for name in DOCUMENTS if (text := self._read(name))}
        self._failing = False
        with session.acting():
            self._memory.restore(self._known, resume=False)

    def answer(self, request: object) -> dict[str, Any]:
        with self._lock:
            return self._protocol.answer(request, self._save)

    def close(self) -> list[str]:
        """Saves for the last time, and returns the warnings that this gives."""
        with self._lock:
            self.session.notices.clear()
            with self.session.acting():
                self._save()
                self.session.workspace.close()
            return [notice["text"] for notice in self.session.notices if notice["kind"] != "info"]

    def _save(self) -> None:
        self.session.workspace.flush()
        changed = self._memory.changes()
        try:
            if changed:
                with folder_locked(_folder()):
                    self._write(changed)
            self._failing = False
        except InputError as error:
            for name in changed:
                self._memory.mark_unstored(name)
            if not self._failing:
                self.session.tell(f"Your cards, the tape and the editor's text are NOT saved. {error}", "warning")
            self._failing = True

    def _write(self, changed: dict[str, str]) -> None:
        # The state file looks after two versions of the calculator itself. The library is compared last, because it
        # takes in whatever the page's document would replace.
        for name in ("page", "library"):
            if name in changed and (theirs := self._read(name)) not in ("", self._known.get(name)):
                self._memory.keep_both(name, theirs, "another hp67 web")
                changed |= self._memory.changes()
        for name in DOCUMENTS:
            if name in changed:
                write_whole(self._paths[name], changed[name].encode())
                self._known[name] = changed[name]

    def _read(self, name: str) -> str:
        try:
            return self._paths[name].read_text(encoding="utf-8", errors="replace")
        except OSError:
            return ""


def _folder() -> Path:
    folder = state_folder() / "web"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        reason = (error.strerror or "").lower()
        raise InputError(f"{folder}: cannot be made ({reason}). Set XDG_STATE_HOME to a folder of yours.") from None
    return folder
