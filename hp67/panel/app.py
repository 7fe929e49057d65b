"""The panel's main screen lays out the face and the panes, and passes what the user does to the workspace."""

import asyncio
import os
import signal
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import ClassVar

from textual import on
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid
from textual.events import Event, Paste
from textual.events import Key as KeyEvent
from textual.geometry import Size
from textual.screen import Screen
from textual.widgets import Footer, Static

from hp67.cards import bundled, read_card
from hp67.debugger.edits import Threat, as_listing_by_default
from hp67.debugger.stops import Stop
from hp67.errors import InputError
from hp67.files import printable
from hp67.panel.captions import Captions
from hp67.panel.dialogs import Confirmation, Dialog, Help, QuestionDialog
from hp67.panel.face import Face, Key, Slider
from hp67.panel.panes import ProgramPane, Registers, Tape
from hp67.scripts.script import read_script, split_words
from hp67.workspace.legends import PADS, SHORTCUTS
from hp67.workspace.real_time import Clock
from hp67.workspace.workspace import Request, Workspace

_NOTICE_SECONDS = 10
_LEAST = Size(80, 24)
_TICK_SECONDS = 0.04
# From these sizes on, the panes sit side by side and the keys are three rows high.
_WIDE = {"67": 128, "97": 120}
_TALL = {"67": 34, "97": 38}
# From this height on, the HP-67 has room between its rows of keys.
_TALLER = 44
_INSTRUCTIONS_HINT = "?: instructions"
_AT_CRD = {"write": "Ctrl-S writes the card.", "read": "Ctrl-O reads the other side."}
# A warning names this many of the keys that an Error holds back.
_MOST_NAMED = 6


class Panel(App[None]):
    TITLE = "hp67"
    CSS_PATH = "panel.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self,
        workspace: Workspace,
        notices: Sequence[str] = (),
        ending_signals: Sequence[int] = (),
        clock: Clock = time.monotonic,
    ) -> None:
        """`notices` are earlier warnings to show. Any of the `ending_signals` closes the panel with no question."""
        super().__init__()
        self.main_screen = PanelScreen(workspace, clock)
        # These say whether the user has quit, and which signal closed the panel if one did.
        self.was_quit = False
        self.ended_by: int | None = None
        self._workspace, self._notices, self._ending_signals = workspace, notices, ending_signals

    def get_default_screen(self) -> Screen[None]:
        return self.main_screen

    def on_mount(self) -> None:
        for number in self._ending_signals:
            # The event loop of Windows takes no signals.
            with suppress(NotImplementedError):
                asyncio.get_running_loop().add_signal_handler(number, self._end, number)
        if not self.is_headless:
            self.set_interval(_TICK_SECONDS, self._end_if_hung_up)
        for notice in self._notices:
            self.main_screen.warn(notice)

    async def on_event(self, event: Event) -> None:
        """Acts on keys in the order typed, even if they come at once. Textual would pass them round several queues."""
        if not isinstance(event, KeyEvent | Paste) or event.is_forwarded:
            await super().on_event(event)
        elif isinstance(dialog := self.screen, Dialog):
            await dialog.ready.wait()
            if isinstance(event, Paste) or not await dialog.run_binding(event.key):
                await super().on_event(event)
            await dialog.catch_up()
        elif isinstance(event, Paste):
            self.main_screen.paste(event.text)
        elif not self.main_screen.press_shortcut(event):
            await super().on_event(event)

    async def action_quit(self) -> None:
        with self.main_screen.acting():
            self.main_screen.carry_out(Request(self._workspace.question_before(Threat.QUIT), self._quit))

    def _quit(self) -> None:
        self.was_quit = True
        self.exit()

    def _end_if_hung_up(self) -> None:
        """Ends the process if the terminal has closed, which under nohup sends no signal."""
        if not os.isatty(0):
            with warnings.catch_warnings(action="ignore"):
                self._workspace.close()
            # Textual would wait for ever to write its last lines, and there is no terminal left to put in order.
            number = self.ended_by or signal.SIGTERM
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)

    def _end(self, signal_number: int) -> None:
        self.ended_by = signal_number
        self._end_if_hung_up()
        with self.main_screen.showing_warnings():
            self._workspace.flush()
        self.exit()


