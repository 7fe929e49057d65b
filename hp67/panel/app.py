"""The front panel: the face and the panes, wired to the clockwork."""

import os
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import ClassVar

from textual import on
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid
from textual.events import Key as KeyEvent
from textual.events import Paste
from textual.geometry import Size
from textual.screen import Screen
from textual.widgets import Footer, Static

from hp67.calculator import Calculator
from hp67.cards import bundled, read_card
from hp67.debugger.debugger import Stop
from hp67.debugger.edits import LOADING, as_listing_by_default, threat_in, would_replace
from hp67.errors import InputError
from hp67.files import printable
from hp67.machine.card import Card
from hp67.panel.captions import Captions
from hp67.panel.dialogs import Accept, Confirmation, Help, Question
from hp67.panel.face import Face, Key, Slider
from hp67.panel.layouts import PADS, SHORTCUTS
from hp67.panel.panes import ProgramPane, Registers, Tape
from hp67.scripts.script import Script, read_script, split_words
from hp67.workspace.pasting import read_paste, with_decimal_points
from hp67.workspace.real_time import RealTimeRunner

_NOTICE_SECONDS = 10
_LEAST = Size(80, 24)
_TICK_SECONDS = 0.04
# From these sizes on, the panes sit side by side and the keys are three rows high.
_WIDE = {"67": 128, "97": 120}
_TALL = {"67": 34, "97": 38}
# From this height on, the HP-67 has room between its rows of keys.
_TALLER = 44


