"""Programs and scripts can be given by name if they are in a folder of HP67_PATH, or come with hp67."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from hp67.cards.formats import CARD_SUFFIXES
from hp67.cards.side_files import SIDE_MARKS, side_path
from hp67.errors import InputError
from hp67.files import StrPath

_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package, and a checkout beside it.
PROGRAMS = _PACKAGE / "programs" if (_PACKAGE / "programs").is_dir() else _PACKAGE.parent / "programs"

LISTING, SCRIPT = ".txt", ".keys"
# The name of a program or of a script may leave out these suffixes.
_SUFFIXES = {LISTING: CARD_SUFFIXES, SCRIPT: (SCRIPT,)}
# Without a limit, a home folder in HP67_PATH would be searched to its last file.
_DEEPEST_FOLDER = 3
# This lets through about one wrong letter in seven.
_LIKENESS_OF_A_SLIP = 0.85
_FIRST_SIDE = re.compile(rf"(.+)([{''.join(SIDE_MARKS)}])1")

# Unlike Path.is_file, this does not raise for a name that is too long.
_is_file = os.path.isfile


def folders() -> list[Path]:
    """Returns the folders in which names are looked for, in order."""
    own = filter(None, os.environ.get("HP67_PATH", "").split(os.pathsep))
    return [*(with_home(folder) for folder in own), PROGRAMS]


def with_home(name: StrPath) -> Path:
    """Expands any ~ in a name that no shell has seen. A real file of that name wins."""
    return Path(name if os.path.lexists(name) else os.path.expanduser(name))  # noqa: PTH111


def locate(name: StrPath, suffix: str) -> Path:
    """Returns the program or script that `name` stands for, or else `name` itself. A real file of that name wins.

    Part of a name, or a slip in one, is refused with the whole.
    """
    path = with_home(name)
    if os.path.lexists(path) or path.is_absolute() or ".." in path.parts or _has_two_sides(path):
        return path
    return _named_or_refused(path, suffix) or path


def from_folder(folder: Path, name: str) -> Path:
    """Finds a program that a script in `folder` names, as `locate` would. The working folder plays no part."""
    path = Path(os.path.expanduser(name))  # noqa: PTH111
    beside = _named(path, LISTING, [folder]) if not os.path.lexists(folder / path) else folder / path
    return beside or _named_or_refused(path, LISTING) or folder / path


def is_script(name: str) -> bool:
    """Returns whether a name is a keystroke script's, by its suffix or because only a script has it."""
    path = with_home(name)
    if path.suffix.lower() == SCRIPT:
        return True
    return not os.path.lexists(path) and not _named(path, LISTING) and bool(_named(path, SCRIPT))


def names(suffix: str) -> dict[str, Path]:
    """Returns every program or script that can be named, with the file that `locate` finds for it."""
    found: dict[str, Path] = {}
    for folder in folders():
        files = [path for path in _files(folder, _DEEPEST_FOLDER) if path.suffix.lower() in _SUFFIXES[suffix]]
        for path in sorted(_whole_cards(files)):
            name = path.relative_to(folder)
            # A file that another would hide keeps its suffix.
            for each in (name.with_suffix(""), name):
                if _named(each, suffix) == path:
                    found[each.as_posix()] = path
                    break
    return found


def own_files() -> dict[str, Path]:
    """Returns the files that come with hp67, by names such as starter/loan.txt."""
    return {path.relative_to(PROGRAMS).as_posix(): path for path in _files(PROGRAMS, _DEEPEST_FOLDER)}


def _named_or_refused(name: Path, suffix: str) -> Path | None:
    if found := _named(name, suffix):
        return found
    if near := _nearest(name.as_posix(), list(names(suffix))):
        raise InputError(f"{name}: there is no such file or bundled program. Did you mean {near}?")
    return None


def _named(name: Path, suffix: str, among: list[Path] | None = None) -> Path | None:
    endings = (*_SUFFIXES[suffix], *map(str.upper, _SUFFIXES[suffix]), "")
    paths = (folder / f"{name}{ending}" for folder in among or folders() for ending in endings)
    return next((path for path in paths if _is_file(path) or _has_two_sides(path)), None)


def _has_two_sides(path: Path) -> bool:
    """Returns whether `write_card` made two files for this name. A listing is always one, even card-1.txt."""
    if path.suffix.lower() in ("", LISTING, SCRIPT):
        return False
    return any(all(_is_file(side_path(path, mark, number)) for number in (1, 2)) for mark in SIDE_MARKS)


def _whole_cards(files: list[Path]) -> set[Path]:
    cards = set(files)
    for path in files:
        if (side := _FIRST_SIDE.fullmatch(path.stem)) and _has_two_sides(whole := path.with_stem(side[1])):
            cards = cards - {path, side_path(whole, side[2], 2)} | {whole}
    return cards


def _files(folder: Path, depth: int) -> Iterator[Path]:
    try:
        entries = [entry for entry in folder.iterdir() if not entry.name.startswith(".")]
    except OSError:
        return
    for entry in entries:
        if _is_file(entry):
            yield entry
        elif depth:
            yield from _files(entry, depth - 1)


def _nearest(name: str, known: list[str]) -> str | None:
    from difflib import get_close_matches

    parts = [each for each in known if name in each.split("/")]
    return next(iter(parts or get_close_matches(name[:100], known, 1, _LIKENESS_OF_A_SLIP)), None)
