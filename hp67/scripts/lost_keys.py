"""At some moments the real machine loses a key or a step, and shows nothing of it. These functions warn of that."""

from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS

LABEL_NAMES = frozenset(each.mnemonic for each in INSTRUCTIONS if each.family == "LBL")


def loss_to_a_run(m: Machine, key: int, word: str) -> str:
    """Returns a warning if this key will only stop a running program. R/S is how one does that on purpose."""
    if not m.can_run or m.paused or (key,) == BY_MNEMONIC["R/S"].keys(m.model):
        return ""
    return f"A program was running. The first key of '{word}' only stopped it."


def loss_from(m: Machine, key: int, word: str) -> str:
    """Returns a warning if pressing this key of `word` is about to lose something."""
    if m.error or m.wants_card:
        return _loss_to_a_message(m, key, word)
    if not m.program_mode:
        return _lost_label(m, key, word) if m.pending else ""
    last = m.program.steps[-1]
    if not (last or m.step == STEPS) or not _completed(m, key):
        return ""
    if m.step == STEPS:
        return f"Memory ends at step {STEPS}, so '{word}' did not go in. Delete a step to make room."
    return f"Memory is full, so '{word}' pushed {INSTRUCTIONS[last].mnemonic} off its end. Delete a step to make room."


def _loss_to_a_message(m: Machine, key: int, word: str) -> str:
    # CLx is how one clears either message on purpose.
    if (key,) == BY_MNEMONIC["CLX"].keys(m.model):
        return ""
    if m.error:
        return f"Error ({m.error}). The first key of '{word}' only cleared it."
    stops = " and stopped the program" if m.model == "67" and m.running and not m.paused else ""
    return f"Crd was asking for a card. The first key of '{word}' only cancelled that{stops}."


def _lost_label(m: Machine, key: int, word: str) -> str:
    instruction = _completed(m, key)
    if not instruction or instruction.family != "LBL":
        return ""
    label = instruction.operand
    call = f"GSB {label}" if label.isdigit() else label
    return f"'{word}' only marks a place in a program, and does nothing in RUN mode. To run that label, write '{call}'."


def _completed(m: Machine, key: int) -> Instruction | None:
    _, meaning = m.keyboard.decode(m.pending, key, m.default_keys)
    return meaning if isinstance(meaning, Instruction) else None
