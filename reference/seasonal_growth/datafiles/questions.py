"""This module puts all the questions about a file into one message.

A reader stops at its first question, which comes with a guess at the answer. The file is then read again with that
guess, and so on until it reads. So the options that the message ends with are known to work.
"""

import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from seasonal_growth.datafiles.sources import Source, read_once
from seasonal_growth.errors import GrowthError, GrowthWarning, Question, names_flags

_MOST_QUESTIONS = 12
"""No reader has more options than this to ask about."""

Reader = TypeVar("Reader", bound=Callable[..., object])


def asking_once(reader: Reader) -> Reader:
    """Make a reader raise one `Question` for a whole file. It has guesses only if the file reads with them."""

    @wraps(reader)
    def read(source: Source, **options: Any) -> object:
        source = read_once(source)
        try:
            return reader(source, **options)
        except Question as first:
            raise _all_questions(first, lambda guesses: reader(source, **(options | guesses))) from None

    return cast(Reader, read)


def _all_questions(first: Question, read: Callable[[dict[str, Any]], object]) -> Question:
    messages, guesses, latest = [str(first)], dict[str, Any](), first
    while not latest.guesses.items() <= guesses.items() and len(messages) < _MOST_QUESTIONS:
        guesses |= latest.guesses
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", GrowthWarning)
                read(guesses)
        except Question as question:
            messages.append(str(latest := question))
        except GrowthError as error:
            given = " ".join(f"--{name.replace('_', '-')}={str(value)!r}" for name, value in guesses.items())
            return Question("\n".join([*messages, f"With {given}, there is also this: {error}"]))
        else:
            if not names_flags():  # A command line adds the whole command itself.
                keywords = ", ".join(f"{name}={value!r}" for name, value in guesses.items())
                messages.append(f"The data can be read with these guesses. Check them first: {keywords}")
            return Question("\n".join(messages), guesses)
    return Question("\n".join(dict.fromkeys(messages)))
