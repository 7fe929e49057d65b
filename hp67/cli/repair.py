"""`hp67 check --repair`: a clean listing from scanned pages."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from hp67.cards.loading import find
from hp67.cli.output import complain, say, say_json, waiting, warn
from hp67.cli.reading import Files
from hp67.errors import InputError
from hp67.files import decode, read_bytes, refuse_to_overwrite, write_all
from hp67.listings.contents import Contents
from hp67.scans.recovery import Recovered, recover


def repair_files(files: Files, output: str | None, force: bool, as_json: bool) -> int:
    """Several files are successive pages. Returns the exit status."""
    found = [each for name in files.names for each in find(name)]
    contents = Contents(" + ".join(source for _, source in found))
    text = "\n\f".join(decode(read_bytes(path)).removesuffix("\n") for path, _ in found)
    with waiting("Reading the pages"):
        programs = recover(text, contents, files.choices.keycodes)
    written = _write(programs, Path(output), force) if output else []
    for finding in contents.findings:
        warn(str(finding))
    if as_json:
        say_json({"programs": [_described(program) for program in programs], "files": written})
    elif not output:
        for number, program in enumerate(programs, 1):
            say("\n".join([*[f"# Program {number} of {len(programs)}"] * (len(programs) > 1), *program.lines()]))
    for program, path in zip(programs, written or [""] * len(programs), strict=True):
        marks = Counter(step.mark for step in program.steps)
        tally = f"{marks['']} read as they stand, {marks['repaired']} repaired, {marks['doubtful']} doubtful"
        complain(f"{path and f'Wrote {path}. '}{len(program.steps)} steps: {tally}.")
    if len(programs) > 1 and not output:
        complain(f"The pages hold {len(programs)} programs. With --output, each gets a file of its own.")
    return int(any(step.mark == "doubtful" for program in programs for step in program.steps))


def _write(programs: Sequence[Recovered], path: Path, force: bool) -> list[str]:
    if not path.name:
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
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
        }
        for step in program.steps
    ]
    return {"model": program.model, "steps": steps}
