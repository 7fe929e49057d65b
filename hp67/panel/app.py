"""The front panel: the face and the panes, wired to the clockwork."""

import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar

from textual import on
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid
from textual.events import Key as KeyEvent
from textual.events import Resize
from textual.screen import Screen
from textual.widgets import Footer, Static

from hp67.calculator import Calculator
from hp67.cards import read_card, write_card
from hp67.debugger.debugger import Stop
from hp67.errors import InputError
from hp67.files import printable
from hp67.machine.card_reader import program_card
from hp67.panel.clockwork import Clockwork
from hp67.panel.dialogs import Help, Question
from hp67.panel.face import Face, Key, Slider
from hp67.panel.layouts import PADS, SHORTCUTS
from hp67.panel.panes import Listing, Registers, Tape
from hp67.scripts.script import split_words

_TICK_SECONDS = 0.04
# From these sizes on, the panes sit side by side and the keys are three rows high.
_WIDE = {"67": 128, "97": 120}
_TALL = {"67": 34, "97": 38}
# From this height on, the HP-67 has room between its rows of keys.
_TALLER = 42


class Panel(App[None]):
    TITLE = "hp67"
    CSS_PATH = "panel.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self, calculator: Calculator, clock: Callable[[], float] = time.monotonic, real_speed: bool = False
    ) -> None:
        super().__init__()
        self.desk = Desk(Clockwork(calculator, real_speed), clock)

    def get_default_screen(self) -> Screen[None]:
        return self.desk


