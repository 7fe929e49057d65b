"""Users' files are read within a limit and written whole or not at all, and their text is kept harmless."""

import codecs
import os
import re
import stat
import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from hp67.errors import FileExistsAlready, InputError

MAX_FILE_BYTES = 1_000_000

StrPath = str | os.PathLike[str]

# An encoding is guessed from this many bytes at the start, which keeps a large file quick.
_SAMPLE_FOR_ZEROS = 2000
_SAMPLE_FOR_SIGNS = 100_000
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LINE_END = re.compile("\r\r\n|\r\n?|[\x85\u2028\u2029]")
# UTF-32 comes first, because its mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Western Windows wins a tie. The others place the calculator's signs elsewhere: Greek, Hebrew, DOS, Mac, East Asian.
# UTF-8 is here for a file with a stray byte.
_CODE_PAGES = ("cp1252", "utf-8", "cp1253", "cp1255", "cp437", "cp850", "mac-roman", "cp932", "gbk", "cp949")
_SIGN_WORD = (
    r"(?i:(?:STO?)?[×÷]\w?|x²|√x?|π|RCL[Σ∑]\+?|[Σ∑][-+]|x[≤≠][y0]\??|[xp][«⇄][yis]|[a-z.]{0,5}[→↑↓][a-z.]{0,4})[;,]?"
)


def printable(text: str) -> str:
    """Returns one line of a user's text, with nothing left in it that a terminal would obey."""
    return _CONTROLS.sub("\ufffd", text.replace("\t", " "))


class StandardInput(str):
    """This stands for `-` on the command line. It is a name for messages, and `read_bytes` reads it."""

    def __new__(cls) -> "StandardInput":
        return super().__new__(cls, "standard input")

    def exists(self) -> bool:
        return True

    @cached_property
    def data(self) -> bytes:
        """The bytes are kept, because a pipe can be read only once."""
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""


def read_bytes(path: StrPath) -> bytes:
    """Reads a listing, script or card file."""
    return within_limit(read_start(path), path)


def read_start(path: StrPath) -> bytes:
    """Reads a whole file, or enough of it to show that it is over the limit."""
    try:
        if isinstance(path, StandardInput):
            return path.data
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({_cause(error)}). Check the file's name.") from None


def within_limit(data: bytes, source: StrPath) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{source}: is over the limit of 1 MB. Cut it down to the program or script itself.")
    return data


def decode(data: bytes) -> str:
    """Decodes text as editors save it, with every line end turned into a newline."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding, "replace") if encoding else data.decode()
    except UnicodeDecodeError:
        text = data.decode(max(_CODE_PAGES, key=lambda name: _signs_in(data, name)), "replace")
    return _LINE_END.sub("\n", text).rstrip("\0\x1a")


def refuse_to_overwrite(paths: Iterable[Path]) -> None:
    for taken in filter(os.path.lexists, paths):
        raise FileExistsAlready(taken)


def refuse_unwritable(path: Path) -> None:
    """A rename would replace a read-only file or a device as readily as any other file, so both are refused first."""
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return
    except (OSError, ValueError) as error:
        raise _cannot_write(path, error) from None
    if stat.S_ISDIR(mode):
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    if not stat.S_ISREG(mode):
        raise InputError(f"{path}: is not an ordinary file. Give the name of a file to write.")
    # An administrator has access to everything, and should be held back by the file's own marking all the same.
    if not (mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise InputError(f"{path}: is read-only, so it was not replaced. Choose another name, or make it writable.")


def write_whole(path: StrPath, data: bytes, like: Path | None = None) -> None:
    """Writes beside the target and renames, so that a failure leaves the old file as it was.

    A new file gets the permissions of the file `like`, if one is given.
    """
    write_all({Path(path): data}, like=like)


def write_all(files: Mapping[Path, bytes], superseded: Sequence[Path] = (), like: Path | None = None) -> None:
    """Writes as `write_whole` does, but replaces nothing, and removes nothing `superseded`, until all is written."""
    for path in (*files, *superseded):
        refuse_unwritable(path)
    drafts: dict[Path, Path] = {}
    try:
        try:
            for path, data in files.items():
                target = Path(os.path.realpath(path))
                draft = target.parent / f".hp67-{os.urandom(8).hex()}.part"
                drafts[draft] = target
                draft.write_bytes(data)
                if model := target if target.exists() else like:
                    draft.chmod(model.stat().st_mode)
            for draft, path in drafts.items():
                draft.replace(path)
            for path in superseded:
                path.unlink(missing_ok=True)
        finally:
            for draft in drafts:
                draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise _cannot_write(path, error) from None


def _cannot_write(path: Path, error: Exception) -> InputError:
    return InputError(f"{path}: cannot be written ({_cause(error)}). Choose another place.")


def _unmarked_utf16(data: bytes) -> str | None:
    """Text that is mostly ASCII has a zero in every other byte."""
    top = data[:_SAMPLE_FOR_ZEROS]
    even, odd = top[::2].count(0), top[1::2].count(0)
    # A quarter of all the bytes are zeros in one position, and few are in the other.
    if 4 * max(even, odd) > len(top) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _signs_in(data: bytes, encoding: str) -> int:
    """Counts the words that come out as the calculator's own in a code page, since a file does not name its own."""
    words = data[:_SAMPLE_FOR_SIGNS].decode(encoding, "replace").split()
    return sum(not word.isascii() and bool(re.fullmatch(_SIGN_WORD, word)) for word in words)


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
