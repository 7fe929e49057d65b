"""An import is a guess, so one line tells the user what was made of the file."""

from hp67.listings.contents import Contents, counted
from hp67.listings.header import status_text
from hp67.listings.proofreading import usage
from hp67.machine.program import Status


def announcement(file: Contents, status: Status | None) -> str | None:
    """Returns the line for an imported file, and None for any other. `status` is that of the file's whole card."""
    if not file.imported:
        return None
    held = "registers and no steps"
    if file.steps:
        labels = " ".join(usage(file.steps).labels)
        stated = f"status {status_text(status)}" if status else f"no status (at power-on, {status_text(Status())})"
        held = f"{counted(len(file.steps), 'step')}, {f'labels {labels}' if labels else 'no labels'}, {stated}"
    return f"Read {file.source} as an import (layout {file.layout}): {held}. To see each line, use hp67 check --lines."
