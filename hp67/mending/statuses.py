"""A listing often leaves its status out, so this module lists the others that its card may have been recorded with."""

from itertools import groupby, product

from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import ANGLE_MODES, DISPLAY_FORMATS, Program, Status

_DISPLAYS = list(product(DISPLAY_FORMATS, range(10)))


def other_statuses(program: Program, output_counts: bool) -> list[list[Status]]:
    """Return the statuses that could change a result, in groups by how many settings differ, the fewest first.

    `output_counts` says whether the example looks at the display or the tape.
    """
    own = program.status or Status()
    steps = [INSTRUCTIONS[byte] for byte in program.steps]
    tested = {int(each.operand) for each in steps if each.family == "F?"}
    flags = product(*((False, True) if flag in tested else (is_set,) for flag, is_set in enumerate(own.flags)))
    # RND rounds as the display does.
    display_counts = output_counts or any(each.mnemonic == "RND" for each in steps)
    displays = _DISPLAYS if display_counts else [(own.display_format, own.display_digits)]

    def distance(status: Status) -> int:
        return sum(one != other for one, other in zip(_settings(status), _settings(own), strict=True))

    statuses = (Status(each, mode, *display) for each, mode, display in product(flags, ANGLE_MODES, displays))
    return [list(group) for count, group in groupby(sorted(statuses, key=distance), distance) if count]


def _settings(status: Status) -> tuple[object, ...]:
    return status.angle_mode, status.display_format, status.display_digits, *status.flags
