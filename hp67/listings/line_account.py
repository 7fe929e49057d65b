"""This module sets each line of a file beside what it became."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hp67.files import printable
from hp67.listings.contents import Contents, Finding, LineRole
from hp67.tables import pad

# A longer line is cut in the text form, so that what it became stays in view.
_WIDEST_LINE = 60
_ROLE_TEXTS = {
    LineRole.LEFT_OUT: "left out, and kept as a comment",
    LineRole.COPY: "the same steps again",
    LineRole.BLANK: "",
}


class LineAccount(NamedTuple):
    """An account says what one line of a file became."""

    source: str
    number: int
    text: str
    role: LineRole
    # Each step is its number and its printed name. The name is None if the step could not be read.
    steps: list[tuple[int, str | None]]
    # This is the part of a step's line that was taken for its comment.
    comment: str
    findings: list[Finding]

    @property
    def became(self) -> str:
        """Returns what to show beside the line, such as "003 STO4" or "comment"."""
        if not self.steps:
            return _ROLE_TEXTS.get(self.role, self.role.value)
        steps = ", ".join(f"{number:03d} {name or 'unreadable'}" for number, name in self.steps)
        return f"{steps}  # {self.comment}" if self.comment else steps

    def as_dict(self) -> dict[str, object]:
        return {
            "file": self.source,
            "line": self.number,
            "text": self.text,
            "role": self.role.value,
            "became": self.became,
            "steps": [{"step": number, "name": name} for number, name in self.steps],
            "findings": [finding.as_dict() for finding in self.findings],
        }


def line_accounts(file: Contents, findings: Sequence[Finding]) -> Iterator[LineAccount]:
    steps_on, findings_on = defaultdict(list), defaultdict(list)
    for step in file.steps:
        steps_on[step.line].append(step)
    for finding in findings:
        findings_on[finding.source, finding.line].append(finding)
    roles = dict.fromkeys(file.left_out, LineRole.LEFT_OUT) | file.roles
    lines = file.text.removesuffix("\n").split("\n") if file.text else []
    for number, text in enumerate(lines, 1):
        steps = steps_on.get(number, [])
        role = LineRole.STEPS if steps else roles.get(number, LineRole.IGNORED if text.strip() else LineRole.BLANK)
        named = [(step.number, step.instruction.mnemonic if step.instruction else None) for step in steps]
        comment = " ".join(step.comment for step in steps if step.comment)
        yield LineAccount(file.source, number, text, role, named, comment, findings_on.get((file.source, number), []))


def side_by_side(accounts: Sequence[LineAccount]) -> Iterator[str]:
    """Yields a row of text for each line: its number, the line, and what it became."""
    texts = [printable(account.text.expandtabs().rstrip()) for account in accounts]
    texts = [text if len(text) <= _WIDEST_LINE else f"{text[: _WIDEST_LINE - 3]}..." for text in texts]
    width = max(map(len, texts), default=0)
    for account, text in zip(accounts, texts, strict=True):
        yield f"{account.number:4d}  {pad(text, width)}  | {account.became}".rstrip()
