"""This module gathers the licences of all that is in the page."""

from collections.abc import Iterable
from importlib import metadata, resources

_RULE = "\n\n" + "-" * 40 + "\n\n"


def own_licence() -> str:
    return f"{_licence_of('hp67')}\n\nHP and its model names belong to HP, which has no part in this page."


def bundled_licences(libraries: Iterable[str], pyodide_version: str) -> str:
    runtime = (resources.files("hp67.web") / "runtime_notices.txt").read_text(encoding="utf-8")
    return _RULE.join([own_licence(), runtime.strip().format(version=pyodide_version), *map(_licence_of, libraries)])


def _licence_of(name: str) -> str:
    try:
        distribution = metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return f"{name} is run from its source, which has its licence."
    files = [file for file in distribution.files or () if file.name.upper().startswith("LICENSE")]
    texts = [file.read_text(encoding="utf-8").strip() for file in files if file.parts[0].endswith(".dist-info")]
    return "\n\n".join([f"{name} {distribution.version}", *texts])
