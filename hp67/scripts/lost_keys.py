"""The moments at which the real machine loses a key or a step, and shows nothing of it."""

from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS


def loss_to_a_run(m: Machine, key: int, word: str) -> str:
    """For key text that does not wait for a running program. R/S is how one stops that on purpose."""
    if not m.can_run or m.paused or (key,) == BY_MNEMONIC["R/S"].keys(m.model):
        return ""
    return f"A program was running. The first key of '{word}' only stopped it."


def loss_from(m: Machine, key: int, word: str) -> str:
    """What pressing this key of `word` is about to lose, if anything."""
    if m.error or m.wants_card:
        # CLx is how one clears either on purpose.
        if (key,) == BY_MNEMONIC["CLX"].keys(m.model):
            return ""
        if m.error:
            return f"Error ({m.error}). The first key of '{word}' only cleared it."
        stops = " and stopped the program" * (m.model == "67" and m.running and not m.paused)
        return f"Crd was asking for a card. The first key of '{word}' only cancelled that{stops}."
    last = m.program.steps[-1]
    if not (m.program_mode and (last or m.step == STEPS)):
        return ""
    if not isinstance(m.keyboard.decode(m.pending, key, m.default_keys)[1], Instruction):
        return ""
    if m.step == STEPS:
        return f"Memory ends at step {STEPS}, so '{word}' did not go in. Delete a step to make room."
    return f"Memory is full, so '{word}' pushed {INSTRUCTIONS[last].mnemonic} off its end. Delete a step to make room."
