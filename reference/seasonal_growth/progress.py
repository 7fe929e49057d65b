"""Long work reports on itself through these."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""It is called with the work done and the work in all."""


def silent(done: int, total: int) -> None:
    """Report nothing, for a caller who wants no progress."""
