"""Plain-text tables look the same on a terminal, in a pipe and in the manual."""

import unicodedata
from collections.abc import Iterable, Sequence


def width(text: str) -> int:
    """Counts columns on a screen, where the bar of x̄ takes none."""
    return sum(not unicodedata.combining(character) for character in text)


def pad(text: str, columns: int, align: str = "<") -> str:
    fill = " " * (columns - width(text))
    return text + fill if align == "<" else fill + text


def table(rows: Iterable[Sequence[str]], align: str) -> str:
    """Sets rows of cells in columns. `align` has a `<` or a `>` for each column."""
    cells = list(rows)
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(pad, row, widths, align)).rstrip() for row in cells)
