"""The scrolling panes beside the calculator: the listing, the stack and registers, and the tape."""

from collections.abc import Container, Sequence

from rich.text import Text
from textual.events import Click
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from hp67.arithmetic.numbers import all_digits
from hp67.debugger import views
from hp67.files import printable
from hp67.machine import quantities
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS, Program
from hp67.machine.state import REGISTER_NAMES, State

_CHANGED = "bold #f0b429"
_COMMENT = "#8fa876"
# A name and the longest number of ten digits.
_CELL = 22


class Pane(ScrollView, can_focus=False):
    """Draws only the lines in view, so a tape of any length costs the same."""

    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self.machine = machine

    def line(self, index: int) -> Text:
        raise NotImplementedError

    def set_length(self, lines: int) -> None:
        self.virtual_size = Size(0, lines)
        self.refresh()

    def render_line(self, y: int) -> Strip:
        index, width = self.scroll_offset.y + y, self.size.width
        text = self.line(index) if index < self.virtual_size.height else Text()
        text.truncate(width, overflow="ellipsis", pad=True)
        text.stylize_before(text.style)
        return Strip(text.render(self.app.console)).apply_style(self.rich_style)


class ProgramPane(Pane):
    class Clicked(Message):
        def __init__(self, step: int) -> None:
            super().__init__()
            self.step = step

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine)
        self.cursor = 1
        self._breakpoints: Container[int] = ()
        self._program: Program | None = None
        self._pointer = -1
        # A step's number, or a line of the comment above one.
        self._rows: list[int | str] = []

    def show(self, breakpoints: Container[int]) -> None:
        m, self._breakpoints = self.machine, breakpoints
        if m.program is not self._program:
            self._program, self._pointer = m.program, -1
            self._rows = []
            for step in range(1, STEPS + 1):
                self._rows += m.program.headings.get(step, "").splitlines()
                self._rows.append(step)
            self.border_title = Text(printable(m.program.title) or "Program")
        self.set_length(len(self._rows))
        if m.step != self._pointer:
            self._pointer = m.step
            self.move_cursor(m.step)

    def move_cursor(self, step: int) -> None:
        self.cursor = min(max(step, 1), STEPS)
        row, top, height = self._rows.index(self.cursor), self.scroll_offset.y, self.size.height
        if not top < row < top + height - 1:
            self.scroll_to(y=row - height // 2, animate=False)
        self.refresh()

    def on_resize(self) -> None:
        if self._rows:
            self.move_cursor(self.cursor)

    def on_click(self, event: Click) -> None:
        offset = event.get_content_offset(self)
        index = self.scroll_offset.y + offset.y if offset else len(self._rows)
        if index < len(self._rows) and isinstance(step := self._rows[index], int):
            self.post_message(self.Clicked(step))

    def line(self, index: int) -> Text:
        row = self._rows[index]
        if isinstance(row, str):
            return Text(f"  # {printable(row)}", _COMMENT)
        line = printable(views.step_line(self.machine, row, self._breakpoints, keycodes=self.size.width > 44))
        text = Text(line.replace("*", "●", line.startswith("*")))
        text.highlight_regex("^●", "bold #ff4030")
        text.highlight_regex("  # .*", _COMMENT)
        if line[1] == ">":
            text.style = "bold on #4a4526"
        elif row == self.cursor:
            text.style = "on #30343c"
        return text


class Registers(Pane):
    """What the latest move changed is in gold."""

    _before = State()

    def show(self, before: State) -> None:
        self._before = before
        self.border_title = "Stack, registers" + " · P⇄S" * self.machine.swapped
        self.set_length(len(self._rows()))

    def on_resize(self) -> None:
        self.show(self._before)

    def line(self, index: int) -> Text:
        rows = self._rows()
        return Text(" ").join(map(self._cell, rows[index] if index < len(rows) else ()))

    def _rows(self) -> list[Sequence[str]]:
        stack, letters = ("T", "Z", "Y", "X", "LASTX", "flags"), REGISTER_NAMES[20:]
        primary, secondary = REGISTER_NAMES[:10], REGISTER_NAMES[10:20]
        if self.size.width <= 2 * _CELL:
            return [(name,) for name in (*stack, *primary, *letters, *secondary)]
        return [*zip(stack, letters, strict=True), (), *zip(primary, secondary, strict=True)]

    def _cell(self, name: str) -> Text:
        now, before = _value(self.machine, name), _value(self._before, name)
        return Text.assemble((f"{name:>5} ", "#a09d8e"), (f"{now:<{_CELL - 6}}", _CHANGED if now != before else ""))


class Tape(Pane):
    """The HP-97's paper; on the HP-67, the displays that have been flashed."""

    @property
    def lines(self) -> list[str]:
        return self.machine.tape if self.machine.model == "97" else self.machine.shown

    def show(self) -> None:
        self.border_title = "Tape" if self.machine.model == "97" else "Shown"
        if len(self.lines) != self.virtual_size.height:
            self.set_length(len(self.lines))
            self.scroll_end(animate=False)
        self.refresh()

    def line(self, index: int) -> Text:
        return Text(self.lines[index] if index < len(self.lines) else "")


def _value(m: State, name: str) -> str:
    if name == "flags":
        return " ".join(str(flag) if on else "·" for flag, on in enumerate(m.flags))
    return all_digits(quantities.read(m, name))
