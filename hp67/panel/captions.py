"""This module draws the card in its window over A to E, with the shifted captions above the others."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from rich.text import Text
from textual.widget import Widget

from hp67.files import printable
from hp67.workspace.legends import SHIFT_INKS

_GOLD, _CARD = SHIFT_INKS["f"], "#0d0d0b"
_ROWS = {"abcde": _GOLD, "ABCDE": "#ffffff"}
# The width of a key, and how many keys' widths there are. The HP-97 has room over its f key too.
_COLUMNS = {"67": (9, 5), "97": (7, 6)}


class Captions(Widget):
    captions: Mapping[str, str] = {}

    def __init__(self, model: str) -> None:
        super().__init__()
        self._key_width, self._columns = _COLUMNS[model]
        self.styles.width = self._key_width * self._columns

    def show(self, captions: Mapping[str, str]) -> None:
        if captions != self.captions:
            self.captions = captions
            self.tooltip = Text("\n".join(f"{key}: {printable(text)}" for key, text in captions.items())) or None
            self.refresh()

    @property
    def are_cut(self) -> bool:
        return any(caption.cell_len > width for keys in _ROWS for caption, width in self._fields(keys))

    def in_full(self, width: int) -> Text:
        """Returns all captions in as few lines of that width as hold them. Only one longer than a line is broken."""
        lines = [Text()]
        for key in filter(self.captions.get, "ABCDEabcde"):
            caption = Text.assemble((key, f"bold {_GOLD}"), " ", printable(self.captions[key]))
            if lines[-1] and lines[-1].cell_len + 3 + caption.cell_len > width:
                lines.append(Text())
            lines[-1].append("   " if lines[-1] else "").append_text(caption)
        return Text("\n").join(Text("\n").join(lines).wrap(self.app.console, max(width, 1)))

    def render(self) -> Text:
        def field(caption: Text, width: int, ink: str) -> Text:
            caption.truncate(width, overflow="ellipsis")
            caption.align("center" if width < self._key_width else "left", width)
            return Text.assemble((caption.plain, f"{ink} on {_CARD}"), " ")

        rows = (Text().join(field(*each, ink) for each in self._fields(keys)) for keys, ink in _ROWS.items())
        return Text("\n").join(rows)

    def _fields(self, keys: str) -> Iterator[tuple[Text, int]]:
        """Yields each caption with its width. A long one runs on over the keys to its right that have none."""
        captioned = [column for column, key in enumerate(keys) if not column or self.captions.get(key)]
        for column, following in pairwise([*captioned, self._columns]):
            caption = Text(printable(self.captions.get(keys[column], "")))
            columns = min(caption.cell_len // self._key_width + 1, following - column)
            yield caption, columns * self._key_width - 1
            for _ in range(column + columns, min(following, len(keys))):
                yield Text(), self._key_width - 1
