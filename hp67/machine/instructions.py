"""The instruction table has one record for each program byte.

The keyboards, the printer, the listing reader and writer, the debugger and the manual's reference all derive from it.

Before you change a handler, read the rules above `Handler` in state.py: other code runs these on stand-ins for numbers.
"""

import operator
from collections.abc import Callable, Iterator
from dataclasses import replace

from hp67.machine import control, entry, printer, stack, storage
from hp67.machine.instruction_record import DIGIT_POSITIONS, Effect, Instruction
from hp67.machine.state import PRIMARY, Handler, StepEnding

__all__ = ["BY_MNEMONIC", "CATALOGUE", "DIGIT_POSITIONS", "INSTRUCTIONS", "MORE_CYCLES_97", "Effect", "Instruction"]

# The table gives the HP-67's cycles. The HP-97 takes a few more a step, but prints where the HP-67 waits.
MORE_CYCLES_97 = 12
_PRINTING_CYCLES = {"PRTX": 400, "SPC": 160, "PRST": 2000, "PREG": 7400}


def _row(
    byte: int,
    mnemonic: str,
    codes67: str,
    codes97: str,
    cycles: int,
    handler: Handler,
    summary: str,
    effect: Effect = Effect.ENABLES,
    traced: bool = True,
) -> Instruction:
    costs = _on_both_models(mnemonic, cycles)
    return Instruction(byte, mnemonic, _codes(codes67), _codes(codes97), *costs, handler, summary, effect, traced)


def _on_both_models(mnemonic: str, cycles67: int) -> tuple[int, int]:
    return cycles67, _PRINTING_CYCLES.get(mnemonic, cycles67 + MORE_CYCLES_97)


def _codes(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.replace("-", " -").split()))


