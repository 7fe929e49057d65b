"""`hp67 check --repair` makes a clean listing from scanned pages."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from hp67.cli.output import complain, progress, say, say_json, warn
from hp67.cli.reading import Files
from hp67.errors import InputError
from hp67.files import refuse_to_overwrite, write_all
from hp67.mending.repairing import TIME_LIMIT, Repair, repair
from hp67.mending.worker_pool import usable_cores
from hp67.reports.proof_sheet import proof_sheet


class RepairOptions(NamedTuple):
    pages: str | None
    script: str | None
    time_limit: float | None
    sheet: str | None
    output: str | None
    force: bool


def repair_files(files: Files, options: RepairOptions, as_json: bool) -> int:
    """Repair the files as successive pages, write and print the results, and return the exit status."""
    # Bad options are refused before the pages are read, which may take minutes.
    _check_options(options, files)
    result = repair(
        *files.names,
        script=options.script,
        pages=options.pages,
        time_limit=options.time_limit or TIME_LIMIT,
        processes=usable_cores(),
        progress=progress,
        **files.choices._asdict(),
    )
    listings = _with_paths(result.listings, Path(options.output)) if options.output else {}
    sheet = {Path(options.sheet): proof_sheet(result)} if options.sheet else {}
    if not options.force:
        refuse_to_overwrite(listings)
    write_all({path: text.encode() for path, text in (listings | sheet).items()})
    _print(result, list(listings), as_json)
    if options.sheet:
        complain(f"Wrote {options.sheet}.")
    return 0 if result.passed else 1


def _print(result: Repair, written: Sequence[Path], as_json: bool) -> None:
    count = len(result.recovered)
    for warning in result.warnings:
        warn(warning)
    if as_json:
        say_json(result.as_dict() | {"files": list(map(str, written))})
    elif not written:
        for number, listing in enumerate(result.listings, 1):
            if count > 1:
                say(f"# Program {number} of {count}")
            say(listing.removesuffix("\n"))
    for note in result.notes:
        complain(note)
    for program, path in zip_longest(result.recovered, written):
        complain(f"Wrote {path}. {program.tally}." if path else f"{program.tally}.")
    if count > 1 and not written:
        complain(f"The pages hold {count} programs. With --output, each gets a file of its own.")


def _check_options(options: RepairOptions, files: Files) -> None:
    if options.time_limit is not None and (options.script is None or math.isnan(options.time_limit)):
        raise InputError("--time-limit takes a number of seconds, and goes with --script.")
    for name in (options.output, options.sheet):
        if name is not None:
            _check_place(Path(name), options.force)
    others = {Path(name).resolve() for name in (options.output, options.script, *files.names) if name}
    if options.sheet and Path(options.sheet).resolve() in others:
        raise InputError(f"{options.sheet}: is another file of this command. Give the sheet a name of its own.")


def _check_place(path: Path, force: bool) -> None:
    if not path.name or path.is_dir():
        raise InputError(f"{path}: is a folder. Give the name of a file to write.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written, for there is no folder {path.parent}. Choose another place.")
    if not force:
        refuse_to_overwrite([path])


def _with_paths(listings: Sequence[str], path: Path) -> dict[Path, str]:
    """Give the first listing this path, and the later ones NAME.2.txt and so on."""
    later = (path.with_name(f"{path.stem}.{number}{path.suffix}") for number in range(2, len(listings) + 1))
    return dict(zip([path, *later], listings, strict=True))
