"""`hp67 check --repair`: a clean listing from scanned pages."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from hp67.cli.output import complain, progress, say, say_json, waiting, warn
from hp67.cli.reading import Files
from hp67.errors import InputError
from hp67.files import refuse_to_overwrite, write_all
from hp67.scans.recovery import Recovered
from hp67.scans.sources import PageRead, Pages


class Options(NamedTuple):
    pages: str | None
    output: str | None
    force: bool


def repair_files(files: Files, options: Options, as_json: bool) -> int:
    """Several files are successive pages. Returns the exit status."""
    output = options.output
    if output:
        # Before the pages are read, which may take minutes.
        _check_place(Path(output), options.force)
    pages = Pages(files.names, options.pages)
    programs = _recover(pages, files.choices.keycodes)
    written = _write(programs, Path(output), options.force) if output else []
    warnings = list(map(str, pages.contents.findings))
    for warning in warnings:
        warn(warning)
    if as_json:
        read = [page._asdict() for page in pages.read]
        say_json({"programs": list(map(_described, programs)), "files": written, "pages": read, "warnings": warnings})
    elif not output:
        for number, program in enumerate(programs, 1):
            say("\n".join([*[f"# Program {number} of {len(programs)}"] * (len(programs) > 1), *program.lines()]))
    for file, read_there in groupby(pages.read, lambda page: page.file):
        complain(f"{file}: {_as_read(list(read_there))}.")
    for program, path in zip(programs, written or [""] * len(programs), strict=True):
        marks = Counter(step.mark for step in program.steps)
        tally = f"{marks['']} read as they stand, {marks['repaired']} repaired, {marks['doubtful']} doubtful"
        complain(f"{path and f'Wrote {path}. '}{len(program.steps)} steps: {tally}.")
    if len(programs) > 1 and not output:
        complain(f"The pages hold {len(programs)} programs. With --output, each gets a file of its own.")
    return int(any(step.mark == "doubtful" for program in programs for step in program.steps))


def _recover(pages: Pages, keycodes: str | None) -> list[Recovered]:
    if pages.are_text:
        with waiting("Reading the pages"):
            return pages.recover(keycodes, lambda done, total: None)
    with progress("Reading the pages") as report:
        return pages.recover(keycodes, report)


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


def _write(programs: Sequence[Recovered], path: Path, force: bool) -> list[str]:
    paths = [path, *(path.with_name(f"{path.stem}.{n}{path.suffix}") for n in range(2, len(programs) + 1))]
    if not force:
        refuse_to_overwrite(paths)
    listings = ("".join(f"{line}\n" for line in program.lines()).encode() for program in programs)
    write_all(dict(zip(paths, listings, strict=True)))
    return list(map(str, paths))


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
