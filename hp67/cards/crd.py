"""x11-calc's card files: one side a file, as 34 hex words after an optional line of colours and captions."""

import re

from hp67.cards.file_format import File, FileFormat, Part
from hp67.cards.sides import add_side, digits_of, sides_to_write
from hp67.files import printable
from hp67.listings.contents import CAPTION_KEYS, Choices, Contents, quoted
from hp67.machine.card import Card, Side

_WORD = re.compile("[0-9A-Fa-f]{7}")
_LABEL = re.compile(r"\s*(?:#[0-9A-Fa-f]{6}|')")
_SEPARATORS = re.compile(r'[\s,;"\x1a]+')


def _recognises(file: File) -> bool:
    _, lines = _label_and_words(file.text[:5000])
    words = [word for line in lines for word in _SEPARATORS.split(line) if word]
    return 2 * sum(bool(_WORD.fullmatch(word)) for word in words) > max(len(words), 2)


def _read(file: File, contents: Contents, choices: Choices) -> None:
    label, lines = _label_and_words(file.text)
    words = []
    for number, line in enumerate(lines, 1):
        for word in filter(None, _SEPARATORS.split(line)):
            if not _WORD.fullmatch(word):
                raise contents.error(f"{quoted(word)} is not a card's word. Each is seven hex digits.", number)
            words.append(int(word, 16))
    add_side(words, contents)
    captions = [printable(caption).strip() for caption in re.findall(r"'(.*?)'(?=\s*(?:,|$))", label[:2000])]
    contents.captions = {key: caption for key, caption in zip(CAPTION_KEYS, captions, strict=False) if caption}
    contents.title = "".join(captions[len(CAPTION_KEYS) :][:1])


def _write(card: Card, model: str | None) -> list[bytes]:
    return [_side_file(side) for side in sides_to_write(card)]


def _side_file(side: Side) -> bytes:
    header, *payload, checksum = (f"{word}," for word in digits_of(side))
    lines = [header, *("".join(payload[start : start + 8]) for start in range(0, len(payload), 8)), checksum]
    return "".join(f"{line}\n" for line in lines).encode()


def _label_and_words(text: str) -> tuple[str, list[str]]:
    """The line of captions, and all the lines with that one blank."""
    lines = text.split("\n")
    first = next((index for index, line in enumerate(lines) if line.strip()), 0)
    label = lines[first] if _LABEL.match(lines[first]) else ""
    if label:
        lines[first] = ""
    return label, lines


FORMAT = FileFormat("crd", ".crd", _recognises, _read, _write, Part.STATUS_OF_EACH_SIDE)