class Panel(App[None]):
    TITLE = "hp67"
    CSS_PATH = "panel.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self,
        calculator: Calculator,
        clock: Callable[[], float] = time.monotonic,
        real_speed: bool = False,
        keeps_program: bool = False,
        notices: Sequence[str] = (),
    ) -> None:
        """`keeps_program` if it outlasts the panel, as in a state file. `notices` are earlier warnings."""
        super().__init__()
        self.desk = Desk(RealTimeRunner(calculator, real_speed), clock)
        self._keeps_program, self._notices = keeps_program, notices

    def get_default_screen(self) -> Screen[None]:
        return self.desk

    def on_mount(self) -> None:
        for notice in self._notices:
            self.desk.warn(notice)

    async def action_quit(self) -> None:
        self.desk.unless_it_loses_edits("" if self._keeps_program else "Quit", self.exit)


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

    def __init__(self, clockwork: RealTimeRunner, clock: Callable[[], float]) -> None:
        self.clockwork, self.debugger, self.machine = clockwork, clockwork.debugger, clockwork.machine
        self.clock, self._last_tick, self._last_stop = clock, clock(), clockwork.stop
        super().__init__(classes=f"hp{self.machine.model}")
        self._caps = {cap.label: cap for pad in PADS[self.machine.model] for cap in pad.caps}

    def compose(self) -> ComposeResult:
        m = self.machine
        yield Static(id="too-small")
        yield Grid(Face(m.model), ProgramPane(m), Registers(m), Tape(m), id="desk")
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
        if self.is_active and self.clockwork.busy:
            with self._acting():
                self.clockwork.tick(now)
        else:
            # Time stands still behind a dialog too, so that a card can be chosen within a PAUSE.
            self.clockwork.stand_still(now - self._last_tick)
        self._last_tick = now

    def redraw(self) -> None:
        m, clockwork = self.machine, self.clockwork
        captions = self.query_one(Captions).captions
        self.query_one(Face).show(m, clockwork.lit(self.clock()))
        if self.query_one(Captions).captions != captions:
            self._lay_out()
        self.query_one(ProgramPane).show(self.debugger.breakpoint_steps)
        self.query_one(Registers).show(self.debugger.history.one_move_ago())
        self.query_one(Tape).show()
        modes = f"[{clockwork.display}] {m.angle_mode} {m.display_format} {m.display_digits}"
        modes += "  real speed" * clockwork.real_speed
        activity = printable(self._activity()) or self._captions_within(self.app.size.width - len(modes) - 4)
        self.query_one("#status", Static).update(f"{modes}  {activity}")

    def on_key(self, event: KeyEvent) -> None:
        label = SHORTCUTS.get(event.key) or SHORTCUTS.get(event.character or "")
        if label in self._caps:
            event.stop()
            self.press(Key.Pressed(self._caps[label]))

    def on_paste(self, event: Paste) -> None:
        with self._acting():
            pasted = read_paste(event.text, self.machine)
            if isinstance(pasted, str):
                self._typing(pasted)()
                return
            load = self._loading(pasted.card)
            if pasted.doubt:
                what = f"{len(pasted.card.program.steps)} program steps" if pasted.card.program else "registers"
                question = f"This is no key text: {pasted.doubt} Load it as {what}?"
                self.app.push_screen(Confirmation(question, load))
            else:
                load()

    def warn(self, message: str) -> None:
        self.notify(printable(message), severity="warning", timeout=_NOTICE_SECONDS, markup=False)

    def unless_it_loses_edits(self, threat: str, act: Callable[[], None]) -> None:
        """Acts, but first asks if there is a `threat`, such as "Quit", to a program that has not been saved."""
        if threat and self.debugger.edited:
            question = f"The program has been edited and not saved; Ctrl-S keeps it. {threat} anyway?"
            self.app.push_screen(Confirmation(question, act))
        else:
            act()

    @on(Key.Pressed)
    def press(self, event: Key.Pressed) -> None:
        with self._acting():
            self.clockwork.press(event.cap.key, event.cap.label, self.clock())

    @on(Slider.Moved)
    def switch(self, event: Slider.Moved) -> None:
        with self._acting():
            self.clockwork.switch(event.position)

    @on(ProgramPane.Clicked)
    def toggle_breakpoint(self, event: ProgramPane.Clicked) -> None:
        with self._acting():
            if f"{event.step:03d}" in self.debugger.breakpoints:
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
        self.app.push_screen(Help(self.query_one(Captions).in_full(_LEAST.width - 4).plain))

    def action_keys(self) -> None:
        self._ask("Keys, such as 10 ENTER 5 y^x f a", lambda text, _: self._typing(text))

    def action_load(self) -> None:
        def load(text: str, _: bool) -> Callable[[], None]:
            names = [text] if os.path.isfile(bundled.with_home(text)) else split_words(text) or [text]  # noqa: PTH113
            if len(names) == 1 and bundled.is_script(names[0]):
                return self._playing(read_script(names[0], self.machine.model))
            return self._loading(read_card(*names))

        self._ask("Load a card: choose one, or name it, or both its sides", load, browse=True)

    def action_save(self) -> None:
        data = bool(self.machine.to_write)

        def save(name: str, overwrite: bool) -> None:
            path, paths = as_listing_by_default(bundled.with_home(name)), []
            if data:
                self.clockwork.feed(lambda: paths.extend(self.debugger.write(path, overwrite)), self.clock())
            else:
                paths = self.debugger.save(path, overwrite)
            self.notify(printable(f"Saved {' and '.join(map(str, paths))}"), markup=False)

        self._ask(f"Save the {'registers' if data else 'program'} as .txt, .crd, .hpp, .hp67card…", save, saving=True)

    def _typing(self, text: str) -> Callable[[], None]:
        """Refuses bad text at once, and returns the typing of it."""
        text = with_decimal_points(text)
        return self._guarded(threat_in(self.machine, text), lambda: self.clockwork.type(text, self.clock()))

    def _loading(self, card: Card) -> Callable[[], None]:
        def load() -> None:
            self.clockwork.feed(lambda: self.debugger.load(card), self.clock())

        return self._guarded(LOADING * would_replace(self.machine, card), load)

    def _playing(self, script: Script) -> Callable[[], None]:
        def play() -> None:
            self.debugger.script(script)
            if self.debugger.has_work:
                self.clockwork.release(self.clock())

        return self._guarded("Play the script", play)

    def _guarded(self, threat: str, act: Callable[[], None]) -> Callable[[], None]:
        def go_ahead() -> None:
            with self._acting():
                act()

        return lambda: self.unless_it_loses_edits(threat, go_ahead)

    def _lay_out(self) -> None:
        model, (width, height) = self.machine.model, self.app.size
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
        """For the status line, if they are cut on the card and the window has no line to spare for them."""
        captions = self.query_one(Captions)
        if not captions.are_cut or self.query_one("#legend").display:
            return ""
        text = captions.in_full(width).plain
        return "" if "\n" in text else text

    def _hold(self, move: Callable[[], Stop]) -> None:
        with self._acting():
            self.clockwork.hold(move)

    def _ask(self, question: str, act: Accept, browse: bool = False, saving: bool = False) -> None:
        def accept(answer: str, overwrite: bool) -> Callable[[], None] | None:
            with self._showing_warnings():
                then = act(answer, overwrite)
            self.redraw()
            return then

        self.app.push_screen(Question(question, accept, browse, saving))

    @contextmanager
    def _acting(self) -> Iterator[None]:
        try:
            with self._showing_warnings():
                yield
        except InputError as error:
            self.notify(printable(str(error)), severity="error", timeout=_NOTICE_SECONDS, markup=False)
        before, stop = self._last_stop, self.clockwork.stop
        self._last_stop = stop
        if stop is not before and stop.reason in ("error", "overflow") and (words := self.debugger.waiting_keys(6)):
            self.warn(f"{stop.message} Keys are still waiting ({' '.join(words)}), and > goes on with them.")
        self.redraw()

    @contextmanager
    def _showing_warnings(self) -> Iterator[None]:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
        for warning in caught or ():
            self.warn(str(warning.message))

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
