"""Two numbers in a row are keyed as one, which no author means."""

from collections.abc import Sequence
from itertools import pairwise

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.spellings import lookup, number_steps


def report_numbers_that_run_together(names: Sequence[tuple[str, int]], contents: Contents) -> None:
    """Takes each step's name as it was written, with its line. Single digits in a row are one number, and sound."""
    for (first, _), (second, line) in pairwise(names):
        if (_is_whole_number(first) and number_steps(second)) or (number_steps(first) and _is_whole_number(second)):
            message = (
                f"{quoted(first)} and {quoted(second)} run together, as if they were one number. "
                "Put ENTER between them, or write them as one."
            )
            contents.report(Trouble.TWO_READINGS, line, message)


def _is_whole_number(name: str) -> bool:
    return len(number_steps(name)) > 1 and not lookup(name)
