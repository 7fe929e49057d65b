"""A session holds all that stands behind one page: the workspace, the library, the settings and the notices."""

import base64
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from hp67.cards.loading import imports_announced_to
from hp67.errors import InputWarning, StepLimitWarning
from hp67.files import printable
from hp67.scripts.card_stores import CardsInMemory
from hp67.web.checks import ScriptChecks
from hp67.web.library import Library, LibraryEntry, file_name
from hp67.web.table_in_progress import TableInProgress
from hp67.workspace.real_time import Clock
from hp67.workspace.workspace import Request, Workspace

# This completes "The program has been edited and not saved; ... keeps it."
HOW_TO_SAVE = "Save, in the menu,"
PANES = ("", "cards", "editor", "debugger", "script", "table")
# A page that is this late has been closed or asleep, and a program at real speed does not make the time up.
_LATE_SECONDS = 2
_FLICKER_SECONDS = 0.08
_BEHIND_A_DIALOG_SECONDS = 0.1


class NeedsAnswer(Exception):
    """The operation has done no harm so far. The page asks this question, and calls again if the answer is yes."""


@dataclass
class PageSettings:
    pane: str = ""
    sound: bool = True
    # This is the editor's text, if the user has changed it and not loaded it.
    draft: str | None = None
    script_name: str = ""
    script_text: str = ""
    script_edited: bool = False


class PageSession:
    def __init__(self, workspace: Workspace, clock: Clock = time.monotonic) -> None:
        self.workspace, self.library, self.settings = workspace, Library(), PageSettings()
        self.checks = ScriptChecks()
        self.switched_on = True
        # These are the name of the library's card, and the number of the side that would answer the present `Crd`.
        self.other_side: tuple[str, int] | None = None
        self.table: TableInProgress | None = None
        # These cards came with the scripts that have been opened or lined up.
        self.script_cards: dict[str, bytes] = {}
        # This says whether the user has said yes to the present call.
        self.confirmed = False
        self.notices: list[dict[str, str]] = []
        self.downloads: list[dict[str, str]] = []
        self._clock = clock
        self._last_tick, self._expected_gap = clock(), 0.0
        self._cards: tuple[object, CardsInMemory] | None = None

    @property
    def is_working(self) -> bool:
        """This is true while a program is going from step to step, and false while it waits for anything."""
        return self.workspace.runner.flickers or self.workspace.runner.seconds_to_wait == 0

    def tell(self, text: str, kind: str = "info") -> None:
        notice = {"kind": kind, "text": "\n".join(map(printable, text.split("\n")))}
        if notice not in self.notices:
            self.notices.append(notice)

    def offer_download(self, name: str, content: bytes) -> None:
        self.downloads.append({"name": file_name(name), "content": base64.b64encode(content).decode()})

    def ask(self, question: str) -> None:
        """Returns only if there is no question, or if the user has said yes."""
        if question and not self.confirmed:
            raise NeedsAnswer(question)

    def carry_out(self, request: Request) -> None:
        self.ask(request.question)
        request.perform()
        self.switched_on = True

    @contextmanager
    def acting(self) -> Iterator[None]:
        """Within this block warnings become notices, and scripts and key text have cards in memory for a disk."""
        with (
            warnings.catch_warnings(record=True) as caught,
            imports_announced_to(self.tell),
            self._cards_in_memory().in_use() as cards,
        ):
            warnings.simplefilter("ignore")
            for category in (InputWarning, StepLimitWarning):
                warnings.simplefilter("always", category)
            try:
                yield
            finally:
                for warning in caught:
                    self.tell(str(warning.message), "warning")
                self._keep_written(cards.written)
                cards.written.clear()
                self.checks.follow(self.workspace)

    def settle(self, most_moves: int) -> None:
        """Lets a short program at full speed finish, so that the next key of a burst does not merely stop it."""
        runner, history = self.workspace.runner, self.workspace.debugger.history
        goal = history.moves + most_moves
        while not runner.real_speed and runner.seconds_to_wait == 0 and history.moves < goal:
            runner.tick()

    def pass_time(self, still: bool, hurried: bool) -> None:
        """Lets a running program go on for a slice of time, unless time is to stand `still`.

        A reply that is `hurried` does not wait for the slice. The page asks for that straight afterwards.
        """
        now = self._clock()
        gap, self._last_tick = now - self._last_tick, now
        if still or gap > self._expected_gap + _LATE_SECONDS:
            self.workspace.runner.stand_still(gap if still else gap - self._expected_gap)
        if not (still or hurried):
            self.workspace.tick()

    def seconds_to_wait(self, still: bool) -> float | None:
        """Returns when the page should next let time pass, or None if nothing will happen by itself."""
        runner = self.workspace.runner
        wait = runner.seconds_to_wait
        if wait is not None and still:
            wait = _BEHIND_A_DIALOG_SECONDS
        elif wait is not None and runner.flickers:
            wait = min(wait, _FLICKER_SECONDS)
        self._expected_gap = float("inf") if wait is None else wait
        return wait

    def _cards_in_memory(self) -> CardsInMemory:
        key = self.library.revision, dict(self.script_cards)
        if not self._cards or self._cards[0] != key:
            self._cards = key, CardsInMemory(self.library.files_for_scripts() | self.script_cards)
        return self._cards[1]

    def _keep_written(self, written: Mapping[str, bytes]) -> None:
        for path, content in written.items():
            name = file_name(path.rpartition("/")[2])
            entry = self.library.add(LibraryEntry(name, {name: content}, only_copy=True))
            # The script's later lines read what it wrote, whatever the library has had to call it.
            self.script_cards[path] = content
            self.tell(f"The script wrote {name}. No file was made: it is {entry.name} in Your cards.")
