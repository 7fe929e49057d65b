"""Scripts pass from hand to hand, so a script must not be able to harm files outside its own folder."""

import os
import warnings
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hp67.cards.formats import CARD_SUFFIXES
from hp67.cards.loading import parse
from hp67.cards.saving import CardFiles
from hp67.errors import InputError
from hp67.files import printable, read_start, refuse_to_overwrite, refuse_unwritable, write_whole
from hp67.listings.contents import Choices, Weight
from hp67.machine.instruction_record import Effect

# A listing has a title or a remark here and there. A letter that quotes a few steps has more prose than this.
_LEAST_STEPS_FOR_A_LINE_OF_PROSE = 3


class WrittenFile(NamedTuple):
    """This is one change that a `write` line made to the user's files."""

    path: Path
    # This is where the file really is, if that is outside the script's folder.
    outside: Path | None = None
    replaced: bool = False
    # This is where the old content was kept.
    copy: Path | None = None
    # The file was a one-sided card, and the files of two sides have taken its place.
    removed: bool = False

    def __str__(self) -> str:
        if self.removed:
            text = f"Removed {self.path}, since the card now has two sides."
        else:
            text = (
                f"Wrote {self.path}, in place of the file that was there." if self.replaced else f"Wrote {self.path}."
            )
        if self.outside:
            text += f" That is {self.outside}, outside the script's folder."
        if self.copy:
            text += f" The old file is kept as {self.copy}."
        return printable(text)


def write_for_script(card: CardFiles, overwrite: bool, folder: Path) -> list[WrittenFile]:
    """Writes a card for a script in `folder`. If any of its files is refused, nothing is changed."""
    removed = [path for path in card.superseded if os.path.lexists(path)]
    changes = [_permitted(path, folder)._replace(removed=path in removed) for path in (*card.files, *removed)]
    if not overwrite:
        refuse_to_overwrite(change.path for change in changes)
    changes = [
        change._replace(copy=_keep_copy(change.outside)) if change.outside and change.replaced else change
        for change in changes
    ]
    card.write(overwrite)
    return changes


def _permitted(path: Path, folder: Path) -> WrittenFile:
    refuse_unwritable(path)
    real = Path(os.path.realpath(path))
    replaced = os.path.exists(real)  # noqa: PTH110
    if real.is_relative_to(os.path.realpath(folder)):
        return WrittenFile(path, replaced=replaced)
    where = f"{path}: is {real}, outside the script's folder"
    if replaced and not _is_card_or_listing(real):
        raise InputError(f"{where}, and is no card or listing. A script may not replace it. Choose another name.")
    if not replaced and real.suffix.lower() not in CARD_SUFFIXES:
        raise InputError(f"{where}, where a script may create only a card or a listing. Choose another name.")
    return WrittenFile(path, real, replaced)


def _is_card_or_listing(path: Path) -> bool:
    """A listing can be found in almost any text, so most of this one must be steps or registers."""
    try:
        with warnings.catch_warnings(action="ignore"):
            contents = parse(read_start(path), str(path), Choices())
    except InputError:
        return False
    if any(finding.weight is Weight.REFUSAL for finding in contents.findings):
        return False
    if _LEAST_STEPS_FOR_A_LINE_OF_PROSE * len(contents.left_out) > len(contents.steps) + len(contents.registers):
        return False
    if contents.sides or contents.registers or contents.status:
        return True
    # A column of plain numbers reads as steps too, but it is somebody's data.
    instructions = [step.instruction for step in contents.steps if step.instruction]
    named = [each for each in instructions if each.effect is not Effect.CONTINUES]
    return any(each.family == "LBL" for each in named) or 2 * len(named) > len(instructions)


def _keep_copy(path: Path) -> Path:
    """Copies card.txt to card.old.txt or, if that name is taken, to card.old2.txt and so on."""
    names = (path.with_name(f"{path.stem}.old{number if number > 1 else ''}{path.suffix}") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    write_whole(copy, read_start(path), like=path)
    return copy
