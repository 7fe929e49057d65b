"""This module reads the arguments that several commands take."""

import re
from collections.abc import Container
from pathlib import Path

from hp67.cards.bundled import with_home
from hp67.errors import InputError
from hp67.scripts.values import checked_name


def count_in(text: str) -> int:
    if not re.fullmatch(r"[0-9]{0,12}", text):
        raise InputError(f"'{text[:40]}' is not a count. Give a whole number, or nothing for 1.")
    return int(text or 1)


def refuse_any(text: str) -> None:
    if text:
        raise InputError(f"This command takes no argument. Leave out '{text[:40]}'.")


def names_in(text: str, groups: Container[str] = ()) -> list[str]:
    return [word.lower() if word.lower() in groups else checked_name(word) for word in text.replace(",", " ").split()]


def target_in(words: list[str]) -> tuple[Path, bool]:
    if not words or words[1:] not in ([], ["overwrite"]):
        raise InputError("Name one file to write, and add 'overwrite' if it may replace another.")
    return with_home(words[0]), len(words) == 2
