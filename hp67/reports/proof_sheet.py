"""The proof sheet: one HTML page, needing no other file, with each step beside its strip of the scan."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from string import Template

from hp67.files import printable
from hp67.listings.writer import keys_67
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import Instruction
from hp67.scans.marks import RecoveredStep
from hp67.scans.recovery import Recovered

_HEADINGS = ("Step", "On the page", "Read as", "Could also be", "Note")


def proof_sheet(source: str, programs: Sequence[Recovered], notes: Sequence[str]) -> str:
    page = Template(files(__package__).joinpath("sheet.html").read_text(encoding="utf-8"))
    body = [f'<p class="said">{_text(note)}</p>' for note in notes]
    names = [f"Program {number}: " * (len(programs) > 1) for number in range(1, len(programs) + 1)]
    body += (f"<p>{name}{program.tally}.</p>" for name, program in zip(names, programs, strict=True))
    for count, (name, program) in enumerate(zip(names, programs, strict=True)):
        marked = [step for mark in ("doubtful", "mended") for step in program.steps if step.mark == mark]
        rows = (_row(step, program.model, f'<a href="#s{count}-{step.number}">') for step in marked)
        body += _table(f"{name}Look at these first", rows) if marked else ()
    for count, (name, program) in enumerate(zip(names, programs, strict=True)):
        rows = (_row(step, program.model, f'<a id="s{count}-{step.number}">') for step in program.steps)
        body += _table(f"{name}All steps", rows)
    return page.substitute(source=_text(source), body="\n".join(body))


def _table(title: str, rows: Iterator[str]) -> list[str]:
    headings = "".join(f'<th scope="col">{heading}</th>' for heading in _HEADINGS)
    return [
        f"<h2>{title}</h2>",
        f'<div class="wide"><table><thead><tr>{headings}</tr></thead>',
        *rows,
        "</table></div>",
    ]


def _row(step: RecoveredStep, model: str, anchor: str) -> str:
    fragment = step.fragment
    seen = _text(" ".join(filter(None, (fragment.number, fragment.name, fragment.codes))))
    if fragment.strip:
        picture = b64encode(fragment.strip).decode()
        seen = f'<img src="data:image/png;base64,{picture}" alt="{seen}" title="{_text(fragment.where)}">'
    mark, _, why = step.note.partition(": ") if step.mark else ("", "", step.note)
    cells = (
        f'<th scope="row">{anchor}{step.number:03d}</a></th>',
        f'<td class="keys">{seen}</td>',
        f'<td class="keys">{_instruction(step.instruction, model)}</td>',
        f'<td class="keys">{"<br>".join(_instruction(each, model) for each in step.rivals)}</td>',
        f"<td><b>{mark}</b> {_text(why)}</td>",
    )
    return f'<tr class="{step.mark}">{"".join(cells)}</tr>'


def _instruction(instruction: Instruction, model: str) -> str:
    name = instruction.mnemonic if model == "97" else keys_67(instruction)
    return f'<span class="name">{_text(name)}</span> <span class="codes">{keycodes_text(instruction, model)}</span>'


def _text(text: str) -> str:
    return escape(printable(text))
