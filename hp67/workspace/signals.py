"""A signal that ends a command is turned into an exception, so that the work is saved on the way out."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Terminated(KeyboardInterrupt):
    """SIGTERM or SIGHUP has come. Like Ctrl-C, it leaves the calculator between two steps."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.status = status_after(number)


def status_after(signal_number: int) -> int:
    """Returns the exit status by which shells report a command that a signal ended."""
    return 128 + signal_number


def ending_signals() -> list[int]:
    """Returns SIGTERM, and the SIGHUP of a closed terminal, unless the system lacks one or nohup has set it aside."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    return [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]


@contextmanager
def raising_on_signals() -> Iterator[None]:
    """Within this block the first ending signal raises `Terminated`. A second cannot then cut the saving short."""

    def terminate(number: int) -> None:
        for each in ending_signals():
            signal.signal(each, signal.SIG_IGN)
        raise Terminated(number)

    with _handled_by(terminate):
        yield


@contextmanager
def deferring_signals(hurry: Callable[[], None]) -> Iterator[list[int]]:
    """Puts off an ending signal until the block is over, and calls `hurry` to end it. Yields those that have come."""
    came: list[int] = []

    def note(number: int) -> None:
        came.append(number)
        hurry()

    try:
        with _handled_by(note):
            yield came
    finally:
        if came:
            signal.raise_signal(came[0])


@contextmanager
def _handled_by(handler: Callable[[int], None]) -> Iterator[None]:
    numbers = ending_signals() if threading.current_thread() is threading.main_thread() else []
    previous = {number: signal.getsignal(number) for number in numbers}
    try:
        for number in numbers:
            signal.signal(number, lambda number, _: handler(number))
        yield
    finally:
        for number, earlier in previous.items():
            signal.signal(number, earlier)
