"""Trials shared out among the processor's cores, once a search has gone on for long enough to repay starting them."""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from itertools import islice
from typing import TypeVar

from hp67.scans.trials import Example, Result, collecting_seldom

Job = TypeVar("Job")

_ALONE_SECONDS, _MOST_WORKERS, _BATCH = 3.0, 8, 16
# In a worker, the one example that it plays.
_own: list[Example] = []


class Crew:
    def __init__(self, example: Example) -> None:
        self.example = example
        self._joins_at = time.monotonic() + _ALONE_SECONDS
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self._size = min(cores or 1, _MOST_WORKERS)
        self._pool: ProcessPoolExecutor | None = None

    def play(self, jobs: Iterable[tuple[Job, bytes]], deadline: float, most: int) -> Iterator[tuple[Job, Result]]:
        """Each job with the result of its program, in the order given."""
        ahead = iter(jobs)
        waiting: deque[tuple[list[tuple[Job, bytes]], Future[list[Result]] | None]] = deque()
        while True:
            shared = self._size > 1 and time.monotonic() > self._joins_at
            if batch := list(islice(ahead, _BATCH if shared else 1)):
                waiting.append((batch, self._send(batch, deadline, most) if shared else None))
                if shared and len(waiting) <= 2 * self._size:
                    continue
            if not waiting:
                return
            batch, future = waiting.popleft()
            if future and not future.exception():
                results = future.result()
            else:
                results = [self.example.play(steps, deadline, most) for _, steps in batch]
            yield from zip((job for job, _ in batch), results, strict=True)

    def dismiss(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _send(self, batch: list[tuple[Job, bytes]], deadline: float, most: int) -> Future[list[Result]] | None:
        """None where no other process can be had. The work is then done here."""
        try:
            # A fork would copy the OCR engine without its threads.
            context = multiprocessing.get_context("spawn")
            self._pool = self._pool or ProcessPoolExecutor(self._size, context, _begin, (self.example,))
            return self._pool.submit(_play, [steps for _, steps in batch], deadline, most)
        except (BrokenExecutor, NotImplementedError, OSError):
            self._size = 1
            return None


def _begin(example: Example) -> None:
    _own.append(example)
    # Ctrl-C is for the parent to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _play(programs: list[bytes], deadline: float, most: int) -> list[Result]:
    with collecting_seldom():
        return [_own[0].play(steps, deadline, most) for steps in programs]
