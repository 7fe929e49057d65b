"""Users' files: read within a limit, written whole or not at all, and their text kept harmless."""

import codecs
import os
import re
from pathlib import Path

from hp67.errors import InputError

MAX_FILE_BYTES = 1_000_000

StrPath = str | os.PathLike[str]

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """One line of a user's text, with nothing left in it that a terminal would obey."""
    return _CONTROLS.sub("\ufffd", text.replace("\t", " "))


def read_bytes(path: StrPath) -> bytes:
    """A listing, script or card file."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({_cause(error)}). Check the file's name.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is over the limit of 1 MB. Cut it down to the program or script itself.")
    return data


def decode(data: bytes) -> str:
    """Text as editors save it, with every line end turned into a newline."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_whole(path: StrPath, data: bytes) -> None:
    """Write beside the target and rename, so that a failure leaves the old file as it was."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".hp67-{os.getpid()}.part"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: is not an ordinary file. Give the name of a file to write.")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({_cause(error)}). Choose another place.") from None


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
