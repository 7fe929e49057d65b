"""The machine as text: the listing around the pointer, the stack, the registers and what has changed."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from itertools import groupby

from hp67.arithmetic.numbers import all_digits
from hp67.debugger.sections import OUTSIDE, Section, section_at
from hp67.durations import duration_text
from hp67.listings.writer import keys_67
from hp67.machine import quantities
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS
from hp67.machine.state import REGISTER_NAMES, State, swap_secondary
from hp67.scripts.values import INDIRECT, addressed
from hp67.tables import pad, table, width

SWAPPED = "P⇄S has swapped R0-R9 with S0-S9"
_LONGEST_KEYS_67 = max(width(keys_67(instruction)) for instruction in INSTRUCTIONS)
# What has changed is cut to about one line.
_CHANGES_WIDTH = 90


def step_line(m: Machine, step: int, breakpoints: Container[int], keycodes: bool = True) -> str:
    """`*>017     LN        32  # a comment`, with * for a breakpoint and > for the pointer."""
    instruction = INSTRUCTIONS[m.program.steps[step - 1]]
    # In PRGM mode the pointer is on the step shown, and in RUN mode on the one that runs next.
    pointer = m.step if m.program_mode else m.next_step
    marks = ("*" if step in breakpoints else " ") + (">" if step == pointer else " ")
    codes = f"{keycodes_text(instruction, m.model):>10}" if keycodes else ""
    comment = m.program.comments.get(step)
    name = pad(keys_67(instruction), _LONGEST_KEYS_67) if m.model == "67" else pad(instruction.mnemonic, 5, ">")
    return f"{marks}{step:03d}  {name}{codes}{f'  # {comment}' if comment else ''}"


def listing(m: Machine, steps: Iterable[int], breakpoints: Container[int]) -> Iterator[str]:
    for step in steps:
        for line in m.program.headings.get(step, "").splitlines():
            yield f"  # {line}".rstrip()
        yield step_line(m, step, breakpoints)


def around(step: int, before: int, after: int) -> range:
    return range(max(step - before, 1), min(step + after, STEPS) + 1)


def value_line(m: State, name: str) -> str:
    return f"{name} = {all_digits(quantities.read(m, name))}"


def described(m: Machine, name: str) -> str:
    """A value with all its digits, or one of the `GROUPS`."""
    if name in GROUPS:
        return GROUPS[name](m)
    if name != INDIRECT:
        return value_line(m, name)
    register = addressed(m)
    return f"(i) = {value_line(m, register)}" if register else f"(i) is no register while {value_line(m, 'I')}"


def stack(m: Machine) -> str:
    values = "  ".join(f"{name} {all_digits(quantities.read(m, name))}" for name in ("X", "Y", "Z", "T", "LASTX"))
    return f"  {values}\n{display(m)}"


def display(m: Machine) -> str:
    return f"  display [{m.display}]" + "  in a PAUSE" * m.paused + f"  {SWAPPED}" * m.swapped


def pending_returns(m: State) -> str:
    """The calls that have yet to return, the latest first."""

    def call(step: int) -> str:
        instruction, label = INSTRUCTIONS[m.program.steps[step - 1]], section_at(m.program, step).label
        name = keys_67(instruction) if m.model == "67" else instruction.mnemonic
        return f"{step:03d} {name}" + f" in LBL {label}" * bool(label)

    return f"  pending returns: {', '.join(map(call, reversed(m.returns))) or 'none'}"


def modes(m: State) -> str:
    flags = " ".join(name for name, on in zip(quantities.FLAGS, m.flags, strict=True) if on) or "none"
    returns = " ".join(f"{step:03d}" for step in reversed(m.returns)) or "none"
    return (
        f"{m.angle_mode}, {m.display_format} {m.display_digits}; flags set: {flags}; "
        f"lift {'enabled' if m.lift else 'disabled'}; pending returns: {returns}"
    )


def registers_and_modes(m: State) -> str:
    cells = [value_line(m, name) for name in REGISTER_NAMES] + [""] * 4
    return table((cells[row::10] for row in range(10)), "<<<") + f"\n{SWAPPED}." * m.swapped + f"\n{modes(m)}"


def changes(before: State, after: State) -> list[str]:
    """The stack goes by name alone, as its values are shown anyway. A swap is one change, not twenty."""
    old, found = list(before.registers), []
    if before.swapped != after.swapped:
        swap_secondary(old)
        found.append("P⇄S")
    registers = [
        f"{name} {all_digits(was)} → {all_digits(now)}"
        for name, was, now in zip(REGISTER_NAMES, old, after.registers, strict=True)
        if was != now
    ]
    rest = [
        f"{name} {'set' if now else 'cleared'}"
        for name, was, now in zip(quantities.FLAGS, before.flags, after.flags, strict=True)
        if was != now
    ]
    if before.angle_mode != after.angle_mode:
        rest.append(after.angle_mode)
    if (before.display_format, before.display_digits) != (after.display_format, after.display_digits):
        rest.append(f"{after.display_format} {after.display_digits}")
    if before.program.steps != after.program.steps:
        rest.append("the program")
    moved = [name for name in "XYZT" if quantities.read(before, name) != quantities.read(after, name)]
    found = [" ".join(moved)] * bool(moved) + found
    return found + _cut(registers, _CHANGES_WIDTH - len(", ".join(found + rest))) + rest


def _cut(changes: list[str], room: int) -> list[str]:
    """As many as there is room for, and a count of the others."""
    if len(changes) < 2 or len(", ".join(changes)) <= room:
        return changes
    for kept in range(len(changes) - 1, 0, -1):
        cut = [*changes[:kept], f"{len(changes) - kept} more (see 'registers')"]
        if len(", ".join(cut)) <= room:
            break
    return cut


def profile(m: State, counts: Mapping[int, int]) -> str:
    """Runs of neighbouring steps that ran equally often share a line."""
    rows, never = [["steps", "from", "runs"]], []
    for count, run in groupby(counts, counts.get):
        first, *rest = run
        span = f"{first:03d}-{rest[-1]:03d}" if rest else f"{first:03d}"
        rows.append([span, INSTRUCTIONS[m.program.steps[first - 1]].mnemonic, str(count)])
        never += [span] * (not count)
    return f"{table(rows, '<<>')}\nNever ran: {', '.join(never) or 'none'}"


def time_by_label(times: Mapping[Section, float], title: str) -> str:
    """Cards are named unless all the time went to the one in memory, whose `title` is given."""
    total = sum(times.values())
    heading = f"Time on the real machine: {duration_text(total)}"
    if not times:
        return heading
    several_cards = any(section.card != title for section in times if section != OUTSIDE)
    rows = [["label", "at", "time", "share", "card" * several_cards]]
    for section, seconds in times.items():
        label = "outside the debugger" if section == OUTSIDE else f"LBL {section.label}" if section.label else "none"
        step = f"{section.step:03d}" if section.step else ""
        rows.append([label, step, duration_text(seconds), f"{seconds / total:.0%}", section.card * several_cards])
    return f"{heading}\n{table(rows, '<>>><')}"


GROUPS: dict[str, Callable[[Machine], str]] = {
    "stack": lambda m: "\n".join(value_line(m, name) for name in ("X", "Y", "Z", "T", "LASTX")),
    "flags": lambda m: "  ".join(value_line(m, name) for name in quantities.FLAGS),
    "registers": registers_and_modes,
    "display": lambda m: display(m).lstrip(),
}
