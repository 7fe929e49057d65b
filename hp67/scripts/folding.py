"""Lines that repeat, singly or as a block, are folded into a count as they come."""

from collections import deque
from collections.abc import Callable, Iterable

# No longer block is noticed. This is enough for several PRINT REGs.
_LONGEST_BLOCK = 100
# Folding begins once a block has come twice, and this many lines have been repeats.
_REPEATS_SHOWN = 4
# Fewer lines than this are easier to read than a count of them.
_WORTH_FOLDING = 20


class RepeatFolder:
    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write
        self._recent: deque[str] = deque(maxlen=_LONGEST_BLOCK)
        # For each distance, this counts the lines in a row that have been the same as the line that far back.
        self._streaks: dict[int, int] = {}
        self._block: list[str] = []
        self._held = 0

    def add(self, line: str) -> None:
        if self._block:
            if line == self._block[self._held % len(self._block)]:
                self._held += 1
                return
            self.flush()
        self._show(line)
        for length, streak in self._streaks.items():
            if streak >= max(length, _REPEATS_SHOWN):
                self._block = list(self._recent)[-length:]
                return

    def flush(self) -> None:
        """Accounts for the lines that are being held."""
        block, held, self._block, self._held = self._block, self._held, [], 0
        if held >= max(_WORTH_FOLDING, len(block)):
            times, held = divmod(held, len(block))
            what = "line repeats" if len(block) == 1 else f"{len(block)} lines repeat"
            self._show(f"(the last {what} {times:,} more {'time' if times == 1 else 'times'})")
        for number in range(held):
            self._show(block[number % len(block)])

    def _show(self, line: str) -> None:
        earlier = enumerate(reversed(self._recent), 1) if line in self._recent else ()
        self._streaks = {back: self._streaks.get(back, 0) + 1 for back, other in earlier if other == line}
        self._recent.append(line)
        self._write(line)


def folded(lines: Iterable[str]) -> list[str]:
    written: list[str] = []
    folder = RepeatFolder(written.append)
    for line in lines:
        folder.add(line)
    folder.flush()
    return written
