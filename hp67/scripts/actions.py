"""An action is one thing that a person does to the calculator. None of them runs a program to its end."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path

from hp67.cards.saving import card_files
from hp67.errors import FileExistsAlready, InputError, InputWarning
from hp67.machine.card import Card
from hp67.machine.card_reader import card_to_write
from hp67.machine.machine import Machine
from hp67.scripts.card_stores import card_store
from hp67.scripts.safe_writing import WrittenFile

# The calculator forgets everything as it goes off, so switching it on has nothing left to do.
POWER = ("OFF", "ON")
OVERWRITE = "add the word 'overwrite'"


@dataclass(frozen=True, slots=True)
class Action:
    # The text is as the user wrote it. The place is like "card-1.keys, line 3", or empty for bare key text.
    text: str
    place: str

    def perform(self, m: Machine) -> None:
        """Expectations and the like leave the machine alone."""

    def fault(self, message: object) -> InputError:
        return InputError(located(self.place, message))


@dataclass(frozen=True, slots=True)
class Press(Action):
    key: int
    # This is False while `text`, such as "7.3" or "STO 4", has more keys to come.
    last: bool
    # This is why the writer of `text` surely meant something else, with the cure.
    doubt: str = ""

    def perform(self, m: Machine) -> None:
        m.press(self.key)


@dataclass(frozen=True, slots=True)
class Switch(Action):
    position: str

    def perform(self, m: Machine) -> None:
        if self.position == "OFF":
            m.switch_off_and_on()
        elif self.position != "ON":
            m.slide(self.position)


@dataclass(frozen=True, slots=True)
class ReadCard(Action):
    names: tuple[str, ...]
    # A script's own folder takes the place of the working folder.
    folder: Path | None = None

    def perform(self, m: Machine) -> None:
        # Read only now, because an earlier line of the same script may write the file.
        m.load(self.read())

    def read(self) -> Card:
        try:
            return card_store().read(self.names, self.folder)
        except InputError as error:
            raise self.fault(error) from None

    def peek(self) -> Card:
        """Reads it ahead of its turn, and leaves the warnings for then."""
        with warnings.catch_warnings(action="ignore"):
            return self.read()


@dataclass(frozen=True, slots=True)
class WriteCard(Action):
    path: Path
    overwrite: bool
    # This is the folder of the script that has this line. The user's own command has none, and may write anywhere.
    folder: Path | None = None
    # This is what it did to files when it was last performed.
    changes: list[WrittenFile] = field(default_factory=list, compare=False)

    @property
    def written(self) -> list[Path]:
        """Returns the files that it made. They are two for a two-sided card in a format that has one side a file."""
        return [change.path for change in self.changes if not change.removed]

    def perform(self, m: Machine) -> None:
        if m.half_read and not m.to_write:
            raise self.fault("Crd is asking for the other side of a card. Read that side first, or cancel with CLX.")
        if not m.would_write:
            raise self.fault(
                "there is nothing to write. First press W/DATA for the registers, or PRGM for the program."
            )
        try:
            files = card_files(card_to_write(m), self.path)
            self.changes[:] = card_store().write(files, self.overwrite, self.folder)
        except FileExistsAlready as error:
            # Outside a script, the front end has its own way to overwrite.
            raise (self.fault(error.advising(OVERWRITE)) if self.place else error) from None
        except InputError as error:
            raise self.fault(error) from None
        m.finish_writing()
        if files.loss:
            warnings.warn(files.loss, InputWarning, stacklevel=2)


@dataclass(frozen=True, slots=True)
class OnPause(Action):
    """Sets actions aside for the next PAUSE that has none yet."""

    actions: tuple[Action, ...]


def located(place: str, message: object) -> str:
    return f"{place}: {message}" if place else str(message)
