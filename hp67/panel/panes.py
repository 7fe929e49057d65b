"""These panes scroll beside the calculator. They show the listing, the stack and registers, and the tape."""

import textwrap
from collections.abc import Container, Sequence

from rich.text import Text
from textual.events import Click
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from hp67.files import printable
from hp67.machine.program import STEPS
from hp67.machine.quantities import FLAGS
from hp67.machine.state import REGISTER_NAMES
from hp67.workspace.view import StepView, step_line
from hp67.workspace.workspace import Workspace

_CHANGED = "bold #f0b429"
_DIM = "#a09d8e"
_COMMENT = "#8fa876"
# This holds a name and the longest number of ten digits.
_CELL = 22
# A narrower listing leaves out the keycodes, to make room for the comments.
_WIDTH_FOR_KEYCODES = 45
_HEADING_MARK = "  # "
# Before its first layout a pane has no width at all.
_LEAST_WIDTH = 10


class Pane(ScrollView, can_focus=False):
    """Draws only the lines in view, so a tape of any length costs the same."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.view = workspace, workspace.view()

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

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cursor = 1
        self._breakpoints: Container[int] = ()
        self._steps: tuple[StepView, ...] = ()
        self._pointer = -1
        # Each is a step's number, or a line of the comment above one.
        self._rows: list[int | str] = []

    def show(self) -> None:
        self.view, self._breakpoints = self.workspace.view(), self.workspace.debugger.breakpoint_steps
        if (steps := self.workspace.steps()) is not self._steps:
            self._steps, self._pointer = steps, -1
            self._lay_out()
            self.border_title = Text(printable(self.view.title) or "Program")
        if self.view.step != self._pointer:
            self._pointer = self.view.step
            self.move_cursor(self._pointer)
        self.refresh()

    def move_cursor(self, step: int) -> None:
        """Scrolls to a step. Step 0 stands for the top, where the instructions are."""
        self.cursor = min(max(step, 1), STEPS)
        row, top, height = self._rows.index(self.cursor), self.scroll_offset.y, self.size.height
        if step < 1:
            self.scroll_to(y=0, animate=False)
        elif not top < row < top + height - 1:
            self.scroll_to(y=row - height // 2, animate=False)
        self.refresh()

    def on_resize(self) -> None:
        if self._rows:
            self._lay_out()
            self.move_cursor(self.cursor if self._pointer or self.cursor > 1 else 0)

    def _lay_out(self) -> None:
        # One column goes to the scroll bar.
        width = max(self.size.width - 1, _LEAST_WIDTH)
        self._rows = []
        for step in self._steps:
            # The card's instructions are for reading, and need no mark to tell them from steps.
            mark = "" if step.number == 1 else _HEADING_MARK
            wrapper = textwrap.TextWrapper(width, mark, mark, break_on_hyphens=False)
            for line in step.heading.splitlines():
                self._rows += wrapper.wrap(printable(line)) or [mark]
            self._rows.append(step.number)
        self.set_length(len(self._rows))

    def on_click(self, event: Click) -> None:
        offset = event.get_content_offset(self)
        index = self.scroll_offset.y + offset.y if offset else len(self._rows)
        if index < len(self._rows) and isinstance(step := self._rows[index], int):
            self.post_message(self.Clicked(step))

    def line(self, index: int) -> Text:
        row = self._rows[index]
        if isinstance(row, str):
            return Text(row, _COMMENT)
        keycodes = self.size.width >= _WIDTH_FOR_KEYCODES
        mark = "●" if row in self._breakpoints else " "
        text = Text(printable(step_line(self._steps[row - 1], self.view, mark, keycodes)))
        text.highlight_regex("^●", "bold #ff4030")
        text.highlight_regex("  # .*", _COMMENT)
        if row == self.view.pointer:
            text.style = "bold on #4a4526"
        elif row == self.cursor:
            text.style = "on #30343c"
        return text


class Registers(Pane):
    """Shows what the latest move changed in gold, and under each register any name that the listing gives it."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._changed: Sequence[str] = ()
        self._lines: list[Text] = []

    def show(self) -> None:
        self.view, self._changed = self.workspace.view(), self.workspace.changed()
        self.border_title = "Stack, registers · P⇄S" if self.view.swapped else "Stack, registers"
        names, self._lines = self.view.register_names, []
        for row in self._rows():
            self._lines.append(Text(" ").join(map(self._cell, row)))
            if any(register in names for register in row):
                self._lines.append(Text(" ").join(_name_cell(names.get(register, "")) for register in row))
        self.set_length(len(self._lines))

    def on_resize(self) -> None:
        self.show()

    def line(self, index: int) -> Text:
        return self._lines[index].copy()

    def _rows(self) -> list[Sequence[str]]:
        stack, letters = ("T", "Z", "Y", "X", "LASTX", "flags"), REGISTER_NAMES[20:]
        primary, secondary = REGISTER_NAMES[:10], REGISTER_NAMES[10:20]
        if self.size.width <= 2 * _CELL:
            return [(name,) for name in (*stack, *primary, *letters, *secondary)]
        return [*zip(stack, letters, strict=True), (), *zip(primary, secondary, strict=True)]

    def _cell(self, name: str) -> Text:
        if name == "flags":
            value = " ".join(str(flag) if on else "·" for flag, on in enumerate(self.view.flags))
            changed = any(each in FLAGS for each in self._changed)
        else:
            value, changed = self.view.values[name], name in self._changed
        return Text.assemble((f"{name:>5} ", _DIM), (f"{value:<{_CELL - 6}}", _CHANGED if changed else ""))


def _name_cell(name: str) -> Text:
    cell = Text(f"   └ {printable(name)}" if name else "", _COMMENT)
    cell.truncate(_CELL, overflow="ellipsis", pad=True)
    return cell


class Tape(Pane):
    """Shows the HP-97's paper or, on the HP-67, the displays that have been flashed."""

    def show(self) -> None:
        self.view = view = self.workspace.view()
        self.border_title, length = ("Tape", view.tape_length) if view.model == "97" else ("Shown", view.shown_length)
        if length != self.virtual_size.height:
            self.set_length(length)
            self.scroll_end(animate=False)
        self.refresh()

    def line(self, index: int) -> Text:
        lines = self.workspace.tape if self.view.model == "97" else self.workspace.shown
        return Text("".join(lines(index, index + 1)))
