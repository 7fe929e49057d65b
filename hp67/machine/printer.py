"""The HP-97 prints lines of 20 columns. On the HP-67 the print functions flash the display instead.

Before you change a handler, read the rules above `Handler` in state.py: other code runs these on stand-ins for numbers.
"""

from decimal import Decimal
from operator import eq

from hp67.arithmetic.numbers import ZERO
from hp67.machine import entry
from hp67.machine.display import Figures, figures, keycodes_text, number_text, x_text
from hp67.machine.instruction_record import Instruction
from hp67.machine.state import PRIMARY, State

PRINTER_MODES = ("MAN", "NORM", "TRACE")
ERROR_LINE = f"{'ERROR':>20}"

# The real machine prints these one column in from the right.
_INSET = ("+", "-", "×", "÷", "%", "S", "x̄")


def listing_line(step: int, instruction: Instruction) -> str:
    """Returns PRINT PRGM's line in MAN."""
    return f"{step:03d}  {_mnemonic(instruction)}{keycodes_text(instruction, '97'):>10}"


def traced_line(step: int, instruction: Instruction) -> str:
    """Returns a step's line in TRACE, which is also PRINT PRGM's line in NORM and TRACE."""
    return f"{'':10}{step:03d}  {_mnemonic(instruction)}".rstrip()


def echo_line(m: State, instruction: Instruction) -> str:
    number = _keyed(m) if m.entry else _number(figures(m, m.x)) if m.unechoed else ""
    return f"{number:15}{_mnemonic(instruction)}".rstrip()


def result_line(m: State) -> str:
    return f"{_number(figures(m, m.x))}  ***"


def print_x(m: State) -> None:
    m.note_output(m.x)
    if m.model == "67":
        m.flash("PRTX", x_text(m))
    else:
        m.tape.append(_keyed(m) if m.entry else result_line(m))


def print_space(m: State) -> None:
    if m.model == "97":
        m.tape.append("")


def print_stack(m: State) -> None:
    m.t = _first_of_review(m, m.t)
    _review(m, "PRST", {"T": m.t, "Z": m.z, "Y": m.y, "X": m.x})


def print_registers(m: State) -> None:
    m.registers[0] = _first_of_review(m, m.registers[0])
    _review(m, "PREG", {name: m.registers[number] for name, number in PRIMARY.items()})


def _first_of_review(m: State, value: Decimal) -> Decimal:
    """While a number is being keyed, the real HP-97 destroys the first value if it is too small to show in FIX."""
    if m.model != "97" or not m.entry:
        return value
    shown = m.arithmetic.round_as_shown(value, m.display_format, m.display_digits)
    return ZERO if m.arithmetic.holds(eq, shown, ZERO) else value


def _review(m: State, mnemonic: str, values: dict[str, Decimal]) -> None:
    m.note_output(*values.values())
    if m.model == "67":
        m.flash(mnemonic, *(number_text(m, value) for value in values.values()))
    else:
        m.tape += ["", *(f"{_number(figures(m, value))}   {name}" for name, value in values.items()), ""]


def _mnemonic(instruction: Instruction) -> str:
    text = f"{instruction.mnemonic} " if instruction.mnemonic in _INSET else instruction.mnemonic
    # ⁻¹ and x̄ are two characters each, and one column.
    return text.rjust(5 + text.count("⁻") + text.count("\N{COMBINING MACRON}"))


def _number(number: Figures) -> str:
    sign = "-" if number.negative else ""
    exponent = number.exponent.rjust(3, "+") if number.exponent else ""
    return f"{sign}{number.mantissa}{exponent}".rjust(15)


def _keyed(m: State) -> str:
    """A number still being keyed prints as typed, but FIX fills it with zeros."""
    negative, mantissa, exponent = entry.parts(m.entry)
    if m.display_format == "FIX" and not exponent:
        mantissa = mantissa.ljust(min(mantissa.index(".") + 1 + m.display_digits, entry.MAX_DIGITS + 1), "0")
    return _number(Figures(negative, mantissa, exponent))
