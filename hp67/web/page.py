"""This module puts the page together as one piece of HTML, for the server and for the single file alike."""

import base64
import hashlib
import html
import json
import re
from collections.abc import Mapping
from importlib import resources
from string import Template

from hp67.cards.saving import WRITABLE
from hp67.files import MAX_FILE_BYTES
from hp67.listings.contents import LAYOUTS
from hp67.machine.keyboard import MODELS
from hp67.web.faces import face_data
from hp67.web.licences import own_licence
from hp67.workspace.legends import SHORTCUTS

_STYLE_SHEETS = ("page.css", "face.css", "panes.css")
# A module that comes from a data: address has no folder, so its neighbours are found through the import map.
_NEIGHBOUR = re.compile(r'(from |import\.meta\.resolve\()"\./(\w+\.js)"')
_START = 'import "hp67/main.js";'


def page_html(model: str, opening: Mapping[str, str] | None = None, runtime: bytes = b"", licences: str = "") -> str:
    """Returns the page for a server or, given `opening` and `runtime`, the single file."""
    static = resources.files("hp67.web") / "static"
    sources = {each.name: each.read_text(encoding="utf-8") for each in static.iterdir() if each.is_file()}
    imports = {
        f"hp67/{name}": _module_address(name, text) for name, text in sorted(sources.items()) if name.endswith(".js")
    }
    modules = json.dumps({"imports": imports})
    setup = {
        "models": {name: face_data(name) for name in MODELS},
        "shortcuts": SHORTCUTS,
        "formats": [{"name": each.name, "suffix": each.suffix} for each in WRITABLE],
        "layouts": LAYOUTS,
        "mostFileBytes": MAX_FILE_BYTES,
        "model": model,
        "opening": opening,
    }
    packed = base64.b64encode(runtime).decode()
    return Template(sources["page.html"]).substitute(
        policy=_policy([modules, _START], served=opening is None),
        style="\n".join(sources[name] for name in _STYLE_SHEETS),
        modules=modules,
        start=_START,
        # With every < escaped, no text of a card can end the script element.
        setup=json.dumps(setup).replace("<", "\\u003c"),
        licences=html.escape(licences or own_licence()),
        runtime=f'<script type="application/gzip" id="runtime">{packed}</script>' if runtime else "",
    )


def _module_address(name: str, source: str) -> str:
    linked = _NEIGHBOUR.sub(r'\1"hp67/\2"', source) + f"//# sourceURL=hp67/{name}\n"
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(linked.encode()).decode()}"


def _policy(scripts: list[str], served: bool) -> str:
    """Returns the rule by which the browser itself keeps the page from contacting any other host."""
    hashes = " ".join(
        f"'sha256-{base64.b64encode(hashlib.sha256(each.encode()).digest()).decode()}'" for each in scripts
    )
    return (
        # Pyodide needs 'unsafe-eval' to start.
        f"default-src 'none'; script-src {hashes} data: 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:; "
        f"connect-src '{'self' if served else 'none'}'; worker-src data:; base-uri 'none'; form-action 'none'"
    )
