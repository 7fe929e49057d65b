"""How to install the `scan` extra into the Python that is running."""

import json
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
    command = shlex.join([*installer, f"{folder or '.'}[scan]"])
    return f"Install it with: {command}" if folder else f"In the project's folder, install it with: {command}"


def _project_folders() -> Iterator[Path]:
    """Where this code lies, and where it was installed from."""
    folders = [Path(__file__).parents[2]]
    with suppress(PackageNotFoundError):
        origin = json.loads(distribution("hp67").read_text("direct_url.json") or "{}")
        folders += [Path(url2pathname(urlparse(origin["url"]).path))] if "dir_info" in origin else []
    return (each for each in folders if (each / "pyproject.toml").is_file())
