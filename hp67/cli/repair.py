"""`hp67 check --repair`: a clean listing from scanned pages."""

import math
from collections.abc import Sequence
from itertools import groupby, zip_longest
from pathlib import Path
from typing import NamedTuple

from hp67.cli.output import complain, progress, say, say_json, waiting, warn
from hp67.cli.reading import Files
from hp67.errors import InputError
from hp67.files import refuse_to_overwrite, write_all
from hp67.machine.instructions import INSTRUCTIONS
from hp67.mending.changes import StepChange
from hp67.mending.outcome import ExampleOutcome, described, mend
from hp67.mending.trials import checked_script
from hp67.mending.typed_listings import typed_or_scanned
from hp67.reports.proof_sheet import proof_sheet
from hp67.scans.recovery import Recovered
from hp67.scans.sources import PageRead, Pages

_TIME_LIMIT = 45


class Options(NamedTuple):
    pages: str | None
    script: str | None
    time_limit: float | None
    sheet: str | None
    output: str | None
    force: bool


def repair_files(files: Files, options: Options, as_json: bool) -> int:
    """Several files are successive pages. Returns the exit status."""
    # All that can be refused is, before the pages are read, which may take minutes.
    _check_options(options, files)
    script = checked_script(options.script) if options.script is not None else None
    pages = Pages(files.names, options.pages)
    programs = _recover(pages, files, options)
    notes = [f"{file}: {_as_read(list(read))}." for file, read in groupby(pages.read, lambda page: page.file)]
    mended = None
    if script:
        with progress("Trying the example") as report:
            mended = mend(programs[0], script, options.time_limit or _TIME_LIMIT, report)
        programs[0] = mended.program
        notes += ["The example was tried on the first program. For another, choose its --pages."] * (len(programs) > 1)
        notes += mended.report
    warnings = list(map(str, pages.contents.findings))
    listings = _listings(programs, Path(options.output)) if options.output else {}
    sheet = {
        Path(path): proof_sheet(pages.contents.source, programs, [*warnings, *notes])
        for path in [options.sheet]
        if path
    }
    if not options.force:
        refuse_to_overwrite(listings)
    write_all({path: text.encode() for path, text in (listings | sheet).items()})

    for warning in warnings:
        warn(warning)
    if as_json:
        result = {"programs": list(map(_described, programs)), "files": list(map(str, listings)), "warnings": warnings}
        say_json(result | {"pages": [page._asdict() for page in pages.read]} | (_mends(mended) if mended else {}))
    elif not listings:
        for number, program in enumerate(programs, 1):
            say("\n".join([*[f"# Program {number} of {len(programs)}"] * (len(programs) > 1), *program.lines()]))
    for note in notes:
        complain(note)
    for program, path in zip_longest(programs, listings):
        complain(f"{f'Wrote {path}. ' if path else ''}{program.tally}.")
    if len(programs) > 1 and not listings:
        complain(f"The pages hold {len(programs)} programs. With --output, each gets a file of its own.")
    for path in sheet:
        complain(f"Wrote {path}.")
    is_doubtful = any(step.mark == "doubtful" for program in programs for step in program.steps)
    return int(is_doubtful or bool(mended and not mended.is_settled))


def _check_options(options: Options, files: Files) -> None:
    if options.time_limit is not None and (options.script is None or math.isnan(options.time_limit)):
        raise InputError("--time-limit takes a number of seconds, and goes with --script.")
    paths = [Path(name) for name in (options.output, options.sheet) if name is not None]
    for path in paths:
        _check_place(path, options.force)
    others = {Path(name).resolve() for name in (options.output, options.script, *files.names) if name}
    if options.sheet and Path(options.sheet).resolve() in others:
        raise InputError(f"{options.sheet}: is another file of this command. Give the sheet a name of its own.")


def _recover(pages: Pages, files: Files, options: Options) -> list[Recovered]:
    if not pages.are_text:
        with progress("Reading the pages") as report:
            return pages.recover(files.choices.keycodes, report)
    with waiting("Reading the pages"):
        if options.script is not None and options.pages is None:
            return typed_or_scanned(pages, files.choices)
        return pages.recover(files.choices.keycodes, lambda done, total: None)


def _as_read(pages: Sequence[PageRead]) -> str:
    ways = {"ocr": "read by OCR", "text": "read from the PDF's own text"}
    parts = []
    for fate, run in groupby(pages, lambda page: ways[page.method] if page.has_listing else "with no listing"):
        numbers = [str(page.page) for page in run]
        parts.append(f"page{'s' * (len(numbers) > 1)} {', '.join(numbers)} {fate}")
    return "; ".join(parts)


def _check_place(path: Path, force: bool) -> None:
    if not path.name or path.is_dir():
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written, for there is no folder {path.parent}. Choose another place.")
    if not force:
        refuse_to_overwrite([path])


def _listings(programs: Sequence[Recovered], path: Path) -> dict[Path, str]:
    paths = [path, *(path.with_name(f"{path.stem}.{n}{path.suffix}") for n in range(2, len(programs) + 1))]
    return {path: "".join(f"{line}\n" for line in each.lines()) for path, each in zip(paths, programs, strict=True)}


def _mends(mended: ExampleOutcome) -> dict[str, object]:
    def change(each: StepChange) -> dict[str, object]:
        old = None if each.kind == "added" else INSTRUCTIONS[mended.before[each.step - 1]].mnemonic
        new = INSTRUCTIONS[each.byte].mnemonic if each.kind in ("changed", "added") else None
        return {"kind": each.kind, "step": each.step, "from": old, "to": new, "text": described(each, mended.before)}

    mending = mended.mending
    return {
        "mends": [
            {"program": each.steps.hex().upper(), "changes": list(map(change, each.changes))} for each in mending.mends
        ],
        "example": {
            "failure": mending.failure or None,
            "trials": mending.trials,
            "complete": mending.complete,
            "undecided": mending.undecided,
            "never_run": mending.never_run,
        },
    }


def _described(program: Recovered) -> dict[str, object]:
    steps = [
        {
            "step": step.number,
            "line": step.line,
            "byte": f"{step.instruction.byte:02X}",
            "name": step.instruction.mnemonic,
            "mark": step.mark or None,
            "reason": step.reason or None,
            "place": step.fragment.where,
            "rivals": [each.mnemonic for each in step.rivals],
        }
        for step in program.steps
    ]
    return {"model": program.model, "steps": steps}