# A row has the byte, mnemonic, keycodes on the HP-67 and on the HP-97, cycles, handler and summary.
# fmt: off
_SINGLES = (
    # Entry and stack
    _row(0x1A, ".", "83", "-62", 115, entry.point, "Decimal point", Effect.CONTINUES, traced=False),
    _row(0x1C, "CHS", "42", "-22", 114, entry.change_sign, "Change the sign of X or its exponent", Effect.CONTINUES),
    _row(0x1D, "EEX", "43", "-23", 139, entry.enter_exponent, "Key an exponent", Effect.CONTINUES, traced=False),
    _row(0x1B, "ENT↑", "41", "-21", 99, stack.enter, "Copy X into Y, lifting the stack", Effect.DISABLES, traced=False),
    _row(0x32, "CLX", "44", "-51", 95, stack.clear_x, "Clear X", Effect.DISABLES),
    _row(0x30, "X⇄Y", "35 52", "-41", 106, stack.exchange_xy, "Exchange X and Y"),
    _row(0x31, "R↓", "35 53", "-31", 103, stack.roll_down, "Roll the stack down"),
    _row(0x47, "R↑", "35 54", "16-31", 103, stack.roll_up, "Roll the stack up"),
    _row(0x43, "LSTX", "35 82", "16-63", 107, stack.last_x, "Recall LAST x"),
    _row(0x48, "Pi", "35 73", "16-24", 129, stack.pi, "Recall π"),
    # Functions
    _row(0x37, "+", "61", "-55", 158, stack.dropping("add"), "Y plus X"),
    _row(0x38, "-", "51", "-45", 159, stack.dropping("subtract"), "Y minus X"),
    _row(0x39, "×", "71", "-35", 297, stack.dropping("multiply"), "Y times X"),
    _row(0x1E, "÷", "81", "-24", 442, stack.dropping("divide"), "Y divided by X"),
    _row(0x06, "Yˣ", "35 63", "31", 2760, stack.dropping("power"), "Y to the power X"),
    _row(0x01, "1/X", "35 62", "52", 425, stack.of_x("reciprocal"), "Reciprocal"),
    _row(0x02, "X²", "32 54", "53", 298, stack.of_x("square"), "Square"),
    _row(0x03, "√X", "31 54", "54", 417, stack.of_x("sqrt"), "Square root"),
    _row(0x21, "N!", "35 81", "16 52", 365, stack.of_x("factorial"), "Factorial"),
    _row(0x04, "%", "31 82", "55", 302, stack.keeping_y("percent"), "X per cent of Y"),
    _row(0x24, "%CH", "32 82", "16 55", 488, stack.keeping_y("percent_change"), "Per cent change from Y to X"),
    _row(0x07, "LN", "31 52", "32", 1580, stack.of_x("ln"), "Natural logarithm"),
    _row(0x08, "eˣ", "32 52", "33", 1072, stack.of_x("exp"), "e to the power X"),
    _row(0x27, "LOG", "31 53", "16 32", 1915, stack.of_x("log"), "Common logarithm"),
    _row(0x28, "10ˣ", "32 53", "16 33", 1266, stack.of_x("exp10"), "10 to the power X"),
    _row(0x26, "ABS", "35 64", "16 31", 105, stack.of_x("absolute"), "Absolute value"),
    _row(0x29, "INT", "31 83", "16 34", 123, stack.of_x("integer"), "Whole part"),
    _row(0x2D, "FRC", "32 83", "16 44", 138, stack.of_x("fraction"), "Fractional part"),
    _row(0x2E, "RND", "31 24", "16 24", 227, stack.round_x, "Round X to the displayed digits"),
    _row(0x0A, "SIN", "31 62", "41", 2986, stack.angular("sin"), "Sine"),
    _row(0x0B, "COS", "31 63", "42", 2994, stack.angular("cos"), "Cosine"),
    _row(0x0C, "TAN", "31 64", "43", 2094, stack.angular("tan"), "Tangent"),
    _row(0x2A, "SIN⁻¹", "32 62", "16 41", 2763, stack.angular("asin"), "Arc sine"),
    _row(0x2B, "COS⁻¹", "32 63", "16 42", 2773, stack.angular("acos"), "Arc cosine"),
    _row(0x2C, "TAN⁻¹", "32 64", "16 43", 1917, stack.angular("atan"), "Arc tangent"),
    _row(0x09, "→P", "32 72", "34", 2916, stack.coordinates("to_polar"), "To polar: radius in X, angle in Y"),
    _row(0x0D, "→R", "31 72", "44", 3283, stack.coordinates("to_rectangular"), "From polar to rectangular"),
    _row(0x3A, "D→R", "32 73", "16 45", 780, stack.of_x("to_radians"), "Degrees to radians"),
    _row(0x3B, "R→D", "31 73", "16 46", 593, stack.of_x("to_degrees"), "Radians to degrees"),
    _row(0x3C, "→HMS", "32 74", "16 35", 193, stack.of_x("to_hms"), "Hours to H.MS"),
    _row(0x3D, "HMS→", "31 74", "16 36", 257, stack.of_x("from_hms"), "H.MS to hours"),
    _row(0x40, "HMS+", "35 83", "16-55", 556, stack.dropping("add_hms"), "Add two times in H.MS"),
    # Statistics
    _row(0x05, "Σ+", "21", "56", 1105, storage.accumulate("add"), "Add X and Y to the sums", Effect.DISABLES),
    _row(0x25, "Σ-", "35 21", "16 56", 1122, storage.accumulate("subtract"),
         "Take X and Y from the sums", Effect.DISABLES),
    _row(0x0F, "RCLΣ", "34 21", "36 56", 112, storage.recall_sums, "Σx into X and Σy into Y"),
    _row(0x22, "x̄", "31 21", "16 53", 739, storage.mean, "Means of x and y"),
    _row(0x23, "S", "32 21", "16 54", 2587, storage.deviation, "Standard deviations of x and y"),
    # Registers and cards
    _row(0x46, "X⇄I", "35 24", "16-41", 106, storage.exchange_xi, "Exchange X and I"),
    _row(0x4C, "P⇄S", "31 42", "16-51", 284, storage.exchange_secondary, "Swap R0-R9 with S0-S9", traced=False),
    _row(0x4D, "CLRG", "31 43", "16-53", 199, storage.clear_registers, "Clear R0-R9, A-E and I", traced=False),
    _row(0x44, "WDTA", "31 41", "16-61", 76, storage.write_data, "Write the registers to a card", traced=False),
    _row(0x45, "MRG", "32 41", "16-62", 86, control.signal(StepEnding.MERGE),
         "Merge a card", Effect.CONTINUES, traced=False),
    # Modes and printing
    _row(0x34, "FIX", "31 23", "-11", 104, control.select("display_format", "FIX"), "Fixed point", Effect.KEEPS),
    _row(0x36, "SCI", "32 23", "-12", 103, control.select("display_format", "SCI"), "Scientific", Effect.KEEPS),
    _row(0x33, "ENG", "35 23", "-13", 104, control.select("display_format", "ENG"), "Engineering", Effect.KEEPS),
    _row(0x49, "DEG", "35 41", "16-21", 93, control.select("angle_mode", "DEG"), "Angles in degrees", traced=False),
    _row(0x4A, "RAD", "35 42", "16-22", 94, control.select("angle_mode", "RAD"), "Angles in radians", traced=False),
    _row(0x4B, "GRAD", "35 43", "16-23", 93, control.select("angle_mode", "GRD"), "Angles in grads", traced=False),
    _row(0x35, "PRTX", "31 84", "-14", 16100, printer.print_x, "Print X", Effect.KEEPS, traced=False),
    _row(0x42, "PRST", "32 84", "16-14", 42200, printer.print_stack, "Print the stack", Effect.KEEPS, traced=False),
    _row(0x4E, "PREG", "35 74", "16-13", 91000, printer.print_registers,
         "Print the registers", Effect.KEEPS, traced=False),
    _row(0x41, "SPC", "35 84", "16-11", 88, printer.print_space, "Print a blank line", Effect.CONTINUES, traced=False),
    # Running
    _row(0x00, "R/S", "84", "51", 100, control.signal(StepEnding.STOP), "Run or stop", traced=False),
    _row(0x0E, "RTN", "35 22", "24", 110, control.signal(StepEnding.RETURN),
         "Return from a subroutine, or stop", traced=False),
    _row(0x20, "PSE", "35 72", "16 51", 4200, control.pause,
         "Show X for a second, taking keys and cards", traced=False),
)
_TESTS = (
    (0x50, "X≠Y?", "32 61", "16-32", 105, control.compare_with_y(operator.ne)),
    (0x51, "X=Y?", "32 51", "16-33", 121, control.compare_with_y(operator.eq)),
    (0x52, "X>Y?", "32 81", "16-34", 169, control.compare_with_y(operator.gt)),
    (0x57, "X≤Y?", "32 71", "16-35", 169, control.compare_with_y(operator.le)),
    (0x53, "X≠0?", "31 61", "16-42", 103, control.compare_with_zero(operator.ne)),
    (0x54, "X=0?", "31 51", "16-43", 119, control.compare_with_zero(operator.eq)),
    (0x55, "X>0?", "31 81", "16-44", 111, control.compare_with_zero(operator.gt)),
    (0x56, "X<0?", "31 71", "16-45", 116, control.compare_with_zero(operator.lt)),
)
# Six bytes cannot be keyed. The real machine shows and prints them like this.
_UNUSED = (
    (0x1F, "0÷", "24", "-24", 98),
    (0x2F, "5Y", "32 24", "16 24", 89),
    (0x4F, "4ZG", "35 73", "16-13", 90),
    (0x6E, "CF4", "35 61 04", "16 22 04", 115),
    (0x8E, "SF4", "35 51 04", "16 21 04", 116),
    (0xFF, "*LBLi", "31 25 24", "21 45", 84),
)
# fmt: on

