"""A card written in any format, with a warning for whatever the format cannot hold."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from hp67.cards import crd, hp67card, hpp, nonpareil, panamatik
from hp67.cards.side_files import side_path
from hp67.cards.sides import ProtectedSide
from hp67.errors import InputError
from hp67.files import StrPath, refuse_to_overwrite, write_all
from hp67.listings.contents import warn
from hp67.listings.writer import annotated
from hp67.machine.card import Card, Side, data_sides, program_sides
from hp67.machine.program import Program, Status

FORMATS = ("listing", "crd", "hpp", "nonpareil", "hp67card", "panamatik")

_SUFFIXES = {
    ".txt": "listing",
    ".crd": "crd",
    ".hpp": "hpp",
    ".mcrd": "nonpareil",
    ".hp67card": "hp67card",
    ".hp67": "panamatik",
}
_TEXT_FORMATS = ("listing", "panamatik")


def write_card(
    card: Card | Program, path: StrPath, format: str | None = None, overwrite: bool = False, *, model: str = "97"
) -> list[Path]:
    """Writes a card, and returns the files made: two where the format has one side a file and the card has two.

    Without a `format`, the suffix decides. `model` is whose keys a listing shows. An existing file is refused unless
    `overwrite` is set, and whatever the format cannot hold gives an `InputWarning`.
    """
    card = Card(card) if isinstance(card, Program) else card
    target = Path(path)
    format = format or _format_for(target)
    if format not in FORMATS:
        raise InputError(f"There is no format '{format}'. Choose from {', '.join(FORMATS)}.")
    if card.program is None and card.registers is None and not card.sides:
        raise InputError(f"{path}: the card holds neither a program nor data, so there is nothing to write.")
    if os.path.isdir(target):  # noqa: PTH112
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    images = _images(card, format, model)
    mark = "_" if format == "hpp" else "-"
    paths = [target] if len(images) == 1 else [side_path(target, mark, number) for number in (1, 2)]
    if not overwrite:
        refuse_to_overwrite([*paths, target])
    # An old one-sided card of this name would be read in place of the two new files.
    write_all(dict(zip(paths, images, strict=True)), superseded=[] if target in paths else [target])
    if lost := list(_losses(card, format)):
        warn(f"{path}: the {format} format cannot hold {'; '.join(lost)}.")
    return paths


def _format_for(path: Path) -> str:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: its suffix names no format. End the name in one of {', '.join(_SUFFIXES)}.")
    return _SUFFIXES[path.suffix.lower()]


def _images(card: Card, format: str, model: str) -> list[bytes]:
    if format == "listing":
        return ["".join(f"{line}\n" for line in annotated(card, model)).encode()]
    if format == "panamatik":
        return [panamatik.write(card)]
    sides = _sides(card, format)
    if format == "hp67card":
        return [hp67card.write(sides)]
    if format == "hpp":
        return [hpp.write(side, card.program.title if card.program else "") for side in sides]
    return list(map(crd.write if format == "crd" else nonpareil.write, sides))


def _sides(card: Card, format: str) -> list[Side]:
    """The images that were read where there are any, because they keep each side's own header."""
    program = sorted((side for side in card.sides if side.holds_program), key=lambda side: side.kind)
    data = sorted((side for side in card.sides if not side.holds_program), key=lambda side: side.kind)
    if card.program and not _show(program, card.program):
        program = program_sides(card.program)
    if card.registers is not None and not (data and _hold(data, card)):
        data = data_sides(card.registers, (card.program and card.program.status) or Status())
    return program + data if format == "hp67card" and len(program + data) <= 2 else program or data


def _show(sides: Sequence[Side], program: Program) -> bool:
    """Whether the images are still those of the program, which the caller may have changed since."""
    halves = {side.kind: side.steps for side in program_sides(program)}
    same_steps = all(side.steps == halves.get(side.kind, bytes(len(side.steps))) for side in sides)
    complete = not any(side.alone for side in sides) or len(halves) == 1
    return same_steps and complete and any(program.status in (None, side.status) for side in sides)


def _hold(sides: Sequence[Side], card: Card) -> bool:
    held = {number: value for side in sides for number, value in side.registers.items()}
    return all(held.get(number, 0) == value for number, value in enumerate(card.registers or ()))


def _losses(card: Card, format: str) -> Iterator[str]:
    program = card.program or Program()
    if format in _TEXT_FORMATS:
        if len({side.status for side in card.sides if side.holds_program}) > 1:
            yield "a status for each side (that of the side read last was kept)"
    elif card.registers is not None and all(side.holds_program for side in _sides(card, format)):
        yield "the registers beside the program (write them to a card of their own, with --only data)"
    if format not in ("nonpareil", "hp67card") and any(isinstance(side, ProtectedSide) for side in card.sides):
        yield "the write protection"
    if format == "listing":
        return
    if format == "hpp" and hpp.card_name(program.title) != program.title:
        yield f"a title of more than {hpp.NAME_LENGTH} plain characters"
    elif format != "hpp" and program.title:
        yield "the title"
    if program.captions:
        yield "the key captions"
    comments = "".join([*program.comments.values(), *program.headings.values()])
    if comments and format != "panamatik":
        yield "the comments"
    elif not comments.isascii():
        yield "signs outside ASCII in the comments"
