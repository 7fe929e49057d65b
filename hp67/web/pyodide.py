"""Pyodide is Python built for browsers. This module gets it with the user's npm, and has it compile our modules."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from importlib import resources
from pathlib import Path

import platformdirs

from hp67.errors import InputError

PYODIDE_VERSION = "314.0.8"
RUNTIME_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
_MOST_QUOTED_LINES = 6


def find_tool(name: str) -> str:
    if found := shutil.which(name):
        return found
    raise InputError(
        f"Making the single file needs Node.js and its npm, and {name} was not found. "
        "Get both from https://nodejs.org, or with 'sudo apt install nodejs npm', 'brew install node' or "
        "'winget install OpenJS.NodeJS'. Without --output, hp67 web needs neither."
    )


def pyodide_folder(tell: Callable[[str], None]) -> Path:
    """Returns the folder of the npm package. The first time, it says what it is about to fetch, and fetches it."""
    cache = _cache_folder() / f"pyodide-{PYODIDE_VERSION}"
    package = cache / "node_modules" / "pyodide"
    if _is_whole(package):
        return package
    npm = find_tool("npm")
    tell(f"npm will now download Pyodide {PYODIDE_VERSION} (7 MB). It is kept in {cache} for next time.")
    try:
        cache.parent.mkdir(parents=True, exist_ok=True)
        # It is fetched beside its place and then moved, so that a broken download is never taken for a whole one.
        with tempfile.TemporaryDirectory(dir=cache.parent) as scratch:
            fresh = Path(scratch, "new")
            fresh.mkdir()
            options = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-package-lock", "--no-update-notifier"]
            command = [npm, "install", "--prefix", str(fresh), *options, f"pyodide@{PYODIDE_VERSION}"]
            _run(command, fresh, "npm could not fetch Pyodide. Check that this computer is online.")
            if not _is_whole(fresh / "node_modules" / "pyodide"):
                raise InputError("npm did not fetch the whole of Pyodide. Check its settings, and try again.")
            if not _is_whole(package):
                shutil.rmtree(cache, ignore_errors=True)
                fresh.rename(cache)
    except OSError as error:
        if not _is_whole(package):
            reason = (error.strerror or "").lower()
            raise InputError(
                f"{cache}: cannot be written ({reason}). Set XDG_CACHE_HOME to a folder of yours."
            ) from None
    return package


def precompile(pyodide: Path, work: Path) -> None:
    """Runs precompile.py in Pyodide, under Node. Only Pyodide's own Python can make the bytecode that it will load."""
    for name in ("precompile.mjs", "precompile.py"):
        (work / name).write_bytes((resources.files("hp67.web") / name).read_bytes())
    command = [find_tool("node"), str(work / "precompile.mjs"), str(pyodide), str(work)]
    _run(command, work, "Pyodide did not run under this Node.js. It needs version 18 or later.")


def _cache_folder() -> Path:
    if home := os.environ.get("XDG_CACHE_HOME"):
        return Path(home, "hp67").absolute()
    return platformdirs.user_cache_path("hp67", appauthor=False)


def _is_whole(package: Path) -> bool:
    return all((package / name).is_file() for name in RUNTIME_FILES)


def _run(command: list[str], folder: Path, failure: str) -> None:
    try:
        done = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise InputError(f"{failure} {command[0]}: {(error.strerror or '').lower()}.") from None
    if done.returncode:
        last_lines = [line[:200] for line in done.stderr.strip().splitlines()[-_MOST_QUOTED_LINES:]]
        raise InputError("\n".join([f"{failure} It said:", *last_lines]))
