"""The calculator's face: display, switches, card and keys."""

from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Grid, Horizontal
from textual.events import Click
from textual.message import Message
from textual.widget import Widget

from hp67.machine.state import State
from hp67.panel.captions import Captions
from hp67.panel.layouts import PADS, Cap, Pad

_BODY = "#23241f"
_GOLD, _BLUE = "#f0b429", "#6cb8f0"
# A cap's colour, its label's, and that of the h legend on its front.
_CAP_COLOURS = {
    "olive": ("#77744f", "#ffffff", "#0e0e0a"),
    "white": ("#e6e2d3", "#000000", "#55534a"),
    "gold": (_GOLD, "#000000", ""),
    "blue": (_BLUE, "#000000", ""),
    "black": ("#000000", "#ffffff", ""),
}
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
_DEFAULT_CAPTIONS = dict(zip("ABCDE", ("1/x", "√x", "yˣ", "R↓", "x⇄y"), strict=True))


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
        def __init__(self, cap: Cap) -> None:
            super().__init__()
            self.cap = cap

    def __init__(self, cap: Cap) -> None:
        super().__init__(id=f"key{cap.key}")
        self.cap = cap
        self.styles.column_span, self.styles.row_span = cap.columns, cap.rows

    def on_click(self) -> None:
        self.post_message(self.Pressed(self.cap))

    def render(self) -> Text:
        cap, width, height = self.cap, self.size.width - 1, self.size.height
        colour, ink, front_ink = _CAP_COLOURS[cap.colour]
        label, front = Text(cap.label, f"bold {ink}"), Text(cap.h, front_ink)
        rows = [Text()] * (height - 1)
        if height > 2 * cap.rows and not self.screen.has_class("hp97"):
            rows[:2] = label, front
        else:
            rows[(height - 1) // 2] = Text(" ").join([label, front]) if cap.h else label
        lines = [_centred(row, width, colour) for row in rows]
        if height > 2 * cap.rows and self.screen.has_class("hp97"):
            lines[0] = Text("▄" * width, colour)
        legends = Text(" ").join(Text(text, ink) for text, ink in ((cap.f, _GOLD), (cap.g, _BLUE)) if text)
        return Text("\n").join([*lines, _centred(legends, width, _BODY)])


class Slider(Widget):
    """A slide switch. A click on a position moves it there."""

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

    def compose(self) -> ComposeResult:
        functions, digits = PADS[self.model]
        with Container(id="head"):
            yield Display()
            with Container(id="switches"):
                with Horizontal():
                    yield Badge(self.model)
                    yield Slider(("PRGM", "RUN"), "mode")
                if self.model == "97":
                    with Horizontal():
                        yield Slider(("MAN", "TRACE", "NORM"), "printer")
        with Container(id="keys"):
            with Container(id="left"):
                yield Captions(self.model)
                yield _grid(functions)
            yield _grid(digits)

    def show(self, m: State, display: str) -> None:
        self.query_one(Display).show(display)
        self.query_one(Captions).show(_DEFAULT_CAPTIONS if m.default_keys and m.model == "67" else m.program.captions)
        for slider in self.query(Slider):
            slider.show(m.printer if slider.id == "printer" else "PRGM" if m.switch_at_prgm else "RUN")


class Badge(Widget):
    def __init__(self, model: str) -> None:
        super().__init__()
        self.model = model

    def render(self) -> Text:
        return Text(f"HP-{self.model}", "bold #c9c5b4")


def _grid(pad: Pad) -> Grid:
    grid = Grid(*map(Key, pad.caps), id=pad.name)
    grid.styles.grid_size_columns = pad.columns
    return grid


def _centred(text: Text, width: int, background: str) -> Text:
    line = Text(style=f"on {background}").append_text(text)
    line.truncate(max(width, 1), overflow="ellipsis")
    line.align("center", width)
    return line
