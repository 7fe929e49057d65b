"""This module says how to install the `scan` extra into the Python that is running."""

import json
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, distribution
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname


def install_advice() -> str:
    """The project is not on PyPI, so the extra is asked of its folder."""
    folder = next(_project_folders(), None)
    has_pip = find_spec("pip") is not None
    installer = (
        [sys.executable, "-m", "pip", "install"] if has_pip else ["uv", "pip", "install", "--python", sys.executable]
    )
    command = _command_line([*installer, f"{folder or '.'}[scan]"])
    return f"Install it with: {command}" if folder else f"In the project's folder, install it with: {command}"


def _command_line(words: list[str]) -> str:
    """Quotes a command for the user's shell. Command Prompt knows only double quotes, and PowerShell takes them too."""
    if sys.platform != "win32":
        return shlex.join(words)
    line = " ".join(word if re.fullmatch(r"[\w.:\\/-]+", word) else f'"{word}"' for word in words)
    # PowerShell would take a command that begins with a quote for a mere text.
    return f"{line}\nIn PowerShell, put & and a space before it." if line.startswith('"') else line


def _project_folders() -> Iterator[Path]:
    """Yields the folder where this code lies and the one that it was installed from, if they hold the project."""
    folders = [Path(__file__).parents[2]]
    with suppress(PackageNotFoundError):
        origin = json.loads(distribution("hp67").read_text("direct_url.json") or "{}")
        if "dir_info" in origin:
            folders.append(Path(url2pathname(urlparse(origin["url"]).path)))
    return (each for each in folders if (each / "pyproject.toml").is_file())
