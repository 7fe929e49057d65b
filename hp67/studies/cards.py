"""This module keys lengths at age into cards I and II, as the user instructions say."""

from decimal import Decimal

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT
from hp67.calculator import Calculator
from hp67.cards import read_program
from hp67.cards.bundled import PROGRAMS
from hp67.errors import InputError
from seasonal_growth import LengthAtAge
from seasonal_growth.datafiles.limits import MAX_ROWS
from seasonal_growth.progress import Progress, silent
from seasonal_growth.times import PER_YEAR

FOLDER = PROGRAMS / "pauly-gaschuetz-1979"
LABELS = {"r2": "R²", "k": "K", "t0": "t0", "ts": "ts", "c": "C"}


class CardRunError(Exception):
    """The display read `Error`. The message says where in the data, and why."""


def run_cards(
    data: LengthAtAge, linf: float, model: str = "97", digits: int | None = None, progress: Progress = silent
) -> Calculator:
    """Return a fresh calculator, taken through the user instructions as far as key E."""
    times = data.observations_by_row
    if data.weights is not None or (times % 1).any() or data.n > MAX_ROWS:
        raise data.error(
            f"the cards take fish one by one, so they take no --weights, and whole counts of at most {MAX_ROWS:,} fish."
        )
    calculator = Calculator(model, digits=digits)
    keyed = repr if digits is None else _in_full
    to_years = "ENTER" if data.age_unit == "years" else f"ENTER {keyed(PER_YEAR[data.age_unit])} ÷"
    calculator.load(read_program(FOLDER / "card-1.txt"))
    _press(calculator, "10 ENTER 5 y^x f a", "card I, key a")
    points = (column.repeat(times.astype(int)) for column in (data.rows, data.given_age, data.length))
    for done, (row, age, length) in enumerate(zip(*points, strict=True), 1):
        keys = f"{keyed(float(age))} {to_years} {keyed(float(length))} ENTER {keyed(float(linf))} A"
        _press(calculator, keys, f"{data.source}, row {row}")
        progress(done, data.n)
    calculator.load(read_program(FOLDER / "card-2.txt"))
    for key in "AE":
        _press(calculator, key, f"card II, key {key}")
    return calculator


def results(calculator: Calculator) -> dict[str, Decimal]:
    """Return R² from register B, and K, t0, ts and C from R4 to R7, signed as the card prints them."""
    registers = calculator.registers
    return dict(zip(LABELS, (registers[21], *registers[4:8]), strict=True))


def _in_full(number: float) -> str:
    """The keyboard takes ten digits, so a calculator that holds more is given the rest as a sum."""
    whole = Decimal(repr(number))
    head = TEN_DIGITS.round(whole)
    return repr(number) if head == whole else f"{head} ENTER {EXACT.subtract(whole, head)} +"


def _press(calculator: Calculator, keys: str, place: str) -> None:
    try:
        calculator.keys(keys)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    if calculator.error:
        raise CardRunError(f"{place}: the calculator ended in Error: {calculator.error}.")
