"""A shift key before the face of a key, as in `g +` or `f SST A`, means the keys to press and not a name."""

from collections.abc import Sequence
from functools import cache

from hp67.machine.instructions import BY_MNEMONIC, Instruction
from hp67.machine.keyboard import COMMAND_KEYS, LABEL_KEYS, SHIFT_KEYS, Command, Keys, Meaning, keyboard

SHIFTS = tuple(SHIFT_KEYS["67"])

# These keys need no shift on either model.
_WHOLE_KEYS = (*"0123456789.+-×÷", "ENT↑", "CHS", "EEX", "CLX", "R/S", "Σ+")
_PREFIX_KEYS = ("STO", "RCL", "GTO", "DSP")


def needs_no_shift(instruction: Instruction) -> bool:
    shifted = (instruction.keys(model)[:1] == (key,) for model in SHIFT_KEYS for key in SHIFT_KEYS[model].values())
    return not any(shifted)


def shifted_function(shift: str, faces: Sequence[str], model: str) -> Meaning | None:
    """Returns what the keys do on `model`, or on the HP-67 if only it has that shift key. `faces` name them."""
    model = model if shift in SHIFT_KEYS[model] else "67"
    keys = _faces(model)
    if not all(face in keys for face in faces):
        return None
    return keyboard(model).meanings.get((SHIFT_KEYS[model][shift], *(key for face in faces for key in keys[face])))


def reshifted(instruction: Instruction, shift: str, model: str | None) -> Instruction | None:
    """Returns the other step that an instruction's keys give on the HP-67, if `shift` replaces their own shift key."""
    keys = instruction.keys("67")
    if not keys or keys[0] not in SHIFT_KEYS["67"].values() or keys[0] == SHIFT_KEYS["67"][shift]:
        return None
    if shift in SHIFT_KEYS["97"] and (
        model == "97" or (not model and SHIFT_KEYS["97"][shift] in instruction.keys("97")[:1])
    ):
        return None
    other = keyboard("67").meanings.get((SHIFT_KEYS["67"][shift], *keys[1:]))
    return other if isinstance(other, Instruction) else None


@cache
def _faces(model: str) -> dict[str, Keys]:
    return {
        **{name: BY_MNEMONIC[name].keys(model) for name in _WHOLE_KEYS},
        **{name: BY_MNEMONIC[f"{name}0"].keys(model)[:1] for name in _PREFIX_KEYS},
        **{letter: (key,) for letter, key in LABEL_KEYS.items()},
        "RCLi": BY_MNEMONIC["RCLi"].keys(model)[1:],
        "SST": COMMAND_KEYS[model][Command.SST],
    }
