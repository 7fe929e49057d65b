"""These are the small phrases that all parts of the page use."""

from collections.abc import Sequence

_MOST_NAMES = 6


def some(names: Sequence[str], most: int = _MOST_NAMES) -> str:
    listed = ", ".join(names[:most])
    return f"{listed} and {len(names) - most:,} more" if len(names) > most else listed


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def commented(text: str, comment: str) -> str:
    return f"{text}  # {comment}" if comment else text
