"""This module writes results as plain text, the same in a notebook and at the command line."""

import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from seasonal_growth.times import calendar_day, day_of_year

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_NOTE_WIDTH = 100


def figure(value: float | None, digits: int = 6) -> str:
    """Write a number for a table."""
    return "-" if value is None or math.isnan(value) else f"{value + 0.0:.{digits}g}"


def number_table(rows: Sequence[Sequence[str]]) -> str:
    """Lay out labels on the left, and set the other columns right."""
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join("  ".join([row[0].ljust(first), *map(str.rjust, row[1:], others)]).rstrip() for row in rows)


def estimate_rows(parameters: Mapping[str, float], errors: Mapping[str, float]) -> list[list[str]]:
    """Return the estimates under their heading. A parameter with no standard error was fixed."""
    return [["", "Estimate", "Std. error"]] + [
        [name, figure(value), figure(errors[name], 4) if name in errors else "fixed"]
        for name, value in parameters.items()
    ]


def in_a_line(parameters: Mapping[str, float]) -> str:
    return "  ".join(f"{name} {figure(value, 4)}" for name, value in parameters.items())


def winter_day(winter_point: float | None, year_start: float | None) -> int | None:
    """Return the winter point as a day of the year, if it is known on which day ages are whole."""
    return None if winter_point is None or year_start is None else day_of_year(year_start + winter_point)


def winter_words(winter_point: float, year_start: float | None) -> str:
    words = f"winter point {winter_point:.3f}"
    if day := winter_day(winter_point, year_start):
        date = calendar_day(day)
        words += f" (day {day} of the year, {date.day} {MONTHS[date.month - 1]})"
    return words


def grouped_notes(notes: Iterable[tuple[str, Iterable[str]]]) -> list[str]:
    """Return each note once, after the names that it concerns."""
    concerned: dict[str, list[str]] = {}
    for name, own in notes:
        for note in own:
            concerned.setdefault(note, []).append(name)
    return [f"{', '.join(names)}: {note}" for note, names in concerned.items()]


def with_notes(
    paragraphs: Iterable[str], notes: Iterable[str], *, read: object = None, first: Sequence[str] = ()
) -> str:
    """Join what was `read`, the notes that must come `first`, the paragraphs, and then the other notes."""

    def filled(note: str) -> str:
        # An option stays on one line with its value, so that it can be copied.
        joined = re.sub(r"(--[a-z-]+) ", "\\1\0", f"Note: {note}")
        return textwrap.fill(joined, _NOTE_WIDTH, break_on_hyphens=False, break_long_words=False).replace("\0", " ")

    opening = [] if read is None else [str(read)]
    return "\n\n".join(
        [*opening, *map(filled, first), *paragraphs, *(filled(each) for each in notes if each not in first)]
    )
