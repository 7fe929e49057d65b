"""Proofreading tells what was read from a card's files, and everything that is wrong or doubtful in them."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from hp67.cards.formats import FILE_FORMATS
from hp67.cards.joining import as_card, join
from hp67.cards.loading import as_bytes, checked_choices, parse_into, read_files
from hp67.errors import InputError
from hp67.files import StrPath
from hp67.listings.announcement import announcement
from hp67.listings.contents import Contents, Finding, Trouble, Weight, counted
from hp67.listings.line_account import LineAccount, line_accounts, side_by_side
from hp67.listings.proofreading import Usage, flow_findings, usage
from hp67.machine.card import Card
from hp67.machine.program import STEPS

# Far beyond memory, a listing's jumps tell nothing more.
_MOST_STEPS = 4 * STEPS
_NAME_WIDTH, _PAGE_WIDTH = 11, 100


@dataclass(frozen=True, repr=False)
class Proofreading:
    """This is what `hp67 check` finds in one card. `print` gives the command's report."""

    _files: Sequence[Contents]
    _whole: Contents

    def __repr__(self) -> str:
        return f"<Proofreading of {self._tally()}>"

    def __str__(self) -> str:
        return self.as_text()

    @cached_property
    def findings(self) -> list[Finding]:
        """Returns the faults and notes in the order of their lines. Each has `line`, `message` and `is_fault`."""
        whole = self._whole
        if foreign := [finding for finding in whole.findings if finding.kind is Trouble.OTHER_CALCULATOR]:
            return foreign
        found = [*whole.findings, *(flow_findings(whole.steps) if len(whole.steps) <= _MOST_STEPS else ())]
        return sorted(found, key=lambda finding: (finding.source, finding.line or 0))

    @property
    def passed(self) -> bool:
        """Returns whether there is no fault."""
        return not any(finding.is_fault for finding in self.findings)

    @property
    def card(self) -> Card | None:
        """Returns the card that loading would give, or None if loading would refuse it."""
        return None if any(finding.weight is Weight.REFUSAL for finding in self.findings) else as_card(self._whole)

    @property
    def imported(self) -> bool:
        """Returns whether a file was other people's text, whose layout had to be guessed."""
        return any(file.imported for file in self._files)

    @property
    def announcements(self) -> list[str]:
        """Returns the line "Read ..." for each imported file that gave steps or registers."""
        lines = (announcement(file, self._whole.status) for file in self._files if file.steps or file.registers)
        return [line for line in lines if line]

    @cached_property
    def lines(self) -> list[LineAccount]:
        """Returns each line of the text with what it became. Most card files have no lines."""
        return [account for file in self._files for account in line_accounts(file, self.findings)]

    def as_dict(self, with_lines: bool = False) -> dict[str, object]:
        """Returns plain data, as in the JSON of `hp67 check`."""
        files = self._files
        described = {
            "source": self._whole.source,
            "imported": self.imported,
            "layout": ", ".join(dict.fromkeys(file.layout for file in files)),
            "model": next((file.model for file in files if file.model), None),
            "left_out": [line for file in files for line in file.left_out],
            "steps": self._length(),
            "findings": [finding.as_dict() for finding in self.findings],
            **usage(self._whole.steps)._asdict(),
        }
        return described | {"lines": [line.as_dict() for line in self.lines]} if with_lines else described

    def as_text(self, with_lines: bool = False) -> str:
        """Returns the report that `hp67 check` prints."""
        rows = self._beside_their_lines() if with_lines else []
        rows += [f"{'Fault' if finding.is_fault else 'Note'}: {finding}" for finding in self.findings]
        rows.append(f"{self._tally()}.")
        summary = _usage_rows(usage(self._whole.steps)) if self._whole.steps else []
        for file in self._files:
            summary.append(("Read:", f"{file.source}: {_as_read(file)}" if self._files[1:] else _as_read(file)))
        for name, text in summary:
            row = f"{name:{_NAME_WIDTH}}{text or 'none'}"
            rows.append(textwrap.fill(row, _PAGE_WIDTH, subsequent_indent=" " * _NAME_WIDTH))
        return "\n".join(rows)

    def _beside_their_lines(self) -> list[str]:
        rows = []
        for file in self._files:
            if not file.text:
                rows.append(f"{file.source} is a card file, and has no lines to show. hp67 list shows its steps.")
            elif self._files[1:]:
                rows.append(f"{file.source}:")
            rows += [*side_by_side([line for line in self.lines if line.source == file.source]), ""]
        return rows

    def _length(self) -> int:
        """Counts the steps without the R/S that fill the memory."""
        steps = enumerate(self._whole.steps, 1)
        return max((count for count, step in steps if not step.instruction or step.instruction.byte), default=0)

    def _tally(self) -> str:
        faults = sum(finding.is_fault for finding in self.findings)
        held = "a data card" if self._whole.registers and not self._whole.steps else counted(self._length(), "step")
        notes = len(self.findings) - faults
        return f"{self._whole.source}: {held}, {counted(faults, 'fault')}, {counted(notes, 'note')}"