class PanelScreen(Screen[None]):
    ALLOW_SELECT = False
    # With priority, a key acts before the next one is looked at. See `Panel.on_event`.
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right_square_bracket", "step", "Step", priority=True),
        Binding("left_square_bracket", "back", "Back", priority=True),
        Binding("greater_than_sign", "run", "Run", priority=True),
        Binding("less_than_sign", "reverse", "Reverse", priority=True),
        Binding("w", "real_speed", "Speed", priority=True),
        Binding("colon", "keys", "Keys", priority=True),
        Binding("ctrl+o", "load", "Load", priority=True),
        Binding("ctrl+s", "save", "Save", priority=True),
        Binding("question_mark", "help", "Help", priority=True),
        Binding("q", "app.quit", "Quit", priority=True),
        Binding("exclamation_mark", "breakpoint", show=False, priority=True),
        Binding("p", "slide('mode')", show=False, priority=True),
        Binding("m", "slide('printer')", show=False, priority=True),
        Binding("l", "advance_paper", show=False, priority=True),
        Binding("up", "cursor(-1)", show=False, priority=True),
        Binding("down", "cursor(1)", show=False, priority=True),
        Binding("pageup", "page('Registers', -1)", show=False, priority=True),
        Binding("pagedown", "page('Registers', 1)", show=False, priority=True),
        Binding("home", "page('Tape', -1)", show=False, priority=True),
        Binding("end", "page('Tape', 1)", show=False, priority=True),
    ]

    def __init__(self, workspace: Workspace, clock: Clock) -> None:
        self.workspace, self.runner, self.debugger = workspace, workspace.runner, workspace.debugger
        self.clock, self._last_tick, self._last_stop = clock, clock(), workspace.runner.stop
        self._model = workspace.view().model
        super().__init__(classes=f"hp{self._model}")
        self.debugger.on_write, self.debugger.guards_edits = self.tell, True
        self._caps = {cap.label: cap for pad in PADS[self._model] for cap in pad.caps}

    def compose(self) -> ComposeResult:
        panes = (pane(self.workspace) for pane in (ProgramPane, Registers, Tape))
        yield Static(id="too-small")
        yield Grid(Face(self._model), *panes, id="desk")
        yield Static(id="legend")
        yield Static(id="status", markup=False)
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.set_interval(_TICK_SECONDS, self.tick)
        self.redraw()

    def on_resize(self) -> None:
        self._lay_out()
        self.redraw()

    def tick(self) -> None:
        now = self.clock()
        if self.is_active and self.runner.busy:
            with self.acting():
                self.workspace.tick()
        else:
            # Time stands still behind a dialog too, so that a card can be chosen within a PAUSE.
            self.runner.stand_still(now - self._last_tick)
            problem = self.workspace.autosave.problem
            with self.showing_warnings():
                self.workspace.poll()
            if problem != self.workspace.autosave.problem:
                self.redraw()
        self._last_tick = now

    def redraw(self) -> None:
        view, captions = self.workspace.view(), self.query_one(Captions).captions
        self.query_one(Face).show(view, self.runner.lit)
        if self.query_one(Captions).captions != captions:
            self._lay_out()
        self.query_one(ProgramPane).show()
        self.query_one(Registers).show()
        self.query_one(Tape).show()
        modes = f"[{self.runner.display}] {view.angle_mode} {view.display_format} {view.display_digits}"
        if self.runner.real_speed:
            modes += "  real speed"
        if self.workspace.autosave.problem:
            modes += "  NOT SAVED"
        activity = _AT_CRD.get(view.card_wanted) or printable(self.workspace.activity())
        room = self.app.size.width - len(modes) - 4
        if not activity:
            activity = self._captions_within(room)
            if view.instructions and len(activity) + len(_INSTRUCTIONS_HINT) + 3 <= room:
                activity = f"{activity}   {_INSTRUCTIONS_HINT}".lstrip()
        self.query_one("#status", Static).update(f"{modes}  {activity}", layout=False)

    def press_shortcut(self, event: KeyEvent) -> bool:
        """Presses the calculator's key that a key of the computer stands for, and says whether there is one."""
        label = SHORTCUTS.get(event.key) or SHORTCUTS.get(event.character or "")
        if label in self._caps:
            self.press(Key.Pressed(self._caps[label]))
        return label in self._caps

    def paste(self, text: str) -> None:
        with self.acting():
            self.carry_out(self.workspace.request_paste(text))

    def tell(self, message: str) -> None:
        self.notify(printable(message), timeout=_NOTICE_SECONDS, markup=False)

    def warn(self, message: str) -> None:
        self.notify(printable(message), severity="warning", timeout=_NOTICE_SECONDS, markup=False)

    def carry_out(self, request: Request) -> None:
        """Does what the user has asked for, after its question if it has one."""

        def perform() -> None:
            with self.acting():
                request.perform()

        if request.question:
            self.app.push_screen(Confirmation(request.question, perform))
        else:
            perform()

    @on(Key.Pressed)
    def press(self, event: Key.Pressed) -> None:
        with self.acting():
            self.runner.press(event.cap.key, event.cap.label)

    @on(Slider.Moved)
    def switch(self, event: Slider.Moved) -> None:
        with self.acting():
            self.runner.switch(event.position)

    @on(ProgramPane.Clicked)
    def toggle_breakpoint(self, event: ProgramPane.Clicked) -> None:
        with self.acting():
            if self.debugger.has_breakpoint(event.step):
                self.debugger.remove_breakpoint(event.step)
            else:
                self.debugger.add_breakpoint(event.step)

    def action_breakpoint(self) -> None:
        self.toggle_breakpoint(ProgramPane.Clicked(self.query_one(ProgramPane).cursor))

    def action_cursor(self, by: int) -> None:
        listing = self.query_one(ProgramPane)
        listing.move_cursor(listing.cursor + by)

    def action_page(self, selector: str, pages: int) -> None:
        pane = self.query_one(selector)
        pane.scroll_relative(y=pages * pane.size.height, animate=False)

    def action_slide(self, name: str) -> None:
        for slider in self.query(f"#{name}").results(Slider):
            following = slider.positions[(slider.positions.index(slider.position) + 1) % len(slider.positions)]
            self.switch(Slider.Moved(following))

    def action_advance_paper(self) -> None:
        with self.acting():
            self.debugger.advance_paper()

    def action_step(self) -> None:
        self._hold(self.debugger.step)

    def action_back(self) -> None:
        self._hold(self.debugger.back)

    def action_reverse(self) -> None:
        self._hold(self.debugger.reverse)

    def action_run(self) -> None:
        with self.acting():
            self.runner.release()

    def action_real_speed(self) -> None:
        with self.acting():
            self.runner.real_speed = not self.runner.real_speed

    def action_help(self) -> None:
        instructions = "\n".join(map(printable, self.workspace.view().instructions.splitlines()))
        self.app.push_screen(Help(instructions, self.query_one(Captions).in_full(_LEAST.width - 4).plain))

    def action_keys(self) -> None:
        self._ask("Keys, such as 10 ENTER 5 y^x f a", lambda text, _: self.workspace.request_keys(text))

    def action_load(self) -> None:
        def load(text: str, _: bool) -> Request:
            names = [text] if os.path.isfile(bundled.with_home(text)) else split_words(text) or [text]  # noqa: PTH113
            if len(names) == 1 and bundled.is_script(names[0]):
                return self.workspace.request_script(read_script(names[0], self._model))
            return self.workspace.request_card(read_card(*names))

        self._ask("Load a card: choose one, or type its name", load, browse=True)

    def action_save(self) -> None:
        data = self.workspace.saves_data

        def save(name: str, overwrite: bool) -> None:
            paths = self.workspace.save(as_listing_by_default(bundled.with_home(name)), overwrite)
            self.tell(f"Saved {' and '.join(map(str, paths))}")
            if not data and (note := self.workspace.note_on_saving()):
                self.warn(note)

        self._ask(f"Save the {'registers' if data else 'program'} as .txt, .crd, .hpp, .hp67card…", save, saving=True)

    def _lay_out(self) -> None:
        model, (width, height) = self._model, self.app.size
        notice, legend, captions = (
            self.query_one("#too-small", Static),
            self.query_one("#legend", Static),
            self.query_one(Captions),
        )
        notice.display = width < _LEAST.width or height < _LEAST.height
        notice.update(f"The window is too small: {width}×{height}. Make it {_LEAST.width}×{_LEAST.height} or more.")
        text = captions.in_full(width - 2)
        lines = text.plain.count("\n") + 1
        legend.display = captions.are_cut and height - lines >= _LEAST.height
        legend.update(text)
        height -= lines * legend.display
        self.set_class(width >= _WIDE[model], "wide")
        self.set_class(height >= _TALL[model], "tall")
        self.set_class(height >= _TALLER, "taller")

    def _captions_within(self, width: int) -> str:
        """Returns the captions for the status line, if they are cut on the card and have no line of their own."""
        captions = self.query_one(Captions)
        if not captions.are_cut or self.query_one("#legend").display:
            return ""
        text = captions.in_full(width).plain
        return "" if "\n" in text else text

    def _hold(self, move: Callable[[], Stop]) -> None:
        with self.acting():
            self.runner.hold(move)

    def _ask(
        self, question: str, act: Callable[[str, bool], Request | None], browse: bool = False, saving: bool = False
    ) -> None:
        def accept(answer: str, overwrite: bool) -> Callable[[], None] | None:
            with self.showing_warnings():
                request = act(answer, overwrite)
            self.redraw()
            return None if request is None else lambda: self.carry_out(request)

        self.app.push_screen(QuestionDialog(question, accept, browse, saving))

    @contextmanager
    def acting(self) -> Iterator[None]:
        """Shows any warnings and refusal of what is done inside it, and then redraws."""
        try:
            with self.showing_warnings():
                yield
        except InputError as error:
            self.notify(printable(str(error)), severity="error", timeout=_NOTICE_SECONDS, markup=False)
        before, stop = self._last_stop, self.runner.stop
        self._last_stop = stop
        if (
            stop is not before
            and stop.reason in ("error", "overflow")
            and (words := self.debugger.waiting_keys(_MOST_NAMED))
        ):
            self.warn(f"{stop.message} Keys are still waiting ({' '.join(words)}), and > goes on with them.")
        self.redraw()

    @contextmanager
    def showing_warnings(self) -> Iterator[None]:
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                yield
            finally:
                for warning in list(caught or ()):
                    self.warn(str(warning.message))
