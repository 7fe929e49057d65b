"""The commonest runs of steps get one handler each. They are one or two RCLs, and then +, − or ×."""

from hp67.arithmetic import TEN_DIGITS
from hp67.machine.instruction_record import Instruction
from hp67.machine.state import PRIMARY, Handler, State, StepEnding

# These never give Error.
_OPERATIONS = {"+": TEN_DIGITS.add, "-": TEN_DIGITS.subtract, "×": TEN_DIGITS.multiply}


def for_pair(first: Instruction, second: Instruction) -> Handler | None:
    """Returns one handler for two steps with stack lift enabled, if there is one. It leaves rare cases to theirs."""
    if first.family != "RCL" or first.operand not in PRIMARY or second.mnemonic not in _OPERATIONS:
        return None
    number, operation = PRIMARY[first.operand], _OPERATIONS[second.mnemonic]

    def handler(m: State) -> StepEnding | None:
        if m.arithmetic is TEN_DIGITS:
            result = operation(m.x, recalled := m.registers[number])
            if -100 < result.adjusted() < 100:
                # The lift and the drop cancel, except that T is lost.
                m.x, m.t, m.last_x = result, m.z, recalled
                return None
        first.handler(m)
        return second.handler(m)

    return handler


def for_three(first: Instruction, second: Instruction, third: Instruction) -> Handler | None:
    """Returns one handler for a RCL and such a pair, if there is one."""
    pair = for_pair(second, third)
    if pair is None or first.family != "RCL" or first.operand not in PRIMARY:
        return None
    left, right, operation = PRIMARY[first.operand], PRIMARY[second.operand], _OPERATIONS[third.mnemonic]

    def handler(m: State) -> StepEnding | None:
        if m.arithmetic is TEN_DIGITS:
            result = operation(m.registers[left], recalled := m.registers[right])
            if -100 < result.adjusted() < 100:
                # Two lifts and a drop leave the old Y in both Z and T.
                m.t = m.z = m.y
                m.y, m.x, m.last_x = m.x, result, recalled
                return None
        first.handler(m)
        return pair(m)

    return handler
