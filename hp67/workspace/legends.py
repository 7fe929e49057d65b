"""This table says where each model's keys sit, their colours, and what is written on and around them.

The terminal panel and the page both draw from this table. No real machine was measured: the places are rounded from
other people's drawings and are good to about a millimetre, and the colours are approximate.
"""

from collections.abc import Iterator
from typing import NamedTuple


class KeyColours(NamedTuple):
    top: str
    # The sloping front of the key is darker than its top.
    front: str
    ink: str


KEY_COLOURS = {
    "olive": KeyColours("#8a8c62", "#787c55", "#ffffff"),
    "white": KeyColours("#dedbd0", "#bcb9ad", "#111111"),
    "gold": KeyColours("#f5a81c", "#cf8a10", "#111111"),
    "blue": KeyColours("#5aa8e0", "#4488bb", "#111111"),
    "black": KeyColours("#222222", "#131313", "#ffffff"),
    "charcoal": KeyColours("#3a3a3a", "#262626", "#ffffff"),
    "brown": KeyColours("#85765a", "#6a5d45", "#ffffff"),
    "pale": KeyColours("#c2b59b", "#9d9178", "#111111"),
}
# Each shift key's legends have their own ink. Those of f and g are on the plate, and those of h on the key's front.
SHIFT_INKS = {"f": "#f5a81c", "g": "#6cb8f0", "h": "#111111"}
SHELL_COLOURS = {"67": "#677049", "97": "#c4b896"}
PLATE_COLOURS = {"67": "#3e3f3a", "97": "#494a42"}
GLASS_COLOUR, LIT_COLOUR = "#300606", "#ff1a30"

# With no program in it, the HP-67 gives A to E these functions, and its empty card window says so.
DEFAULT_CAPTIONS = dict(zip("ABCDE", ("1/x", "√x", "yˣ", "R↓", "x⇄y"), strict=True))
# These are the positions of each slide switch, from left to right.
SWITCHES: dict[str, dict[str, tuple[str, ...]]] = {
    "67": {"mode": ("PRGM", "RUN")},
    "97": {"mode": ("PRGM", "RUN"), "printer": ("MAN", "TRACE", "NORM")},
}

# On the HP-67, some f and g legends are printed as one. Each piece has the shift key whose ink it takes.
_SHARED_LEGENDS = {
    ("SIN", "SIN⁻¹"): (("SIN", "f"), ("⁻¹", "g")),
    ("COS", "COS⁻¹"): (("COS", "f"), ("⁻¹", "g")),
    ("TAN", "TAN⁻¹"): (("TAN", "f"), ("⁻¹", "g")),
    ("R←", "→P"): (("R", "f"), ("⇄", "f"), ("P", "g")),
    ("D←", "→R"): (("D", "f"), ("⇄", "f"), ("R", "g")),
    ("H←", "→H.MS"): (("H", "f"), ("⇄", "f"), ("H.MS", "g")),
}


class KeyCap(NamedTuple):
    key: int
    label: str
    # These are the legends for the shift keys: f, and on the HP-67 g and h.
    f: str = ""
    g: str = ""
    h: str = ""
    # This is a name in KEY_COLOURS. `_pad` gives its usual colour to a key that has none.
    colour: str = ""
    columns: int = 1
    rows: int = 1

    @property
    def shares_legend(self) -> bool:
        """Says whether the f and g legends are printed as one, such as SIN with a raised −1."""
        return (self.f, self.g) in _SHARED_LEGENDS

    @property
    def below(self) -> tuple[tuple[str, str], ...]:
        """Returns what is printed on the plate below the key, as pieces of text, each with its key in SHIFT_INKS."""
        apart = tuple((text, shift) for text, shift in ((self.f, "f"), (self.g, "g")) if text)
        return _SHARED_LEGENDS.get((self.f, self.g), apart)


class KeyBox(NamedTuple):
    """This is a key's top left corner and size, in millimetres from the top left corner of the case."""

    x: float
    y: float
    width: float
    height: float


