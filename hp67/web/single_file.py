"""This module makes the page as one file, with Pyodide, this package and its libraries packed into it."""

import gzip
import importlib.util
import json
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from hp67.cards import bundled
from hp67.errors import InputError
from hp67.web.licences import bundled_licences
from hp67.web.memory import DOCUMENTS, PageMemory
from hp67.web.page import page_html
from hp67.web.pyodide import PYODIDE_VERSION, RUNTIME_FILES, find_tool, precompile, pyodide_folder
from hp67.web.session import PageSession

MAX_PAGE_BYTES = 14_000_000
_LIBRARIES = ("lark", "mpmath", "defusedxml", "jinja2", "markupsafe")
# These parts of the packages cannot run in a browser, or are of no use there.
_LEFT_OUT = {
    "hp67": ("cli", "panel", "prompt", "scans", "mending", "studies", "static", "programs"),
    "lark": ("tools", "__pyinstaller"),
    "mpmath": ("tests",),
}
_NEVER_PACKED = ("__pycache__", "*.pyc", "*.so", "*.pyd", "*.c", "*.pyi")


def single_file(session: PageSession, digits: int | None, tell: Callable[[str], None]) -> bytes:
    """Returns a page that opens as the session now is. `tell` is told before anything is downloaded."""
    find_tool("node")
    memory = PageMemory(session)
    opening = {name: memory.document(name) for name in DOCUMENTS}
    if digits:
        opening["digits"] = str(digits)
    runtime = _packed(_runtime_files(pyodide_folder(tell)))
    licences = bundled_licences(_LIBRARIES, PYODIDE_VERSION)
    page = page_html(session.workspace.view().model, opening, runtime, licences).encode()
    if len(page) > MAX_PAGE_BYTES:
        raise InputError(f"With these cards the page would be over {MAX_PAGE_BYTES // 10**6} MB. Give fewer of them.")
    return page


def _runtime_files(pyodide: Path) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        for package in ("hp67", *_LIBRARIES):
            _copy_package(package, work / "packages" / package)
        shutil.copytree(bundled.PROGRAMS, work / "packages" / "hp67" / "programs")
        precompile(pyodide, work)
        made = [work / "python_stdlib.zip", *sorted((work / "packages").rglob("*"))]
        files = {path.relative_to(work).as_posix(): path.read_bytes() for path in made if path.is_file()}
    # The page installs none of the packages that Pyodide's list names.
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes()) | {"packages": {}}
    files["pyodide-lock.json"] = json.dumps(lock).encode()
    return {name: (pyodide / name).read_bytes() for name in RUNTIME_FILES} | files


def _copy_package(name: str, target: Path) -> None:
    spec = importlib.util.find_spec(name)
    if not (spec and spec.origin):
        raise InputError(f"The library {name} is missing. Install hp67 again.")
    ignore = shutil.ignore_patterns(*_NEVER_PACKED, *_LEFT_OUT.get(name, ()))
    # An installed package may be read-only, and the copy must not be.
    shutil.copytree(Path(spec.origin).parent, target, ignore=ignore, copy_function=shutil.copyfile)
    for folder in (target, *filter(Path.is_dir, target.rglob("*"))):
        folder.chmod(0o700)


def _packed(files: Mapping[str, bytes]) -> bytes:
    """Returns the form that worker.js unpacks: gzip over a length, a table of names and sizes, and the contents."""
    table = json.dumps({name: len(content) for name, content in files.items()}).encode()
    return gzip.compress(b"".join([len(table).to_bytes(4, "big"), table, *files.values()]), compresslevel=6, mtime=0)
