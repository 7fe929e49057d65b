"""x11-calc keeps one side in a file, as 34 hex words after an optional label of colours and captions."""

import re
from collections.abc import Iterator

from hp67.cards.file_format import File, FileFormat, Part
from hp67.cards.sides import add_side, digits_of, label_text, sides_to_write
from hp67.files import printable
from hp67.listings.contents import CAPTION_KEYS, Choices, Contents, Trouble, quoted
from hp67.machine.card import Card, Side

# x11-calc cuts a caption at this length.
_CAPTION_LENGTH = 35
# A full label and 34 words take far fewer characters, so recognising a file need read no further.
_LONGEST_FILE = 5000
_PLACES = (*(f"the caption of key {key}" for key in CAPTION_KEYS), "the title")

_WORD = re.compile("[0-9A-Fa-f]{7}")
_SEPARATORS = re.compile(r'[\s,;"\x1a]+')
# An item is a colour or a caption. Only what follows a quote tells the end of a caption from an apostrophe in it.
_LABEL_ITEM = re.compile(
    rf"""[\s,;"]*(?:#(?:0[xX])?[0-9A-Fa-f]+\b|'(?P<caption>(?s:.{{0,200}}?))'(?=\s*(?:[,;"']|$|{_WORD.pattern}\b)))""",
    re.MULTILINE,
)


def _recognises(file: File) -> bool:
    _, rest = _captions_and_rest(file.text[:_LONGEST_FILE])
    words = list(filter(None, _SEPARATORS.split(rest)))
    return 2 * sum(bool(_WORD.fullmatch(word)) for word in words) > max(len(words), 2)


def _read(file: File, contents: Contents, choices: Choices) -> None:
    captions, rest = _captions_and_rest(file.text)
    words: list[int] = []
    for number, line in enumerate(rest.split("\n"), 1):
        for word in filter(None, _SEPARATORS.split(line)):
            if not _WORD.fullmatch(word):
                caption = "" if words else ", and a caption stands in single quotes"
                raise contents.error(f"{quoted(word)} is not a card's word. Each is seven hex digits{caption}.", number)
            words.append(int(word, 16))
    add_side(words, contents)
    contents.captions = {key: caption for key, caption in zip(CAPTION_KEYS, captions, strict=False) if caption}
    contents.title, *extra = captions[len(CAPTION_KEYS) :] or [""]
    if lost := next(filter(None, extra), ""):
        message = f"the label has more than ten captions and a title. The rest, from {quoted(lost)}, was left out."
        contents.report(Trouble.PASSED_OVER, None, message)


def _captions_and_rest(text: str) -> tuple[list[str], str]:
    """Splits off the label. The rest keeps the label's line ends, and so its line numbers."""
    captions, end = [], 0
    while item := _LABEL_ITEM.match(text, end):
        end = item.end()
        if item["caption"] is not None:
            captions.append(printable(re.sub(r"\s*\n\s*", " ", item["caption"])).strip())
    return captions, "\n" * text.count("\n", 0, end) + text[end:]


def _write(card: Card, model: str | None) -> list[bytes]:
    captions = list(map(_caption, _label(card)))
    # x11-calc reads a label only since version 0.23, and takes no empty caption.
    label = "".join(f"'{caption or ' '}'," for caption in captions) if any(captions) else ""
    return [_side_file(side, label) for side in sides_to_write(card)]


def _cuts(card: Card) -> Iterator[str]:
    for place, text in zip(_PLACES, _label(card), strict=False):
        if _caption(text) != text.strip():
            yield f"{place} in full (it became {quoted(_caption(text))})"


def _label(card: Card) -> list[str]:
    return [*(card.described.captions.get(key, "") for key in CAPTION_KEYS), card.described.title]


def _caption(text: str) -> str:
    """x11-calc has no escape for a quote."""
    return label_text(text, _CAPTION_LENGTH).replace("'", "`")


def _side_file(side: Side, label: str) -> bytes:
    header, *payload, checksum = (f"{word}," for word in digits_of(side))
    lines = [label, header, *("".join(payload[start : start + 8]) for start in range(0, len(payload), 8)), checksum]
    return "".join(f"{line}\n" for line in lines if line).encode()


FORMAT = FileFormat(
    "crd", ".crd", _recognises, _read, _write, Part.STATUS_OF_EACH_SIDE | Part.TITLE | Part.CAPTIONS, _cuts
)
