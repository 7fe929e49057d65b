"""The moments at which the real machine loses a key or a step, and shows nothing of it."""

from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS


def loss_from(m: Machine, key: int, word: str) -> str:
    """What pressing this key of `word` is about to lose, if anything."""
    if m.error or m.wants_card:
        # CLx is how one clears either on purpose.
        if (key,) == BY_MNEMONIC["CLX"].keys(m.model):
            return ""
        if m.error:
            return f"Error ({m.error}). The first key of '{word}' only cleared it."
        return f"Crd was asking for a card. The first key of '{word}' only cancelled that."
    last = m.program.steps[-1]
    if not (m.program_mode and (last or m.step == STEPS)):
        return ""
    if not isinstance(m.keyboard.decode(m.pending, key, m.default_keys)[1], Instruction):
        return ""
    if m.step == STEPS:
        return f"Memory ends at step {STEPS}, so '{word}' did not go in. Delete a step to make room."
    return f"Memory is full, so '{word}' pushed {INSTRUCTIONS[last].mnemonic} off its end. Delete a step to make room."