class KeyPad(NamedTuple):
    """A pad is a grid of keys, filled row by row. Lengths are in millimetres."""

    name: str
    # These are the centre of each column, and the width of a key in it.
    column_places: tuple[tuple[float, float], ...]
    top: float
    row_pitch: float
    key_height: float
    caps: tuple[KeyCap, ...]

    @property
    def columns(self) -> int:
        return len(self.column_places)

    def boxes(self) -> Iterator[tuple[KeyCap, KeyBox]]:
        """Yields each key with its place."""
        taken: set[tuple[int, int]] = set()
        cell = 0
        for cap in self.caps:
            while divmod(cell, self.columns) in taken:
                cell += 1
            row, column = divmod(cell, self.columns)
            taken |= {(row + down, column + across) for down in range(cap.rows) for across in range(cap.columns)}
            centre, width = self.column_places[column]
            last_centre, _ = self.column_places[column + cap.columns - 1]
            box = (
                centre - width / 2,
                self.top + row * self.row_pitch,
                width + last_centre - centre,
                self.key_height + (cap.rows - 1) * self.row_pitch,
            )
            yield cap, KeyBox(*(round(length, 2) for length in box))


def _pad(usual_colour: str, *caps: KeyCap) -> tuple[KeyCap, ...]:
    return tuple(cap._replace(colour=cap.colour or usual_colour) for cap in caps)


def _even_columns(count: int, first_centre: float, pitch: float, width: float) -> tuple[tuple[float, float], ...]:
    return tuple((first_centre + pitch * column, width) for column in range(count))


