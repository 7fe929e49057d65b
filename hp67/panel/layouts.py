"""Where each model's keys sit, and what is written on and around them."""

from typing import NamedTuple


class Cap(NamedTuple):
    key: int
    label: str
    # The legends for the shift keys: f, and on the HP-67 g and h.
    f: str = ""
    g: str = ""
    h: str = ""
    colour: str = "olive"
    columns: int = 1
    rows: int = 1


class Pad(NamedTuple):
    """A grid of keys, filled row by row."""

    name: str
    columns: int
    caps: tuple[Cap, ...]


# fmt: off
HP67 = (
    Pad("functions", 5, (
        Cap(11, "A", "a"), Cap(12, "B", "b"), Cap(13, "C", "c"), Cap(14, "D", "d"), Cap(15, "E", "e"),
        Cap(21, "Σ+", "x̄", "s", "Σ-"), Cap(22, "GTO", "GSB", "f", "RTN"), Cap(23, "DSP", "FIX", "SCI", "ENG"),
        Cap(24, "(i)", "RND", "", "x⇄I"), Cap(25, "SST", "LBL", "f", "BST"),
        Cap(31, "f", colour="gold"), Cap(32, "g", colour="blue"), Cap(33, "STO", "DSZ", "(i)", "ST I"),
        Cap(34, "RCL", "ISZ", "(i)", "RC I"), Cap(35, "h", colour="black"),
        Cap(41, "ENTER↑", "W/DATA", "MERGE", "DEG", columns=2), Cap(42, "CHS", "P⇄S", "", "RAD"),
        Cap(43, "EEX", "CL REG", "", "GRD"), Cap(44, "CLx", "CL PRGM", "", "DEL"),
    )),
    Pad("digits", 4, (
        Cap(51, "−", "x=0", "x=y", "SF"), Cap(7, "7", "LN", "eˣ", "x⇄y", "white"),
        Cap(8, "8", "LOG", "10ˣ", "R↓", "white"), Cap(9, "9", "√x", "x²", "R↑", "white"),
        Cap(61, "+", "x≠0", "x≠y", "CF"), Cap(4, "4", "SIN", "SIN⁻¹", "1/x", "white"),
        Cap(5, "5", "COS", "COS⁻¹", "yˣ", "white"), Cap(6, "6", "TAN", "TAN⁻¹", "ABS", "white"),
        Cap(71, "×", "x<0", "x≤y", "F?"), Cap(1, "1", "R←", "→P", "PAUSE", "white"),
        Cap(2, "2", "D←", "→R", "π", "white"), Cap(3, "3", "H←", "→H.MS", "REG", "white"),
        Cap(81, "÷", "x>0", "x>y", "N!"), Cap(0, "0", "%", "%CH", "LST x", "white"),
        Cap(83, ".", "INT", "FRAC", "H.MS+", "white"), Cap(84, "R/S", "-x-", "STK", "SPACE"),
    )),
)
HP97 = (
    Pad("functions", 6, (
        Cap(11, "A", "a"), Cap(12, "B", "b"), Cap(13, "C", "c"), Cap(14, "D", "d"), Cap(15, "E", "e"),
        Cap(16, "f", colour="gold"),
        Cap(21, "LBL", "STF"), Cap(22, "GTO", "CLF"), Cap(23, "GSB", "F?"), Cap(24, "RTN", "RND"),
        Cap(25, "BST", "DSZ"), Cap(26, "SST", "ISZ"),
        Cap(31, "yˣ", "ABS"), Cap(32, "LN", "LOG"), Cap(33, "eˣ", "10ˣ"), Cap(34, "→P", "INT"),
        Cap(35, "STO", "→H.MS"), Cap(36, "RCL", "H.MS→"),
        Cap(41, "SIN", "SIN⁻¹"), Cap(42, "COS", "COS⁻¹"), Cap(43, "TAN", "TAN⁻¹"), Cap(44, "→R", "FRAC"),
        Cap(45, "(i)", "D→R"), Cap(46, "I", "R→D"),
        Cap(51, "R/S", "PAUSE"), Cap(52, "1/x", "N!"), Cap(53, "x²", "x̄"), Cap(54, "√x", "s"),
        Cap(55, "%", "%CH"), Cap(56, "Σ+", "Σ-"),
    )),
    Pad("digits", 5, (
        Cap(-11, "FIX", "SPACE"), Cap(-12, "SCI", "PRGM"), Cap(-13, "ENG", "REG"),
        Cap(-14, "PRINT x", "STACK", columns=2),
        Cap(-21, "ENTER↑", "DEG", columns=2), Cap(-22, "CHS", "RAD"), Cap(-23, "EEX", "GRD"), Cap(-24, "÷", "π"),
        Cap(-31, "R↓", "R↑"), Cap(7, "7", "x≠y", colour="white"), Cap(8, "8", "x=y", colour="white"),
        Cap(9, "9", "x>y", colour="white"), Cap(-35, "×", "x≤y"),
        Cap(-41, "x⇄y", "x⇄I"), Cap(4, "4", "x≠0", colour="white"), Cap(5, "5", "x=0", colour="white"),
        Cap(6, "6", "x>0", colour="white"), Cap(-45, "−", "x<0"),
        Cap(-51, "CLx", "P⇄S"), Cap(1, "1", "DEL", colour="white"), Cap(2, "2", "CLREG", colour="white"),
        Cap(3, "3", "CLPRGM", colour="white"), Cap(-55, "+", "H.MS+", rows=2),
        Cap(0, "0", "W/DATA", colour="white", columns=2), Cap(-62, ".", "MERGE", colour="white"),
        Cap(-63, "DSP", "LASTx"),
    )),
)
# fmt: on
PADS = {"67": HP67, "97": HP97}

# The computer's keys, by the label of the calculator key that they press.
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