_DIGITS = "0123456789"
_FLAGS = "0123"
_LETTERS = "ABCDE"
# This is an operand's place in its family's row of 16 bytes, and its keycode on the HP-67 and HP-97.
_OPERANDS = {
    **{digit: (n, (n,), (n,)) for n, digit in enumerate(_DIGITS)},
    **{letter: (10 + n, (11 + n,), (11 + n,)) for n, letter in enumerate(_LETTERS)},
    **{letter: (10 + n, (11 + n,), (16, 11 + n)) for n, letter in enumerate(_LETTERS.lower())},
    "i": (15, (24,), (45,)),
    "I": (15, (), (46,)),
}


def _family(
    family: str,
    summary: str,
    handler: Callable[[str], Handler],
    *rows: tuple[int, str, str, str, int | tuple[int, ...]],
    effect: Effect = Effect.ENABLES,
    traced: bool = False,
) -> Iterator[Instruction]:
    """Each row is the first operand's byte, the operands, the keycodes before the operand's on the 67 and on the 97,
    and the cycles, for all the operands or for each.
    """
    prefix = {"digit": "", "LBL": "*LBL"}.get(family, family)
    skips = family in ("F?", "ISZ", "DSZ")
    for first, operands, codes67, codes97, cycles in rows:
        base, before67, before97 = first - _OPERANDS[operands[0]][0], _codes(codes67), _codes(codes97)
        for operand in operands:
            place, code67, code97 = _OPERANDS[operand]
            mnemonic = f"F{operand}?" if family == "F?" else prefix + operand
            # The HP-67 has keys of their own for ISZ (i) and DSZ (i).
            keycodes67 = before67 if family in ("ISZ", "DSZ") else before67 + code67
            costs = _on_both_models(mnemonic, cycles if isinstance(cycles, int) else cycles[place])
            record = (base + place, mnemonic, keycodes67, before97 + code97, *costs, handler(operand), summary)
            yield Instruction(*record, effect, traced, family, operand, skips)


