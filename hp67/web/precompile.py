"""This script compiles Python source while the single file is made, which takes most of the time off its start.

Pyodide runs this, with the working folder at /work. It imports nothing of ours at the top, as the path is not yet set.
"""

import importlib
import importlib.util
import marshal
import sys
import zipfile
from pathlib import Path

# These import, between them, all that the page can use.
_ENTRIES = ("hp67.web.in_browser", "hp67.reports.program_form", "hp67.debugger.why", "hp67.tabulating.equation")


def _bytecode(source: bytes, name: str) -> bytes:
    """Returns a .pyc file that has no source to be checked against."""
    return importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(compile(source, name, "exec", dont_inherit=True))


def _compile_packages(packages: Path) -> None:
    for path in list(packages.rglob("*.py")):
        path.with_suffix(".pyc").write_bytes(_bytecode(path.read_bytes(), path.relative_to(packages).as_posix()))
        path.unlink()


def _compile_standard_library(target: Path) -> None:
    """Compiles the modules that have been imported. The others stay as source, in case something wants them."""
    archive = next(entry for entry in sys.path if entry.endswith(".zip"))
    used = {getattr(module, "__file__", None) for module in sys.modules.values()}
    # The whole bundle is compressed later, and the browser unpacks that much faster than Python would.
    with zipfile.ZipFile(archive) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_STORED) as new:
        for name in old.namelist():
            if f"{archive}/{name}" in used:
                new.writestr(zipfile.ZipInfo(f"{name}c"), _bytecode(old.read(name), name))
            else:
                new.writestr(zipfile.ZipInfo(name), old.read(name))


def main(work: Path) -> None:
    _compile_packages(work / "packages")
    sys.path.insert(0, str(work / "packages"))
    for name in _ENTRIES:
        importlib.import_module(name)
    _compile_standard_library(work / "python_stdlib.zip")


if __name__ == "__main__":
    main(Path("/work"))
