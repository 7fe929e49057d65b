"""One handler for the commonest pair of steps, a RCL and then +, − or ×. It saves 6% of card I's work."""

from hp67.arithmetic import TEN_DIGITS
from hp67.machine.instruction_record import Instruction
from hp67.machine.state import PRIMARY, Flow, Handler, State

# These never give Error.
_OPERATIONS = {"+": TEN_DIGITS.add, "-": TEN_DIGITS.subtract, "×": TEN_DIGITS.multiply}


def for_pair(first: Instruction, second: Instruction) -> Handler | None:
    """What the two do with stack lift enabled, if there is a shortcut. The unusual is left to their own handlers."""
    if first.family != "RCL" or first.operand not in PRIMARY or second.mnemonic not in _OPERATIONS:
        return None
    number, operation = PRIMARY[first.operand], _OPERATIONS[second.mnemonic]

    def handler(m: State) -> Flow | None:
        if m.arithmetic is TEN_DIGITS:
            result = operation(m.x, recalled := m.registers[number])
            if -100 < result.adjusted() < 100:
                # The lift and the drop cancel, except that T is lost.
                m.x, m.t, m.last_x = result, m.z, recalled
                return None
        first.handler(m)
        return second.handler(m)

    return handler
