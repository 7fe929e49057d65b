"""Trials are shared among the processor's cores, once a search has gone on long enough to repay starting workers."""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from itertools import islice
from typing import TypeVar

from hp67.mending.trials import WorkedExample, collecting_seldom

Job = TypeVar("Job")
Item = TypeVar("Item")
Answer = TypeVar("Answer")
# A task is given the example, an item, a deadline and the most steps for a line, as `WorkedExample.play` is.
Task = Callable[[WorkedExample, Item, float, int], Answer]

# A worker takes a second or so to start, which a shorter search would not win back.
_ALONE_SECONDS = 3.0
# One process prepares all the trials, and could not keep many more workers busy.
_MOST_WORKERS = 8
# This many trials are sent at a time, since one takes little longer than sending it.
_BATCH = 16
# A worker keeps its one example here.
_own: list[WorkedExample] = []


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


class WorkerPool:
    def __init__(self, example: WorkedExample, processes: int) -> None:
        self.example, self._size = example, processes
        self._joins_at = time.monotonic() + _ALONE_SECONDS
        self._pool: ProcessPoolExecutor | None = None

    def map(
        self, task: Task[Item, Answer], jobs: Iterable[tuple[Job, Item]], deadline: float, most: int
    ) -> Iterator[tuple[Job, Answer]]:
        """Yield each job with the answer for its item, in the order given."""
        ahead = iter(jobs)
        waiting: deque[tuple[list[tuple[Job, Item]], Future[list[Answer]] | None]] = deque()
        while True:
            shared = self._size > 1 and time.monotonic() > self._joins_at
            if batch := list(islice(ahead, _BATCH if shared else 1)):
                waiting.append((batch, self._send(task, batch, deadline, most) if shared else None))
                if shared and len(waiting) <= 2 * self._size:
                    continue
            if not waiting:
                return
            batch, future = waiting.popleft()
            if future and not future.exception():
                results = future.result()
            else:
                results = [task(self.example, item, deadline, most) for _, item in batch]
            yield from zip((job for job, _ in batch), results, strict=True)

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _send(
        self, task: Task[Item, Answer], batch: list[tuple[Job, Item]], deadline: float, most: int
    ) -> Future[list[Answer]] | None:
        """Give a batch to the workers. Return None if no other process can be had, so that it is done here."""
        try:
            # A fork would copy the OCR engine without its threads.
            context = multiprocessing.get_context("spawn")
            self._pool = self._pool or ProcessPoolExecutor(self._size, context, _begin, (self.example,))
            return self._pool.submit(_work, task, [item for _, item in batch], deadline, most)
        except (BrokenExecutor, NotImplementedError, OSError):
            self._size = 1
            return None


def _begin(example: WorkedExample) -> None:
    _own.append(example)
    # Ctrl-C is for the parent to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(task: Task[Item, Answer], items: list[Item], deadline: float, most: int) -> list[Answer]:
    with collecting_seldom():
        return [task(_own[0], item, deadline, most) for item in items]
