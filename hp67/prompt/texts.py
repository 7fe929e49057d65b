"""This module writes the listing, the stack, the registers and what has changed as lines of text."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from hp67.debugger.sections import OUTSIDE, Section
from hp67.durations import duration_text
from hp67.machine.program import STEPS
from hp67.machine.quantities import FLAGS
from hp67.machine.state import REGISTER_NAMES, swap_secondary
from hp67.scripts.values import INDIRECT
from hp67.tables import table
from hp67.workspace.view import STACK_NAMES, CalculatorView, StepView, step_line

# What has changed is cut to about one line of a terminal.
_CHANGES_WIDTH = 90
_REGISTER_ROWS = 10


def listing(
    view: CalculatorView, steps: Sequence[StepView], numbers: Iterable[int], breakpoints: Container[int]
) -> Iterator[str]:
    for number in numbers:
        for line in steps[number - 1].heading.splitlines():
            yield f"  # {line}".rstrip()
        yield step_line(steps[number - 1], view, "*" if number in breakpoints else " ")


def around(step: int, before: int, after: int) -> range:
    return range(max(step - before, 1), min(step + after, STEPS) + 1)


def value_line(view: CalculatorView, name: str) -> str:
    return f"{name} = {int(view.flags[FLAGS.index(name)]) if name in FLAGS else view.values[name]}"


def described(view: CalculatorView, name: str) -> str:
    """Returns a value with all its digits, or one of the `GROUPS`."""
    if name in GROUPS:
        return GROUPS[name](view)
    if name != INDIRECT:
        return value_line(view, name)
    if view.indirect:
        return f"(i) = {value_line(view, view.indirect)}"
    return f"(i) is no register while {value_line(view, 'I')}"


def stack(view: CalculatorView) -> str:
    return "  " + "  ".join(f"{name} {view.values[name]}" for name in STACK_NAMES) + f"\n{display(view)}"


def display(view: CalculatorView) -> str:
    return f"  display [{view.display}]  in a PAUSE" if view.paused else f"  display [{view.display}]"


def pending_returns(view: CalculatorView, steps: Sequence[StepView]) -> str:
    """Names the calls that have yet to return, the latest first."""

    def call(number: int) -> str:
        label = next((step.label for step in reversed(steps[:number]) if step.label), "")
        text = f"{number:03d} {steps[number - 1].name}"
        return f"{text} in LBL {label}" if label else text

    return f"  pending returns: {', '.join(map(call, reversed(view.returns))) or 'none'}"


def modes(view: CalculatorView) -> str:
    flags = " ".join(name for name, on in zip(FLAGS, view.flags, strict=True) if on) or "none"
    returns = " ".join(f"{step:03d}" for step in reversed(view.returns)) or "none"
    return (
        f"{view.angle_mode}, {view.display_format} {view.display_digits}; flags set: {flags}; "
        f"lift {'enabled' if view.lift else 'disabled'}; pending returns: {returns}"
    )


def registers_and_modes(view: CalculatorView) -> str:
    cells = [_with_name(value_line(view, name), name, view) for name in REGISTER_NAMES]
    cells += [""] * (-len(cells) % _REGISTER_ROWS)
    lines = [table((cells[row::_REGISTER_ROWS] for row in range(_REGISTER_ROWS)), "<<<")]
    if view.swapped:
        lines.append("After P⇄S, R0-R9 now hold what S0-S9 held, and the other way round.")
    return "\n".join([*lines, modes(view)])


def changes(before: CalculatorView, after: CalculatorView, program_changed: bool) -> list[str]:
    """The stack goes by name alone, as its values are shown anyway. A swap is one change, not twenty."""
    old, first, last = [before.values[name] for name in REGISTER_NAMES], [], []
    if moved := [name for name in "XYZT" if before.values[name] != after.values[name]]:
        first.append(" ".join(moved))
    if before.swapped != after.swapped:
        swap_secondary(old)
        first.append("P⇄S")
    registers = {
        name: f"{name} {was} → {after.values[name]}"
        for name, was in zip(REGISTER_NAMES, old, strict=True)
        if was != after.values[name]
    }
    for name, was_on, on in zip(FLAGS, before.flags, after.flags, strict=True):
        if was_on != on:
            last.append(f"{name} {'set' if on else 'cleared'}")
    if before.angle_mode != after.angle_mode:
        last.append(after.angle_mode)
    if (before.display_format, before.display_digits) != (after.display_format, after.display_digits):
        last.append(f"{after.display_format} {after.display_digits}")
    if program_changed:
        last.append("the program")
    room = _CHANGES_WIDTH - len(", ".join(first + last))
    named = [_with_name(text, name, after) for name, text in registers.items()]
    return first + (named if len(", ".join(named)) <= room else _cut(list(registers.values()), room)) + last


def _with_name(text: str, register: str, view: CalculatorView) -> str:
    return f"{text} ({view.register_names[register]})" if register in view.register_names else text


def _cut(changes: list[str], room: int) -> list[str]:
    """Returns as many items as there is room for, and a count of the others."""
    if len(changes) < 2 or len(", ".join(changes)) <= room:
        return changes
    for kept in range(len(changes) - 1, 0, -1):
        cut = [*changes[:kept], f"{len(changes) - kept} more (see 'registers')"]
        if len(", ".join(cut)) <= room:
            break
    return cut


def profile(steps: Sequence[StepView], counts: Mapping[int, int]) -> str:
    """Runs of neighbouring steps that ran equally often share a line."""
    rows, never = [["steps", "from", "runs"]], []
    for count, run in groupby(counts, counts.get):
        first, *rest = run
        span = f"{first:03d}-{rest[-1]:03d}" if rest else f"{first:03d}"
        rows.append([span, steps[first - 1].mnemonic, str(count)])
        if not count:
            never.append(span)
    return f"{table(rows, '<<>')}\nNever ran: {', '.join(never) or 'none'}"


def time_by_label(times: Mapping[Section, float], title: str) -> str:
    """Cards are named unless all the time went to the one in memory, whose `title` is given."""
    total = sum(times.values())
    heading = f"Time on the real machine: {duration_text(total)}"
    if not times:
        return heading
    rows = [["label", "at", "time", "share", "card"]]
    for section, seconds in times.items():
        label = "outside the debugger" if section == OUTSIDE else f"LBL {section.label}" if section.label else "none"
        step = f"{section.step:03d}" if section.step else ""
        rows.append([label, step, duration_text(seconds), f"{seconds / total:.0%}", section.card])
    if all(section.card == title for section in times if section != OUTSIDE):
        return f"{heading}\n{table([row[:-1] for row in rows], '<>>>')}"
    return f"{heading}\n{table(rows, '<>>><')}"


GROUPS: dict[str, Callable[[CalculatorView], str]] = {
    "stack": lambda view: "\n".join(value_line(view, name) for name in STACK_NAMES),
    "flags": lambda view: "  ".join(value_line(view, name) for name in FLAGS),
    "registers": registers_and_modes,
    "display": lambda view: display(view).lstrip(),
}
