"""Any text that is of no other file format is a listing. It is parsed if it is our own, and imported if not."""

from hp67.cards import foreign
from hp67.cards.file_format import File, FileFormat, Part
from hp67.listings import own_format
from hp67.listings.contents import Choices, Contents
from hp67.listings.writer import annotated
from hp67.machine.card import Card


def _read(file: File, contents: Contents, choices: Choices) -> None:
    if message := foreign.by_text(file.text):
        raise contents.error(message)
    contents.text = file.text
    # To name a layout is to ask for an import.
    if choices.layout or not own_format.read(file.text, contents, choices.keycodes):
        # This is imported here, so that our own format does not wait for it.
        from hp67.listings.importing import reader

        contents.imported = True
        reader.read(file.text, contents, choices)
    if not contents.steps and not contents.registers:
        raise contents.error("holds no program steps. Give a listing, with steps such as 'LBL A', or a card file.")


def _write(card: Card, model: str | None) -> list[bytes]:
    return ["".join(f"{line}\n" for line in annotated(card, model or "97")).encode()]


FORMAT = FileFormat(
    "listing",
    ".txt",
    lambda file: True,
    _read,
    _write,
    Part.REGISTERS_BESIDE_PROGRAM
    | Part.TITLE
    | Part.CAPTIONS
    | Part.COMMENTS
    | Part.REGISTER_NAMES
    | Part.INSTRUCTIONS_FOR_DATA
    | Part.MODEL,
)
