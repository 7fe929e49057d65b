"""A card written in any format, with a warning for whatever the format cannot hold."""

import os
from pathlib import Path

from hp67.cards.file_format import LOSSES, FileFormat, Part
from hp67.cards.formats import FILE_FORMATS
from hp67.cards.side_files import side_path
from hp67.cards.sides import ProtectedSide
from hp67.errors import InputError
from hp67.files import StrPath, refuse_to_overwrite, write_all
from hp67.listings.contents import warn
from hp67.machine.card import Card
from hp67.machine.keyboard import MODELS
from hp67.machine.program import Program

_WRITTEN = sorted((each for each in FILE_FORMATS if each.write), key=lambda each: (each.name != "listing", each.name))
FORMATS = tuple(each.name for each in _WRITTEN)


def write_card(
    card: Card | Program, path: StrPath, format: str | None = None, overwrite: bool = False, *, model: str | None = None
) -> list[Path]:
    """Writes a card, and returns the files made: two where the format has one side a file and the card has two.

    Without a `format`, the suffix decides. `model` is whose keys a listing shows (97 if not given), and which
    calculator an hpp file is for (67). An existing file is refused unless `overwrite` is set, and whatever the format
    cannot hold gives an `InputWarning`.
    """
    card = Card(card) if isinstance(card, Program) else card
    target = Path(path)
    chosen = _format_for(target, format)
    assert chosen.write
    if model is not None and str(model) not in MODELS:
        raise InputError(f"model cannot be {model!r}. Choose from {', '.join(MODELS)}.")
    if card.program is None and card.registers is None and not card.sides:
        raise InputError(f"{path}: the card holds neither a program nor data, so there is nothing to write.")
    if os.path.isdir(target):  # noqa: PTH112
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    try:
        images = chosen.write(card, model and str(model))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    paths = [target] if len(images) == 1 else [side_path(target, chosen.side_mark, number) for number in (1, 2)]
    if not overwrite:
        refuse_to_overwrite([*paths, target])
    # An old one-sided card of this name would be read in place of the two new files.
    write_all(dict(zip(paths, images, strict=True)), superseded=[] if target in paths else [target])
    if lost := [*(LOSSES[part] for part in _parts(card) & ~chosen.holds), *chosen.cuts(card)]:
        warn(f"{path}: the {chosen.name} format cannot hold {'; '.join(lost)}.")
    return paths


def _format_for(path: Path, name: str | None) -> FileFormat:
    for each in _WRITTEN:
        if each.name == name or (not name and each.suffix == path.suffix.lower()):
            return each
    if name:
        raise InputError(f"There is no format '{name}'. Choose from {', '.join(FORMATS)}.")
    suffixes = ", ".join(each.suffix for each in _WRITTEN)
    raise InputError(f"{path}: its suffix names no format that hp67 writes. End the name in one of {suffixes}.")


def _parts(card: Card) -> Part:
    program = card.program or Program()
    present = {
        Part.STATUS_OF_EACH_SIDE: len({side.status for side in card.sides if side.holds_program}) > 1,
        Part.REGISTERS_BESIDE_PROGRAM: card.registers is not None and card.program is not None,
        Part.WRITE_PROTECTION: any(isinstance(side, ProtectedSide) for side in card.sides),
        Part.TITLE: program.title,
        Part.CAPTIONS: any(program.captions.values()),
        Part.COMMENTS: any([*program.comments.values(), *program.headings.values()]),
    }
    return Part(sum(part.value for part, there in present.items() if there))
