"""`repair` does what `hp67 check --repair` does. It reads the pages, and then puts them to any worked example."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from itertools import groupby

from hp67.cards.loading import checked_choices
from hp67.errors import InputError
from hp67.files import StrPath
from hp67.machine.program import Program
from hp67.mending.outcome import ExampleOutcome, put_to_example
from hp67.mending.search import ProgressReport, SearchLimits
from hp67.mending.trials import checked_script
from hp67.mending.typed_listings import typed_or_scanned
from hp67.scans.marks import RecoveredStep
from hp67.scans.recovery import Recovered
from hp67.scans.sources import PageRead, Pages

# In this many seconds, two cores try the likelier half of the changes to a full card.
TIME_LIMIT = 45

_READING_METHODS = {"ocr": "read by OCR", "text": "read from the PDF's own text"}


@dataclass(frozen=True, repr=False)
class Repair:
    """This is what `repair` found. `print` gives its listings and its notes."""

    # These three are for hp67's own front ends, and may change.
    pages: Pages
    recovered: Sequence[Recovered]
    outcome: ExampleOutcome | None

    @property
    def programs(self) -> list[Program]:
        """Return the programs on the pages. The first has any mend made in it."""
        return [each.card.program or Program() for each in self.recovered]

    @property
    def listings(self) -> list[str]:
        """Return each program as a listing, with a comment on each step that was repaired, doubted or mended."""
        return ["".join(f"{line}\n" for line in each.lines()) for each in self.recovered]

    @property
    def passed(self) -> bool:
        """Return whether no step is left doubtful, and any example holds, as it stood or by just one mend."""
        is_doubtful = any(step.mark == "doubtful" for program in self.recovered for step in program.steps)
        return not is_doubtful and (self.outcome is None or self.outcome.is_settled)

    @property
    def warnings(self) -> list[str]:
        return [str(finding) for finding in self.pages.contents.findings]

    @property
    def notes(self) -> list[str]:
        """Return the lines that say how the pages were read, and what the example showed."""
        by_file = groupby(self.pages.read, lambda page: page.file)
        notes = [f"{file}: {'; '.join(_how_read(list(pages)))}." for file, pages in by_file]
        if self.outcome:
            if len(self.recovered) > 1:
                notes.append("The example was tried on the first program. For another, choose its --pages.")
            notes += self.outcome.lines()
        return notes

    def as_dict(self) -> dict[str, object]:
        """Return what `--json` prints, apart from the names of the files written."""
        programs = [{"model": each.model, "steps": list(map(_step_as_dict, each.steps))} for each in self.recovered]
        pages = [page._asdict() for page in self.pages.read]
        result: dict[str, object] = {"programs": programs, "warnings": self.warnings, "pages": pages}
        return result | (self.outcome.as_dict() if self.outcome else {})

    def __str__(self) -> str:
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        return "\n".join([*self.listings, *warnings, *self.notes, *(f"{each.tally}." for each in self.recovered)])

    def __repr__(self) -> str:
        return f"<Repair of {self.pages.contents.source}: {'; '.join(each.tally for each in self.recovered)}>"


def _no_progress(description: str) -> AbstractContextManager[ProgressReport]:
    return nullcontext(lambda done, total: None)


def repair(
    path: StrPath,
    *more_pages: StrPath,
    script: StrPath | None = None,
    pages: str | None = None,
    time_limit: float = TIME_LIMIT,
    max_trials: int | None = None,
    processes: int = 1,
    keycodes: str | None = None,
    layout: str | None = None,
    side: int | None = None,
    progress: Callable[[str], AbstractContextManager[ProgressReport]] = _no_progress,
) -> Repair:
    """Read the programs on some scanned pages, and mend the first by the worked example in `script`. Write no file.

    With a script, a typed listing or a card file will do too. `pages`, such as "3-5,8", chooses among the pages.
    The search for a mend ends after `time_limit` seconds, which may be `math.inf`, or after `max_trials` changes.
    With more `processes` than one, the caller's main module needs the guard that `multiprocessing` asks for.
    `progress` is called with the name of each long stage, and its context gives a function of (done, total).
    """
    limits = SearchLimits(time_limit, math.inf if max_trials is None else max_trials, processes)
    for name, value in zip(("time_limit", "max_trials", "processes"), limits, strict=True):
        if not value > 0:
            raise InputError(f"{name} cannot be {value!r}. Give a number above 0.")
    choices = checked_choices(keycodes, layout, side)
    # A bad script is refused before the pages are read, which may take minutes.
    if script is not None:
        checked_script(script)
    chosen = Pages([path, *more_pages], None if pages is None else str(pages))
    with progress("Reading the pages") as report:
        if script is not None and chosen.are_text and pages is None:
            recovered = typed_or_scanned(chosen, choices)
        else:
            recovered = chosen.recover(choices.keycodes, report)
    if script is None:
        return Repair(chosen, recovered, None)
    example = checked_script(script, (recovered[0].card.program or Program()).model or "97")
    with progress("Trying the example") as report:
        outcome = put_to_example(recovered[0], example, limits, report)
    return Repair(chosen, [outcome.program, *recovered[1:]], outcome)


def _how_read(pages: Sequence[PageRead]) -> Iterator[str]:
    for how, run in groupby(
        pages, lambda page: _READING_METHODS[page.method] if page.has_listing else "with no listing"
    ):
        numbers = [str(page.page) for page in run]
        yield f"{'pages' if len(numbers) > 1 else 'page'} {', '.join(numbers)} {how}"


def _step_as_dict(step: RecoveredStep) -> dict[str, object]:
    return {
        "step": step.number,
        "line": step.line,
        "byte": f"{step.instruction.byte:02X}",
        "name": step.instruction.mnemonic,
        "mark": step.mark or None,
        "reason": step.reason or None,
        "place": step.fragment.where,
        "rivals": [each.mnemonic for each in step.rivals],
    }
