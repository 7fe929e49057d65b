"""These dialogs ask the panel's questions and show its help."""

import asyncio
from collections.abc import Callable
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.events import Key as KeyEvent
from textual.events import Paste
from textual.screen import ModalScreen
from textual.widgets import Button, Checkbox, Input, Static

from hp67.errors import FileExistsAlready, InputError
from hp67.files import printable
from hp67.panel.picker import Picker

Accept = Callable[[str, bool], Callable[[], None] | None]

_HELP = """\
Click a key, a switch or the bottom line. Click a step for a breakpoint.

0-9 ., + - * / the same keys     a-e    A to E         f g h  shift keys
Enter          ENTER↑            Space  R/S            n      CHS
Backspace      CLx               x      EEX            s r    STO, RCL
t o i u        GTO, DSP, (i), SST
:              any key by name, such as  10 ENTER 5 y^x f a
p m            the PRGM/RUN and printer switches       l      paper advance

] [            step, and back    > <    run to a breakpoint, and in reverse
↑ ↓ !          choose a step, and set or clear its breakpoint
PgUp PgDn      scroll the registers                    Home End  the tape
Ctrl-O         load a card
Ctrl-S         save the program; after W/DATA, save the registers
w              wait as the real machine does, or run at full speed
q              quit

To change a step, press : and type, for example, GTO .023 PRGM DEL COS RUN.
That puts COS in place of step 023. Without DEL, it goes in after that step.

You can paste a number, the names of keys, or a whole listing.
Any key stops a running program. During a PAUSE, keys work as usual."""


class Dialog(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [("escape", "dismiss", "Close")]

    def __init__(self) -> None:
        super().__init__()
        # Keys that were typed ahead wait for this, so that they reach the dialog's field.
        self.ready = asyncio.Event()

    def on_mount(self) -> None:
        if self.AUTO_FOCUS:
            self.set_focus(self.query(self.AUTO_FOCUS).first())
        self.ready.set()

    async def run_binding(self, key: str) -> bool:
        """Does at once what a key such as Enter or Backspace is bound to, and says whether it is bound."""
        bound = self.active_bindings.get(key)
        return bound is not None and await self.app.run_action(bound.binding.action, bound.node)

    async def catch_up(self) -> None:
        """Waits until the latest key has had its effect, which may be to close the dialog."""
        focused = self.focused or self
        # A message rises through each widget's queue in turn. The picker first answers its own with another.
        for widget in (focused, *focused.ancestors_with_self):
            handled = asyncio.Event()
            if widget is not self.app and widget.call_later(handled.set):
                # A dialog that closes may never get to it.
                while self.is_active and widget.is_running and not handled.is_set():
                    await asyncio.sleep(0)

    def on_key(self, event: KeyEvent) -> None:
        # The app would get a key that means nothing here after those behind it, and try it on the next dialog.
        event.stop()

    @on(Button.Pressed, "#close")
    def close(self) -> None:
        self.dismiss()


class Help(Dialog):
    def __init__(self, instructions: str, captions: str) -> None:
        super().__init__()
        self.text = "\n\n".join(filter(None, (instructions, captions, _HELP)))

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog"):
            yield Static(self.text, markup=False)
            yield Button("Close", id="close", compact=True)


class Confirmation(Dialog):
    """A confirmation asks for yes or no. Enter alone says no."""

    AUTO_FOCUS = "#close"
    BINDINGS: ClassVar[list[BindingType]] = [("y", "agree", "Yes"), ("n", "dismiss", "No")]

    def __init__(self, question: str, go_ahead: Callable[[], None]) -> None:
        super().__init__()
        self.question, self.go_ahead = question, go_ahead

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(printable(self.question), markup=False)
            with Horizontal():
                yield Button("Yes (y)", id="yes", compact=True)
                yield Button("No (n)", "primary", id="close", compact=True)

    @on(Button.Pressed, "#yes")
    def action_agree(self) -> None:
        self.dismiss()
        self.go_ahead()


class Answer(Input):
    # Input would try to scroll.
    BINDINGS: ClassVar[list[BindingType]] = [("down", "screen.browse", "Browse")]

    def on_paste(self, event: Paste) -> None:
        # Input would keep the first line alone.
        event.text = " ".join(event.text.splitlines())


class QuestionDialog(Dialog):
    """Stays open, with the reason, for as long as `accept(answer, overwrite)` refuses the answer.

    `accept` may return something to do once the question has closed.
    """

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [("down", "browse", "Browse")]

    def __init__(self, question: str, accept: Accept, browse: bool = False, saving: bool = False) -> None:
        super().__init__()
        self.question, self.accept, self.browse, self.saving = question, accept, browse, saving

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(self.question, markup=False)
            yield Answer()
            if self.browse:
                yield Picker()
            if self.saving:
                yield Checkbox("Overwrite a file of that name", compact=True)
            yield Static(id="refusal", markup=False)
            with Horizontal():
                yield Button("OK", "primary", id="ok", compact=True)
                yield Button("Cancel", id="close", compact=True)

    def action_browse(self) -> None:
        for picker in self.query(Picker):
            self.set_focus(picker)
            picker.action_first()

    @on(Picker.Chosen)
    def choose(self, event: Picker.Chosen) -> None:
        self._try(event.name)

    @on(Input.Submitted)
    @on(Button.Pressed, "#ok")
    def answer(self) -> None:
        self._try(self.query_one(Input).value.strip())

    def _try(self, answer: str) -> None:
        try:
            then = self.accept(answer, any(box.value for box in self.query(Checkbox))) if answer else None
        except InputError as error:
            reason = error.advising("tick Overwrite") if isinstance(error, FileExistsAlready) else str(error)
            self.query_one("#refusal", Static).update(printable(reason))
            return
        self.dismiss()
        if then:
            then()
