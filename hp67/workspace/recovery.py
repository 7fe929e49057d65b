"""An unsaved program outlives a closed terminal in a recovery file, which is kept in the user's state folder."""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from hp67.errors import InputError
from hp67.files import write_whole
from hp67.workspace.locks import hold, is_held

# A file with this suffix lies beside a recovery file for as long as its command runs.
_IN_USE = ".in-use"
_MOST_NAMED = 3


def state_folder() -> Path:
    """Returns where hp67 keeps things for this user. XDG_STATE_HOME moves it on every system."""
    if home := os.environ.get("XDG_STATE_HOME"):
        return Path(home) / "hp67"
    # Imported here because it is slow to load, and Pyodide does not have it.
    import platformdirs

    return platformdirs.user_state_path("hp67", appauthor=False)


class RecoveryFile:
    """Each command has a recovery file of its own, which is an ordinary state file."""

    def __init__(self) -> None:
        # This is None while there is no file.
        self.path: Path | None = None
        self._in_use: BinaryIO | None = None

    def write(self, state: str) -> Path:
        path = self.path or _folder() / f"unsaved-{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(2).hex()}.txt"
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._in_use = self._in_use or hold(path.with_suffix(_IN_USE))
        except OSError as error:
            raise InputError(f"{path.parent}: cannot be written ({(error.strerror or '').lower()}).") from None
        self.path = path
        write_whole(path, state.encode())
        return path

    def remove(self) -> None:
        if self.path:
            with suppress(OSError):
                self.path.unlink()
        self.leave()

    def leave(self) -> None:
        """Leaves the file for the next start to find."""
        if self.path and self._in_use:
            self._in_use.close()
            with suppress(OSError):
                self.path.with_suffix(_IN_USE).unlink()
        self.path = self._in_use = None


def recovery_notices(command: str, opened: Path | None = None) -> list[str]:
    """Says where the programs are that earlier commands left unsaved, apart from one that has just been `opened`."""
    try:
        files = sorted(_folder().glob("unsaved-*.txt"), reverse=True)
    except (OSError, RuntimeError):
        return []
    left = [path for path in files if not is_held(path.with_suffix(_IN_USE)) and path != (opened and opened.absolute())]
    notices = [
        f"A program that was not saved has been kept in {path}. "
        f"To go on with it, give that file to: hp67 {command} --state FILE. Delete the file when you are done with it."
        for path in left[:_MOST_NAMED]
    ]
    if len(left) > _MOST_NAMED:
        notices.append(f"Older ones are in the same folder: {len(left) - _MOST_NAMED} more.")
    return notices


def _folder() -> Path:
    return state_folder() / "recovery"
