"""The picker lists the cards to choose from: first the programs that have a name, and then the files of a folder."""

import os
from pathlib import Path

from rich.text import Text
from textual import on
from textual.message import Message
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from hp67.cards.catalogue import named_programs
from hp67.files import printable

_DIM = "#d8d2b8"


class Picker(OptionList):
    class Chosen(Message):
        def __init__(self, name: str) -> None:
            super().__init__()
            self.name = name

    def __init__(self) -> None:
        super().__init__(compact=True)
        self._programs = named_programs()
        # Each line has a name or a file to load, a folder to open, or None for a heading.
        self._targets: list[str | Path | None] = []

    def on_mount(self) -> None:
        self._show(Path.cwd())
        self.highlighted = None

    @on(OptionList.OptionSelected)
    def choose(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        target = self._targets[event.option_index]
        if isinstance(target, Path):
            self._show(target)
            self.highlighted = self._targets.index(target.parent)
        elif target:
            self.post_message(self.Chosen(target))

    def _show(self, folder: Path) -> None:
        column = max((len(program.name) for program in self._programs), default=0)
        lines: list[tuple[Text, str | Path | None]] = [
            (Text.assemble(f"{printable(each.name):{column}}  ", (printable(each.title), _DIM)), str(each.path))
            for each in self._programs
        ]
        lines += [(Text(printable(f"In {folder}"), "bold"), None), (Text("../"), folder.parent)]
        for entry in _entries(folder):
            is_folder = os.path.isdir(entry)  # noqa: PTH112
            lines.append((Text(printable(entry.name) + ("/" if is_folder else "")), entry if is_folder else str(entry)))
        self._targets = [target for _, target in lines]
        self.clear_options().add_options([Option(text, disabled=target is None) for text, target in lines])


def _entries(folder: Path) -> list[Path]:
    """Returns what is not hidden in a folder, with the folders first."""
    try:
        entries = [entry for entry in folder.iterdir() if not entry.name.startswith(".")]
    except OSError:
        return []
    return sorted(entries, key=lambda entry: (not os.path.isdir(entry), entry.name.lower()))  # noqa: PTH112
