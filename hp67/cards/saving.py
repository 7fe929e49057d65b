"""This module writes a card in any format, and warns of whatever the format cannot hold."""

from pathlib import Path
from typing import NamedTuple

from hp67.cards.file_format import LOSSES, FileFormat, Part
from hp67.cards.formats import FILE_FORMATS
from hp67.cards.side_files import side_path
from hp67.cards.sides import ProtectedSide
from hp67.errors import InputError
from hp67.files import StrPath, refuse_to_overwrite, refuse_unwritable, write_all
from hp67.listings.contents import warn
from hp67.machine.card import Card
from hp67.machine.keyboard import MODELS
from hp67.machine.program import Program

WRITABLE = sorted((each for each in FILE_FORMATS if each.write), key=lambda each: (each.name != "listing", each.name))
FORMATS = tuple(each.name for each in WRITABLE)


class CardFiles(NamedTuple):
    """This is a card as the bytes of its files, before anything is written."""

    # This is the name that was asked for. A format with one side a file makes two other names of it for a two-sided
    # card.
    target: Path
    files: dict[Path, bytes]
    # This is the warning about what the format cannot hold, if there is any such thing.
    loss: str | None

    @property
    def superseded(self) -> list[Path]:
        """An old one-sided card of the same name has to go, or it would be read in place of the two new files."""
        return [] if self.target in self.files else [self.target]

    def write(self, overwrite: bool) -> None:
        # This comes first, so that nobody is advised to overwrite a folder or a read-only file.
        refuse_unwritable(self.target)
        if not overwrite:
            refuse_to_overwrite([*self.files, *self.superseded])
        write_all(self.files, self.superseded)


def write_card(
    card: Card | Program, path: StrPath, format: str | None = None, overwrite: bool = False, *, model: str | None = None
) -> list[Path]:
    """Writes a card, and returns the files made: two where the format has one side a file and the card has two.

    Without a `format`, the suffix decides. `model` is whose keys a listing shows (97 if not given), and which
    calculator an hpp file is for (67). An existing file is refused unless `overwrite` is set, and whatever the format
    cannot hold gives an `InputWarning`.
    """
    encoded = card_files(card, path, format, model=model)
    encoded.write(overwrite)
    if encoded.loss:
        warn(encoded.loss)
    return list(encoded.files)


def card_files(
    card: Card | Program, path: StrPath, format: str | None = None, *, model: str | None = None
) -> CardFiles:
    """Returns what `write_card` would write, and does not touch the disk."""
    card = Card(card) if isinstance(card, Program) else card
    target = Path(path)
    chosen = _format_for(target, format)
    assert chosen.write
    if model is not None and str(model) not in MODELS:
        raise InputError(f"model cannot be {model!r}. Choose from {', '.join(MODELS)}.")
    if card.program is None and card.registers is None and not card.sides:
        raise InputError(f"{path}: the card holds neither a program nor data, so there is nothing to write.")
    if not target.name:
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    try:
        images = chosen.write(card, model and str(model))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    paths = [target] if len(images) == 1 else [side_path(target, chosen.side_mark, number) for number in (1, 2)]
    lost = [*(LOSSES[part] for part in _parts(card) & ~chosen.holds), *chosen.cuts(card)]
    loss = f"{path}: the {chosen.name} format cannot hold {'; '.join(lost)}." if lost else None
    return CardFiles(target, dict(zip(paths, images, strict=True)), loss)


def _format_for(path: Path, name: str | None) -> FileFormat:
    for each in WRITABLE:
        if each.name == name or (not name and each.suffix == path.suffix.lower()):
            return each
    if name:
        raise InputError(f"There is no format '{name}'. Choose from {', '.join(FORMATS)}.")
    suffixes = ", ".join(each.suffix for each in WRITABLE)
    raise InputError(f"{path}: its suffix names no format that hp67 writes. End the name in one of {suffixes}.")


def _parts(card: Card) -> Part:
    program = card.program or Program()
    present = {
        Part.STATUS_OF_EACH_SIDE: len({side.status for side in card.sides if side.holds_program}) > 1,
        Part.REGISTERS_BESIDE_PROGRAM: card.registers is not None and card.program is not None,
        Part.WRITE_PROTECTION: any(isinstance(side, ProtectedSide) for side in card.sides),
        Part.TITLE: card.described.title,
        Part.CAPTIONS: any(card.described.captions.values()),
        Part.COMMENTS: any([*program.comments.values(), *program.headings.values()]),
        Part.REGISTER_NAMES: any(card.described.register_names.values()),
        Part.INSTRUCTIONS_FOR_DATA: card.program is None and card.instructions,
        Part.MODEL: card.described.model,
    }
    return Part(sum(part.value for part, there in present.items() if there))