# fmt: off
HP67 = (
    KeyPad("functions", _even_columns(5, 14.1, 13.2, 9), 41.3, 13.1, 7.5, _pad(
        "olive",
        KeyCap(11, "A", "a"), KeyCap(12, "B", "b"), KeyCap(13, "C", "c"), KeyCap(14, "D", "d"), KeyCap(15, "E", "e"),
        KeyCap(21, "Σ+", "x̄", "s", "Σ-"), KeyCap(22, "GTO", "GSB", "f", "RTN"), KeyCap(23, "DSP", "FIX", "SCI", "ENG"),
        KeyCap(24, "(i)", "RND", "", "x⇄I"), KeyCap(25, "SST", "LBL", "f", "BST"),
        KeyCap(31, "f", colour="gold"), KeyCap(32, "g", colour="blue"), KeyCap(33, "STO", "DSZ", "(i)", "ST I"),
        KeyCap(34, "RCL", "ISZ", "(i)", "RC I"), KeyCap(35, "h", colour="black"),
        KeyCap(41, "ENTER↑", "W/DATA", "MERGE", "DEG", columns=2), KeyCap(42, "CHS", "P⇄S", "", "RAD"),
        KeyCap(43, "EEX", "CL REG", "", "GRD"), KeyCap(44, "CLx", "CL PRGM", "", "DEL"),
    )),
    KeyPad("digits", ((13.4, 7.6), (28.5, 11.4), (47.4, 11.4), (66.2, 11.4)), 93.7, 13.1, 7.5, _pad(
        "white",
        KeyCap(51, "−", "x=0", "x=y", "SF", "olive"), KeyCap(7, "7", "LN", "eˣ", "x⇄y"),
        KeyCap(8, "8", "LOG", "10ˣ", "R↓"), KeyCap(9, "9", "√x", "x²", "R↑"),
        KeyCap(61, "+", "x≠0", "x≠y", "CF", "olive"), KeyCap(4, "4", "SIN", "SIN⁻¹", "1/x"),
        KeyCap(5, "5", "COS", "COS⁻¹", "yˣ"), KeyCap(6, "6", "TAN", "TAN⁻¹", "ABS"),
        KeyCap(71, "×", "x<0", "x≤y", "F?", "olive"), KeyCap(1, "1", "R←", "→P", "PAUSE"),
        KeyCap(2, "2", "D←", "→R", "π"), KeyCap(3, "3", "H←", "→H.MS", "REG"),
        KeyCap(81, "÷", "x>0", "x>y", "N!", "olive"), KeyCap(0, "0", "%", "%CH", "LST x"),
        KeyCap(83, ".", "INT", "FRAC", "H.MS+"), KeyCap(84, "R/S", "-x-", "STK", "SPACE"),
    )),
)
HP97 = (
    KeyPad("functions", _even_columns(6, 11.05, 15.2, 10.5), 65.8, 14, 8.2, _pad(
        "charcoal",
        KeyCap(11, "A", "a"), KeyCap(12, "B", "b"), KeyCap(13, "C", "c"), KeyCap(14, "D", "d"), KeyCap(15, "E", "e"),
        KeyCap(16, "f", colour="gold"),
        KeyCap(21, "LBL", "STF"), KeyCap(22, "GTO", "CLF"), KeyCap(23, "GSB", "F?"), KeyCap(24, "RTN", "RND"),
        KeyCap(25, "BST", "DSZ"), KeyCap(26, "SST", "ISZ"),
        KeyCap(31, "yˣ", "ABS"), KeyCap(32, "LN", "LOG"), KeyCap(33, "eˣ", "10ˣ"), KeyCap(34, "→P", "INT"),
        KeyCap(35, "STO", "→H.MS"), KeyCap(36, "RCL", "H.MS→"),
        KeyCap(41, "SIN", "SIN⁻¹"), KeyCap(42, "COS", "COS⁻¹"), KeyCap(43, "TAN", "TAN⁻¹"), KeyCap(44, "→R", "FRAC"),
        KeyCap(45, "(i)", "D→R"), KeyCap(46, "I", "R→D"),
        KeyCap(51, "R/S", "PAUSE"), KeyCap(52, "1/x", "N!"), KeyCap(53, "x²", "x̄"), KeyCap(54, "√x", "s"),
        KeyCap(55, "%", "%CH"), KeyCap(56, "Σ+", "Σ-"),
    )),
    KeyPad("digits", _even_columns(5, 119.75, 23.4, 18.3), 30.4, 17.5, 12.5, _pad(
        "brown",
        KeyCap(-11, "FIX", "SPACE"), KeyCap(-12, "SCI", "PRGM"), KeyCap(-13, "ENG", "REG"),
        KeyCap(-14, "PRINT x", "STACK", columns=2),
        KeyCap(-21, "ENTER↑", "DEG", columns=2), KeyCap(-22, "CHS", "RAD"), KeyCap(-23, "EEX", "GRD"),
        KeyCap(-24, "÷", "π"),
        KeyCap(-31, "R↓", "R↑"), KeyCap(7, "7", "x≠y?", colour="pale"), KeyCap(8, "8", "x=y?", colour="pale"),
        KeyCap(9, "9", "x>y?", colour="pale"), KeyCap(-35, "×", "x≤y?"),
        KeyCap(-41, "x⇄y", "x⇄I"), KeyCap(4, "4", "x≠0?", colour="pale"), KeyCap(5, "5", "x=0?", colour="pale"),
        KeyCap(6, "6", "x>0?", colour="pale"), KeyCap(-45, "−", "x<0?"),
        KeyCap(-51, "CLx", "P⇄S"), KeyCap(1, "1", "DEL", colour="pale"), KeyCap(2, "2", "CL REG", colour="pale"),
        KeyCap(3, "3", "CL PRGM", colour="pale"), KeyCap(-55, "+", "H.MS+", rows=2),
        KeyCap(0, "0", "WRITE DATA", colour="pale", columns=2), KeyCap(-62, ".", "MERGE", colour="pale"),
        KeyCap(-63, "DSP", "LASTx", colour="pale"),
    )),
)
# fmt: on
PADS = {"67": HP67, "97": HP97}

# Each of these keys of the computer presses the calculator key with that label.
SHORTCUTS = {
    **{character: character for character in "0123456789.+fgh"},
    **{character: character.upper() for character in "abcdeABCDE"},
    ",": ".",
    "-": "−",
    "*": "×",
    "/": "÷",
    "enter": "ENTER↑",
    "backspace": "CLx",
    "space": "R/S",
    "n": "CHS",
    "x": "EEX",
    "s": "STO",
    "r": "RCL",
    "t": "GTO",
    "o": "DSP",
    "i": "(i)",
    "u": "SST",
}


def key_labels(model: str) -> dict[int, str]:
    """Returns what is written on each of a model's keys, by keycode."""
    return {cap.key: cap.label for pad in PADS[model] for cap in pad.caps}
