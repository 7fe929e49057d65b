"""The panel's questions and its help."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Checkbox, DirectoryTree, Input, Static

from hp67.errors import InputError
from hp67.files import printable

HELP = """\
Click a key, a switch or the bottom line. Click a step for a breakpoint.

0-9 . + - * /  the same keys     a-e    A to E         f g h  shift keys
Enter          ENTER↑            Space  R/S            n      CHS
Backspace      CLx               x      EEX            s r    STO, RCL
t o i u        GTO, DSP, (i), SST
:              any key by name, such as  10 ENTER 5 y^x f a
p m            the PRGM/RUN and printer switches       l      paper advance

] [            step, and back    > <    run to a breakpoint, and in reverse
↑ ↓ !          choose a step, and set or clear its breakpoint
PgUp PgDn      scroll the registers                    Home End  the tape
Ctrl-O Ctrl-S  load a card; save the program, or at Crd the registers
w              wait as the real machine does, or run at full speed
q              quit

Any key stops a running program. In a PAUSE a key acts as a step would."""


class Dialog(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [("escape", "dismiss", "Close")]

    @on(Button.Pressed, "#close")
    def close(self) -> None:
        self.dismiss()


class Help(Dialog):
    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog"):
            yield Static(HELP, markup=False)
            yield Button("Close", id="close", compact=True)


class Files(DirectoryTree):
    # Many terminal fonts lack the usual emoji.
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "▸ ", "▾ ", "  "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if not path.name.startswith(".") and printable(path.name) == path.name]


class Question(Dialog):
    """Stays open, with the reason, for as long as `accept(answer, overwrite)` refuses the answer."""

    AUTO_FOCUS = "Input"

    def __init__(
        self, question: str, accept: Callable[[str, bool], None], browse: bool = False, saving: bool = False
    ) -> None:
        super().__init__()
        self.question, self.accept, self.browse, self.saving = question, accept, browse, saving

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(self.question, markup=False)
            yield Input()
            if self.browse:
                yield Files(".")
            if self.saving:
                yield Checkbox("Overwrite a file of that name", compact=True)
            yield Static(id="refusal", markup=False)
            with Horizontal():
                yield Button("OK", "primary", id="ok", compact=True)
                yield Button("Cancel", id="close", compact=True)

    @on(DirectoryTree.FileSelected)
    def choose(self, event: DirectoryTree.FileSelected) -> None:
        self.query_one(Input).value = str(event.path)

    @on(Input.Submitted)
    @on(Button.Pressed, "#ok")
    def answer(self) -> None:
        if answer := self.query_one(Input).value.strip():
            try:
                self.accept(answer, any(box.value for box in self.query(Checkbox)))
            except InputError as error:
                self.query_one("#refusal", Static).update(printable(str(error)))
                return
        self.dismiss()
