"""These locks keep two hp67 commands apart. The system lets go of them when a command dies, so none is left behind."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

# A save takes about a millisecond, so whoever holds a folder for this long is some other program.
_PATIENCE_SECONDS = 0.5
_RETRY_SECONDS = 0.002


@contextmanager
def folder_locked(folder: Path) -> Iterator[None]:
    """Keeps other commands from saving in the folder meanwhile. A folder that cannot be locked is used anyway."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError:
        yield
        return
    try:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while _is_taken(descriptor) and time.monotonic() < deadline:
            time.sleep(_RETRY_SECONDS)
        yield
    finally:
        os.close(descriptor)


def hold(path: Path) -> BinaryIO:
    """Makes an empty file that counts as held until it is closed."""
    file = path.open("wb")
    _is_taken(file.fileno())
    return file


def is_held(path: Path) -> bool:
    """Says whether a living command holds the file. One that nobody holds is removed."""
    with suppress(OSError), path.open("rb") as file:
        if _is_taken(file.fileno()):
            return True
    try:
        path.unlink(missing_ok=True)
    except PermissionError:
        # Windows does not remove a file that is open.
        return os.name == "nt"
    except OSError:
        pass
    return False


def _is_taken(descriptor: int) -> bool:
    """Tries for the lock, and says whether someone else has it."""
    if sys.platform in ("win32", "emscripten"):
        return False
    import fcntl

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except OSError:
        # Some network file systems have no locks.
        pass
    return False