class Desk(Screen[None]):
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right_square_bracket", "step", "Step"),
        Binding("left_square_bracket", "back", "Back"),
        Binding("greater_than_sign", "run", "Run"),
        Binding("less_than_sign", "reverse", "Reverse"),
        Binding("w", "real_speed", "Speed"),
        Binding("colon", "keys", "Keys"),
        Binding("ctrl+o", "load", "Load"),
        Binding("ctrl+s", "save", "Save"),
        Binding("question_mark", "help", "Help"),
        Binding("q", "app.quit", "Quit"),
        Binding("exclamation_mark", "breakpoint", show=False),
        Binding("p", "slide('mode')", show=False),
        Binding("m", "slide('printer')", show=False),
        Binding("l", "advance_paper", show=False),
        Binding("up", "cursor(-1)", show=False),
        Binding("down", "cursor(1)", show=False),
        Binding("pageup", "page('Registers', -1)", show=False),
        Binding("pagedown", "page('Registers', 1)", show=False),
        Binding("home", "page('Tape', -1)", show=False),
        Binding("end", "page('Tape', 1)", show=False),
    ]

    def __init__(self, clockwork: Clockwork, clock: Callable[[], float]) -> None:
        self.clockwork, self.debugger, self.machine = clockwork, clockwork.debugger, clockwork.machine
        self.clock, self._last_tick = clock, clock()
        super().__init__(classes=f"hp{self.machine.model}")
        self._caps = {cap.label: cap for pad in PADS[self.machine.model] for cap in pad.caps}

    def compose(self) -> ComposeResult:
        m = self.machine
        yield Grid(Face(m.model), Listing(m), Registers(m), Tape(m), id="desk")
        yield Static(id="status", markup=False)
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.set_interval(_TICK_SECONDS, self.tick)
        self.redraw()

    def on_resize(self, event: Resize) -> None:
        self.set_class(event.size.width >= _WIDE[self.machine.model], "wide")
        self.set_class(event.size.height >= _TALL[self.machine.model], "tall")
        self.set_class(event.size.height >= _TALLER, "taller")

    def tick(self) -> None:
        now = self.clock()
        if self.is_active and self.clockwork.busy:
            with self._acting():
                self.clockwork.tick(now)
        else:
            # Time stands still behind a dialog too, so that a card can be chosen within a PAUSE.
            self.clockwork.stand_still(now - self._last_tick)
        self._last_tick = now

    def redraw(self) -> None:
        m, clockwork = self.machine, self.clockwork
        self.query_one(Face).show(m, clockwork.lit(self.clock()))
        self.query_one(Listing).show(self.debugger.breakpoint_steps)
        self.query_one(Registers).show(self.debugger.history.one_move_ago())
        self.query_one(Tape).show()
        modes = f"[{clockwork.display}] {m.angle_mode} {m.display_format} {m.display_digits}"
        modes += "  real speed" * clockwork.real_speed
        self.query_one("#status", Static).update(f"{modes}  {printable(self._activity())}")

    def on_key(self, event: KeyEvent) -> None:
        label = SHORTCUTS.get(event.key) or SHORTCUTS.get(event.character or "")
        if label in self._caps:
            event.stop()
            self.press(Key.Pressed(self._caps[label]))

    @on(Key.Pressed)
    def press(self, event: Key.Pressed) -> None:
        with self._acting():
            self.clockwork.press(event.cap.key, event.cap.label, self.clock())

    @on(Slider.Moved)
    def switch(self, event: Slider.Moved) -> None:
        with self._acting():
            self.clockwork.switch(event.position)

    @on(Listing.Clicked)
    def toggle_breakpoint(self, event: Listing.Clicked) -> None:
        with self._acting():
            if f"{event.step:03d}" in self.debugger.breakpoints:
                self.debugger.remove_breakpoint(event.step)
            else:
                self.debugger.add_breakpoint(event.step)

    def action_breakpoint(self) -> None:
        self.toggle_breakpoint(Listing.Clicked(self.query_one(Listing).cursor))

    def action_cursor(self, by: int) -> None:
        listing = self.query_one(Listing)
        listing.move_cursor(listing.cursor + by)

    def action_page(self, selector: str, pages: int) -> None:
        pane = self.query_one(selector)
        pane.scroll_relative(y=pages * pane.size.height, animate=False)

    def action_slide(self, name: str) -> None:
        for slider in self.query(f"#{name}").results(Slider):
            following = slider.positions[(slider.positions.index(slider.position) + 1) % len(slider.positions)]
            self.switch(Slider.Moved(following))

    def action_advance_paper(self) -> None:
        with self._acting():
            self.debugger.advance_paper()

    def action_step(self) -> None:
        self._hold(self.debugger.step)

    def action_back(self) -> None:
        self._hold(self.debugger.back)

    def action_reverse(self) -> None:
        self._hold(self.debugger.reverse)

    def action_run(self) -> None:
        with self._acting():
            self.clockwork.release(self.clock())

    def action_real_speed(self) -> None:
        with self._acting():
            self.clockwork.real_speed = not self.clockwork.real_speed

    def action_help(self) -> None:
        self.app.push_screen(Help())

    def action_keys(self) -> None:
        self._ask("Keys, such as 10 ENTER 5 y^x f a", lambda text, _: self.clockwork.type(text, self.clock()))

    def action_load(self) -> None:
        def load(text: str, _: bool) -> None:
            self.debugger.load(read_card(*([text] if Path(text).is_file() else split_words(text))))

        self._ask("Load a listing or card; name both files for two sides", load, browse=True)

    def action_save(self) -> None:
        data = bool(self.machine.to_write)

        def save(name: str, overwrite: bool) -> None:
            if data:
                self.debugger.write(name, overwrite)
            else:
                write_card(program_card(self.machine), name, overwrite=overwrite)
            self.notify(f"Saved {printable(name)}", markup=False)

        self._ask(f"Save the {'registers' if data else 'program'} as .txt, .crd, .hpp, .hp67card…", save, saving=True)

    def _hold(self, move: Callable[[], Stop]) -> None:
        with self._acting():
            self.clockwork.hold(move)

    def _ask(self, question: str, act: Callable[[str, bool], None], browse: bool = False, saving: bool = False) -> None:
        def accept(answer: str, overwrite: bool) -> None:
            with warnings.catch_warnings(record=True, action="always") as caught:
                act(answer, overwrite)
            for warning in caught or ():
                self.notify(printable(str(warning.message)), severity="warning", markup=False)
            self.redraw()

        self.app.push_screen(Question(question, accept, browse, saving))

    @contextmanager
    def _acting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.notify(printable(str(error)), severity="error", markup=False)
        self.redraw()

    def _activity(self) -> str:
        m, clockwork = self.machine, self.clockwork
        if m.error:
            return m.error
        if m.wants_card:
            return "Ctrl-S writes the card." if m.to_write else "Ctrl-O reads the other side."
        if m.pending:
            labels = {cap.key: label for label, cap in self._caps.items()}
            return " ".join(labels[key] for key in m.pending) + " …"
        if m.running and not clockwork.held:
            return "PAUSE" if m.paused else "Running. Any key stops it."
        return clockwork.stop.message
