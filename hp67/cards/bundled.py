"""The programs and scripts that come with hp67."""

import os
from pathlib import Path

from hp67.errors import InputError
from hp67.files import StrPath

_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package, and a checkout beside it.
PROGRAMS = _PACKAGE / "programs" if (_PACKAGE / "programs").is_dir() else _PACKAGE.parent / "programs"


def locate(name: StrPath, suffix: str) -> Path:
    """The bundled file that `name` stands for, or else `name` itself. A real file of that name wins.

    Part of a bundled name is refused, with the whole.
    """
    path = Path(name)
    if not os.path.lexists(path) and not path.is_absolute() and ".." not in path.parts:
        for bundled in (PROGRAMS / f"{path}{suffix}", PROGRAMS / path):
            # Unlike Path.is_file, this does not raise for a name that is too long.
            if os.path.isfile(bundled):  # noqa: PTH113
                return bundled
        if near := [each for each in _names(suffix) if str(path) in each.split("/")]:
            raise InputError(f"{name}: there is no such file or bundled program. Did you mean {near[0]}?")
    return path


def _names(suffix: str) -> list[str]:
    return sorted(path.relative_to(PROGRAMS).with_suffix("").as_posix() for path in PROGRAMS.rglob(f"*{suffix}"))
