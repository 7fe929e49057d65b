"""This module draws the calculator's display, switches, card and keys."""

from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Grid, Horizontal
from textual.events import Click
from textual.message import Message
from textual.widget import Widget

from hp67.panel.captions import Captions
from hp67.workspace.legends import (
    DEFAULT_CAPTIONS,
    KEY_COLOURS,
    PADS,
    PLATE_COLOURS,
    SHIFT_INKS,
    SWITCHES,
    KeyCap,
    KeyPad,
)
from hp67.workspace.view import CalculatorView

# Seven-segment shapes, three rows of three cells each.
_GLYPHS = {
    "0": "┏━┓┃ ┃┗━┛",
    "1": "  ╻  ┃  ╹",
    "2": "╺━┓┏━┛┗━╸",
    "3": "╺━┓╺━┫╺━┛",
    "4": "╻ ╻┗━┫  ╹",
    "5": "┏━╸┗━┓╺━┛",
    "6": "┏━╸┣━┓┗━┛",
    "7": "╺━┓  ┃  ╹",
    "8": "┏━┓┣━┫┗━┛",
    "9": "┏━┓┗━┫╺━┛",
    "-": "   ╺━╸   ",
    ".": "       ▪ ",
    " ": "         ",
    "E": "┏━╸┣━╸┗━╸",
    "r": "   ┏━╸╹  ",
    "o": "   ┏━┓┗━┛",
    "C": "┏━╸┃  ┗━╸",
    "d": "  ╻┏━┫┗━┛",
}


class Display(Widget):
    text = ""

    def show(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.refresh()

    def render(self) -> Text:
        return Text("\n".join("".join(_GLYPHS[c][row : row + 3] for c in self.text) for row in (0, 3, 6)))


class Key(Widget):
    class Pressed(Message):
        def __init__(self, cap: KeyCap) -> None:
            super().__init__()
            self.cap = cap

    def __init__(self, cap: KeyCap, model: str) -> None:
        super().__init__(id=f"key{cap.key}")
        self.cap, self._model = cap, model
        self.styles.column_span, self.styles.row_span = cap.columns, cap.rows

    def on_click(self) -> None:
        self.post_message(self.Pressed(self.cap))

    def render(self) -> Text:
        cap, width, height = self.cap, self.size.width - 1, self.size.height
        colours, is_tall = KEY_COLOURS[cap.colour], height > 2 * cap.rows
        label, front = Text(cap.label, f"bold {colours.ink}"), Text(cap.h, SHIFT_INKS["h"])
        lines = [_centred(Text(), width, colours.top)] * (height - 1)
        if is_tall and self._model == "67":
            lines[:2] = _centred(label, width, colours.top), _centred(front, width, colours.front)
        else:
            lines[(height - 1) // 2] = _centred(Text(" ").join([label, front]) if cap.h else label, width, colours.top)
        if is_tall and self._model == "97":
            lines[0] = Text("▄" * width, colours.top)
        below = Text("" if cap.shares_legend else " ").join(Text(text, SHIFT_INKS[shift]) for text, shift in cap.below)
        if below.cell_len > width:
            below = Text().join(below.split(" "))
        return Text("\n").join([*lines, _centred(below, width, PLATE_COLOURS[self._model])])


class Slider(Widget):
    """Draws a slide switch, which a click on a position moves there."""

    class Moved(Message):
        def __init__(self, position: str) -> None:
            super().__init__()
            self.position = position

    def __init__(self, positions: Sequence[str], id: str) -> None:
        super().__init__(id=id)
        self.positions = positions
        self.position = positions[0]
        self.styles.width = sum(len(position) + 2 for position in positions)

    def show(self, position: str) -> None:
        if position != self.position:
            self.position = position
            self.refresh()

    def render(self) -> Text:
        knob, slot = "bold #000000 on #c9c5b4", "#a09d8e on #0d0d0b"
        return Text.assemble(*((f" {name} ", knob if name == self.position else slot) for name in self.positions))

    def on_click(self, event: Click) -> None:
        cells = [position for position in self.positions for _ in range(len(position) + 2)]
        self.post_message(self.Moved(cells[min(event.x, len(cells) - 1)]))


class Face(Container):
    def __init__(self, model: str) -> None:
        super().__init__()
        self.model = model
        self.styles.background = PLATE_COLOURS[model]

    def compose(self) -> ComposeResult:
        functions, digits = PADS[self.model]
        with Container(id="head"):
            yield Display()
            with Container(id="switches"):
                with Horizontal():
                    yield Badge(self.model)
                    yield Slider(SWITCHES[self.model]["mode"], "mode")
                if self.model == "97":
                    with Horizontal():
                        yield Slider(SWITCHES[self.model]["printer"], "printer")
        with Container(id="keys"):
            with Container(id="left"):
                yield Captions(self.model)
                yield _grid(functions, self.model)
            yield _grid(digits, self.model)

    def show(self, view: CalculatorView, display: str) -> None:
        self.query_one(Display).show(display)
        self.query_one(Captions).show(DEFAULT_CAPTIONS if view.default_keys else view.captions)
        for slider in self.query(Slider):
            slider.show(view.printer if slider.id == "printer" else view.switch)


class Badge(Widget):
    def __init__(self, model: str) -> None:
        super().__init__()
        self.model = model

    def render(self) -> Text:
        return Text(f"HP-{self.model}", "bold #c9c5b4")


def _grid(pad: KeyPad, model: str) -> Grid:
    grid = Grid(*(Key(cap, model) for cap in pad.caps), id=pad.name)
    grid.styles.grid_size_columns = pad.columns
    return grid


def _centred(text: Text, width: int, background: str) -> Text:
    line = Text(style=f"on {background}").append_text(text)
    line.truncate(max(width, 1), overflow="ellipsis")
    line.align("center", width)
    return line
