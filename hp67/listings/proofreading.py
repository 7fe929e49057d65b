"""This module tells what it can of a program without running it: its jumps, its dead steps and what it uses."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from hp67.listings.contents import Finding, Step, Trouble, Weight
from hp67.listings.control_flow import ControlFlow
from hp67.machine.control import MAX_RETURNS
from hp67.machine.instructions import Instruction
from hp67.machine.state import REGISTER_NAMES

_REGISTER_FAMILIES = ("STO", "RCL", "ST+", "ST-", "ST×", "ST÷", "ISZ", "DSZ")
_SUMS = ("S4", "S5", "S6", "S7", "S8", "S9")
_IMPLIED = {
    "X⇄I": ("I",),
    "Σ+": _SUMS,
    "Σ-": _SUMS,
    "RCLΣ": ("S4", "S6"),
    "x̄": ("S4", "S6", "S9"),
    "S": _SUMS[:4] + _SUMS[5:],
}


class Usage(NamedTuple):
    # Each label has a list of steps, because the calculator allows a label more than once.
    labels: dict[str, list[int]]
    registers: list[str]
    flags: list[int]
    # These say whether (i) or P⇄S reaches registers that the steps do not name.
    indirect: bool
    swaps: bool


def usage(steps: Sequence[Step]) -> Usage:
    known = [step.instruction for step in steps if step.instruction and step.instruction.keyable]
    labels: dict[str, list[int]] = {}
    for step in steps:
        if step.instruction and _is_label(step.instruction):
            labels.setdefault(step.instruction.operand, []).append(step.number)
    operands = {each.operand for each in known if each.family in _REGISTER_FAMILIES}
    named = {"I" if each == "I" else f"R{each}" for each in operands}
    named |= {name for each in known for name in _IMPLIED.get(each.mnemonic, ())}
    if any(each.operand == "i" for each in known):
        named.add("I")
    return Usage(
        labels,
        [name for name in REGISTER_NAMES if name in named],
        sorted({int(each.operand) for each in known if each.family in ("SF", "CF", "F?")}),
        indirect="i" in operands,
        swaps=any(each.mnemonic == "P⇄S" for each in known),
    )


def flow_findings(steps: Sequence[Step]) -> Iterator[Finding]:
    """Yields the jumps with no label, the unused bytes, the unreachable steps and the calls nested too deep."""
    flow = ControlFlow(steps)
    for index, (step, instruction) in enumerate(zip(steps, flow.instructions, strict=True)):
        if instruction.family in ("GTO", "GSB") and instruction.operand != "i" and flow.target(index) is None:
            yield _missing_label(step, index, flow)
        if not instruction.keyable:
            yield _about(step, Trouble.UNUSED_BYTE, f"is the unused byte {instruction.byte:02X}, which has no keys.")
    yield from _unreachable(steps, flow)
    for index in flow.too_deep():
        message = (
            f"can be a call nested deeper than {MAX_RETURNS}. The calculator then forgets the oldest return, "
            "and stops where it should go back."
        )
        yield _about(steps[index], Trouble.NESTING, message)


def _unreachable(steps: Sequence[Step], flow: ControlFlow) -> Iterator[Finding]:
    jumps_back = any(each.mnemonic in ("GTOi", "GSBi") for each in flow.instructions)
    for reached, indexes in groupby(range(len(steps)), flow.reached.__contains__):
        dead = [steps[index] for index in indexes if not reached and flow.instructions[index].mnemonic != "R/S"]
        if dead:
            first, last = dead[0], dead[-1]
            what = f"step {first.number:03d} is" if first is last else f"steps {first.number:03d}-{last.number:03d} are"
            unless = ", unless a jump by a negative I lands there" if jumps_back else ""
            message = f"{what} unreachable: no label or skip leads there{unless}."
            yield Finding(Trouble.UNREACHABLE, first.source, first.line, message)


def _missing_label(step: Step, index: int, flow: ControlFlow) -> Finding:
    label, before = flow.instructions[index].operand, flow.instructions[max(index - 1, 0)]
    # HP's own programs do this to refuse bad input. After ISZ or DSZ, it is a loop that has lost its label.
    after_test = before.skips and before.family not in ("ISZ", "DSZ")
    if any(flow.instructions[at].operand == label.swapcase() for at in flow.labels):
        cure = f"Is LBL {label.swapcase()} meant? The case matters."
    else:
        cure = "Add the label, or correct the jump."
    if not after_test:
        return _about(step, Trouble.MISSING_LABEL, f"has no LBL {label} to go to. {cure}")
    message = (
        f"has no LBL {label} to go to, so it shows Error when the test before it is true. "
        f"Some programs refuse bad input in this way, but it may be a slip. If it is: {cure[0].lower()}{cure[1:]}"
    )
    return _about(step, Trouble.MISSING_LABEL, message)._replace(lightened=Weight.NOTE)


def _is_label(instruction: Instruction) -> bool:
    return instruction.family == "LBL"


def _about(step: Step, kind: Trouble, message: str) -> Finding:
    name = step.instruction.mnemonic if step.instruction else ""
    return Finding(kind, step.source, step.line, f"step {step.number:03d}, {name}, {message}")