def proofread(
    path: StrPath, *more: StrPath, keycodes: str | None = None, layout: str | None = None, side: int | None = None
) -> list[Proofreading]:
    """Proofreads listings or card files as `hp67 check` does, and returns a result for each card among them.

    Several files are the sides of one card, unless each begins at step 001. The keywords are those of `read_card`.
    A file in which nothing can be read raises `InputError`.
    """
    files = read_files([path, *more], checked_choices(keycodes, layout, side))
    return [Proofreading(card, join(card)) for card in _by_card(files)]


def proofread_text(
    text: str | bytes,
    source: str = "the text",
    *,
    keycodes: str | None = None,
    layout: str | None = None,
    side: int | None = None,
) -> Proofreading:
    """Proofreads a listing or card file that is in memory. Whatever is wrong with it is a finding, and no error."""
    choices, file = checked_choices(keycodes, layout, side), Contents(source)
    try:
        parse_into(file, as_bytes(text) if isinstance(text, str) else text, choices)
        return Proofreading([file], join([file]))
    except InputError as error:
        if not file.findings or str(file.findings[-1]) != str(error):
            file.error(str(error).removeprefix(f"{source}: "))
        return Proofreading([file], file)


def _by_card(files: Sequence[Contents]) -> list[Sequence[Contents]]:
    """Starts a new card at each further file that begins at step 001."""
    openings = [index for index, file in enumerate(files) if file.steps and file.steps[0].number == 1]
    return [files[start:stop] for start, stop in pairwise([0, *openings[1:], len(files)])]


def _as_read(file: Contents) -> str:
    runs = [[line for _, line in run] for _, run in groupby(enumerate(file.left_out), lambda at: at[1] - at[0])]
    lines = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    left_out = f"{'lines' if file.left_out[1:] else 'line'} {lines}" if lines else "no lines"
    return f"{_form(file)}; {f'model HP-{file.model}' if file.model else 'either model'}; {left_out} left out"


def _form(file: Contents) -> str:
    """Returns how the file is written. A layout matters to the user only if it had to be guessed."""
    if file.layout in (each.name for each in FILE_FORMATS):
        return f"format {file.layout}"
    return f"layout {file.layout}" if file.imported else "hp67's own format"


def _usage_rows(used: Usage) -> list[tuple[str, str]]:
    labels = (f"{name} ({' '.join(f'{step:03d}' for step in steps)})" for name, steps in used.labels.items())
    registers = [" ".join(used.registers)]
    if used.indirect:
        registers.append("others through (i)")
    if used.swaps:
        registers.append("the secondary ones through P⇄S")
    return [
        ("Labels:", ", ".join(labels)),
        ("Registers:", "; ".join(filter(None, registers))),
        ("Flags:", " ".join(f"F{flag}" for flag in used.flags)),
    ]
