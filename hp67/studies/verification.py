"""These functions do the work of `hp67 verify`, for the user's scripts or for the five papers."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from hp67.calculator import MAX_STEPS
from hp67.errors import InputWarning
from hp67.machine.card import Card
from hp67.scripts.card_stores import noting_cards
from hp67.scripts.expectations import Outcome
from hp67.scripts.script import Script, read_script
from hp67.studies.replay import replay
from hp67.studies.verdicts import CheckedNumber


@dataclass
class Verification:
    rows: list[CheckedNumber] = field(default_factory=list)
    # This is why a script fails whatever its numbers are, as when it ends in an Error.
    failures: list[str] = field(default_factory=list)
    # These are the same rows by paper, if the five papers were checked.
    papers: dict[str, list[CheckedNumber]] = field(default_factory=dict)
    # The rest is what a reader needs in order to judge the check and to repeat it.
    scripts: list[Script] = field(default_factory=list)
    cards: list[tuple[str, Card]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return not self.failures and all(row.verdict != "differs" for row in self.rows)


def verify_scripts(
    paths: Sequence[str],
    model: str | None = None,
    max_steps: int = MAX_STEPS,
    on_write: Callable[[str], None] = lambda message: None,
) -> Verification:
    """Plays each script on a fresh calculator. `on_write` is told of each file that a script writes."""
    result = Verification()

    def note_file(message: str) -> None:
        result.notes.append(message)
        on_write(message)

    def note_warning(message: Warning | str, category: type[Warning], *details: object) -> None:
        if issubclass(category, InputWarning):
            result.notes.append(f"Warning: {message}")
        show_warning(message, category, *details)

    show_warning: Callable[..., None] = warnings.showwarning
    with noting_cards(result.cards), warnings.catch_warnings():
        warnings.showwarning = note_warning  # type: ignore[assignment]
        for path in paths:
            played = replay(path, model, max_steps, note_file)
            result.scripts.append(played.script)
            result.rows += map(_row, played.outcomes)
            if played.failure:
                result.failures.append(played.failure)
    return result


def verify_papers(model: str | None = None, max_steps: int = MAX_STEPS) -> Verification:
    """Recomputes the five papers. The settings are for the calculator that plays the examples of 1979."""
    # This is imported here, so that checking a script does not wait for numpy.
    from hp67.studies.ledger import audit, pauly_gaschuetz

    result = Verification(scripts=[read_script(path, model) for path in pauly_gaschuetz.SCRIPTS])
    with noting_cards(result.cards):
        result.papers = audit(model, max_steps)
    result.rows = [row for rows in result.papers.values() for row in rows]
    return result


def _row(outcome: Outcome) -> CheckedNumber:
    explanation = {
        "misprint": f"{outcome.place}: {outcome.quantity} = {outcome.printed} is a misprint of {outcome.correction}.",
        "differs": outcome.complaint,
    }.get(outcome.verdict)
    found = (outcome.source, outcome.quantity, outcome.printed, outcome.emulator)
    return CheckedNumber(*found, None, outcome.verdict, explanation, "emulator")