def _register(operand: str) -> int | None:
    return None if operand == "i" else PRIMARY[operand]


def _storage_arithmetic(
    sign: str, function: str, byte: int, code67: str, code97: str, cycles: int, indirect_cycles: int
) -> Iterator[Instruction]:
    return _family(
        f"ST{sign}",
        f"A register {sign} X, into that register",
        lambda operand: storage.store_with(function, _register(operand)),
        (byte, _DIGITS, f"33 {code67}", f"35 {code97}", cycles),
        (byte + 15, "i", f"33 {code67}", f"35 {code97}", indirect_cycles),
    )


def _families() -> Iterator[Instruction]:
    names = _DIGITS + _LETTERS
    yield from _family("digit", "Key a digit", entry.digit, (0x10, _DIGITS, "", "", 235), effect=Effect.CONTINUES)
    yield from _family(
        "STO",
        "Store X in a register",
        lambda operand: storage.store(_register(operand)),
        (0x90, names, "33", "35", 100),
        (0x9F, "I", "35 33", "35", 100),
        (0x3E, "i", "33", "35", 262),
    )
    yield from _family(
        "RCL",
        "Recall a register",
        lambda operand: storage.recall(_register(operand)),
        (0x70, names, "34", "36", 112),
        (0x7F, "I", "35 34", "36", 112),
        (0x3F, "i", "34", "36", 276),
        traced=True,
    )
    yield from _storage_arithmetic("+", "add", 0xC0, "61", "-55", 174, 353)
    yield from _storage_arithmetic("-", "subtract", 0xA0, "51", "-45", 175, 353)
    yield from _storage_arithmetic("×", "multiply", 0xE0, "71", "-35", 314, 493)
    yield from _storage_arithmetic("÷", "divide", 0x80, "81", "-24", 453, 630)
    yield from _family(
        "ISZ",
        "Add 1 to a register, and skip a step if it is then between -1 and 1",
        lambda operand: storage.count(_register(operand), 1),
        (0x5C, "I", "31 34", "16 26", 178),
        (0x5D, "i", "32 34", "16 26", 363),
    )
    yield from _family(
        "DSZ",
        "Take 1 from a register, and skip a step if it is then between -1 and 1",
        lambda operand: storage.count(_register(operand), -1),
        (0x5E, "I", "31 33", "16 25", 183),
        (0x5F, "i", "32 33", "16 25", 368),
    )
    yield from _family(
        "LBL", "Label", lambda _: control.nothing, (0xF0, names, "31 25", "21", 84), (0xEA, "abcde", "32 25", "21", 98)
    )
    yield from _family(
        "GTO",
        "Go to a label",
        control.go_to,
        (0xD0, names, "22", "22", 235),
        (0xDF, "i", "22", "22", 386),
        (0xCA, "abcde", "22 31", "22", 235),
    )
    yield from _family(
        "GSB",
        "Call a label",
        control.go_sub,
        (0xB0, names, "31 22", "23", 247),
        (0xBF, "i", "31 22", "23", 398),
        (0xAA, "abcde", "32 22", "23", 247),
    )
    yield from _family(
        "SF",
        "Set a flag",
        lambda n: control.set_flag(int(n), True),
        (0x8A, _FLAGS, "35 51", "16 21", (128, 125, 122, 119)),
    )
    yield from _family(
        "CF",
        "Clear a flag",
        lambda n: control.set_flag(int(n), False),
        (0x6A, _FLAGS, "35 61", "16 22", (127, 124, 121, 118)),
    )
    yield from _family(
        "F?",
        "Skip a step unless the flag is set; clears flag 2 or 3",
        lambda n: control.test_flag(int(n)),
        (0x58, _FLAGS, "35 71", "16 23", (112, 109, 113, 112)),
    )
    yield from _family(
        "DSP",
        "Set the displayed digits",
        lambda n: control.display_digits(None if n == "i" else int(n)),
        (0x60, _DIGITS, "23", "-63", 123),
        (0x6F, "i", "23", "-63", 228),
        effect=Effect.KEEPS,
        traced=True,
    )


# The catalogue is in the order of the manual.
CATALOGUE = (
    *_SINGLES,
    *(replace(_row(*test, "Skip a step unless true", traced=False), skips=True) for test in _TESTS),
    *_families(),
    *(replace(_row(*row, control.nothing, "Unused: does nothing", traced=False), keyable=False) for row in _UNUSED),
)
INSTRUCTIONS = tuple(sorted(CATALOGUE, key=lambda instruction: instruction.byte))
BY_MNEMONIC = {instruction.mnemonic: instruction for instruction in INSTRUCTIONS}
