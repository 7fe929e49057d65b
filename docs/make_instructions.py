"""Writes instructions.md from the instruction table: python docs/make_instructions.py"""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from hp67.machine.display import keycodes_text
from hp67.machine.instructions import CATALOGUE, MORE_CYCLES_97

PAGE = Path(__file__).with_name("instructions.md")
INTRODUCTION = """\
# Instruction reference

<!-- Generated from the instruction table by make_instructions.py. -->

A program step is one byte. This page lists all 256, by the names that the HP-97 prints. [Listings](listings.md) has the
other spellings that hp67 understands.

- In a name, `I` is the I register. `i` is the register, label or number that I points to.
- A row with a range shows the keycodes and cycles of its first member. The last keycode counts up from there.
- On the HP-67, the print instructions flash the display, and `SPC` does nothing.
- *Stack lift* says whether the next number pushes the stack up. An instruction also ends the number being keyed, unless
  its row says that entry goes on. `CHS` enables lift when no number is being keyed.
- *Cycles* are the HP-67's [running time](calculator.md#running-time), at about 3,300 to the second. The HP-97 takes 12
  more, unless a second figure gives its own.

| Name | Byte | HP-67 | HP-97 | Does | Stack lift | Cycles |
|---|---|---|---|---|---|---|
"""


def rows() -> Iterator[str]:
    for _, run in groupby(CATALOGUE, lambda i: (i.family or i.byte, _kind(i.operand))):
        first, *rest = run
        name, byte = f"`{first.mnemonic}`", f"{first.byte:02X}"
        if rest:
            name, byte = f"{name} to `{rest[-1].mnemonic}`", f"{byte}-{rest[-1].byte:02X}"
        codes = (f"`{keycodes_text(first, model)}`" for model in ("67", "97"))
        cycles = f"{first.cycles67:,}"
        if first.cycles97 != first.cycles67 + MORE_CYCLES_97:
            cycles += f"; {first.cycles97:,}"
        yield f"| {' | '.join((name, byte, *codes, first.summary, first.effect.value, cycles))} |\n"


def _kind(operand: str) -> str:
    return next(kind for kind in ("0123456789", "ABCDE", "abcde", operand) if operand in kind)


def page() -> str:
    return INTRODUCTION + "".join(rows())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
