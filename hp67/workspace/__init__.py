"""Every front end shares this package's start-up, state file, guard on edits, real time and view of the calculator.

What `__all__` names is public; the modules behind it are not. Each name is imported when it is first used, so that
`hp67 run` does not wait for the debugger.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hp67.workspace.state_file import StateFile

__all__ = ["StateFile"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module("hp67.workspace.state_file"), name)
