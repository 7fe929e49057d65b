"""`hp67 check`: a proofreader for transcriptions."""

import textwrap
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import click

from hp67.cards.joining import join
from hp67.cards.loading import read_files
from hp67.cli.output import force_option, json_option, say, say_json
from hp67.cli.reading import Files, file_arguments, file_name
from hp67.listings.contents import Contents, Finding, Trouble
from hp67.listings.proofreading import Usage, proofread, usage
from hp67.machine.program import STEPS

# Far beyond memory, a listing's jumps tell nothing more.
_MOST_STEPS = 4 * STEPS


@click.command("check")
@click.option("--repair", is_flag=True, help="Read scanned pages, and write a clean listing with its repairs marked.")
@click.option("--pages", metavar="3-5,8", help="With --repair: read only these pages.")
@click.option("--script", type=file_name, metavar="FILE", help="With --repair: mend by this worked example (.keys).")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, 10**6, min_open=True),
    metavar="SECONDS",
    help="With --script: how long to look for mends (default 45).",
)
@click.option("--sheet", metavar="FILE.html", help="With --repair: write a page that shows each step beside its scan.")
@click.option("--output", "-o", metavar="PATH", help="With --repair: write the listing here, not to standard output.")
@force_option
@json_option
@file_arguments(required=True)
def command(files: Files, repair: bool, as_json: bool, **for_repair: Any) -> None:
    """Proofread a listing, or repair a scanned one.

    Faults give status 1: a line that cannot be read, a name and keycodes that disagree, a gap or repeat in the step
    numbers, a jump with no label, more than 224 steps. Unreachable steps and calls nested too deep are only noted.
    It always says what it read: the layout, the model, and the lines left out.
    Several files are checked as the sides of one card, unless each begins at step 001.

    With --repair, the files are the pages of a scan: PNG, JPEG, TIFF, PDF, or the text that OCR made of them. The
    status is 1 if a step is left doubtful. With --script, a typed listing will do too, and the status is also 1 if the
    example fails and not exactly one mend fits it.

    \b
    Examples:
      hp67 check typed-in.txt
      hp67 check report.pdf --repair --pages 12-13 --output clean.txt
      hp67 check page.png --repair --script example.keys --sheet proof.html
    """
    if repair:
        # Imported here, because its tables take time to build.
        from hp67.cli.repair import Options, repair_files

        raise click.exceptions.Exit(repair_files(files, Options(**for_repair), as_json))
    for name, value in for_repair.items():
        if value not in (None, False):
            raise click.UsageError(f"--{name.replace('_', '-')} goes with --repair.")
    cards = _by_card(read_files(files.names, files.choices))
    programs = list(map(join, cards))
    findings = [_findings(program) for program in programs]
    passed = not any(finding.is_fault for each in findings for finding in each)
    if as_json:
        say_json({"passed": passed, "programs": list(map(_described, cards, programs, findings))})
    else:
        say("\n\n".join(map(_report, cards, programs, findings)))
    raise click.exceptions.Exit(0 if passed else 1)


def _by_card(files: Sequence[Contents]) -> list[Sequence[Contents]]:
    """Each file alone if several begin a program, but a second side stays with the file before it."""
    opens = [bool(file.steps) and file.steps[0].number == 1 for file in files]
    if sum(opens) < 2:
        return [files]
    starts = [0, *(index for index, opening in enumerate(opens) if opening and any(opens[:index]))]
    return [files[start:stop] for start, stop in zip(starts, [*starts[1:], len(files)], strict=True)]


def _findings(program: Contents) -> list[Finding]:
    if foreign := [finding for finding in program.findings if finding.kind is Trouble.OTHER_CALCULATOR]:
        return foreign
    found = [*program.findings, *(proofread(program.steps) if len(program.steps) <= _MOST_STEPS else ())]
    return sorted(found, key=lambda finding: (finding.source, finding.line or 0))


def _length(program: Contents) -> int:
    """Without the R/S that fill the memory."""
    used = (count for count, step in enumerate(program.steps, 1) if not step.instruction or step.instruction.byte)
    return max(used, default=0)


def _report(files: Sequence[Contents], program: Contents, findings: Sequence[Finding]) -> str:
    lines = [f"{'Fault' if finding.is_fault else 'Note'}: {finding}" for finding in findings]
    faults = sum(finding.is_fault for finding in findings)
    held = _counted(_length(program), "step") if program.steps else "a data card"
    lines.append(f"{program.source}: {held}, {_counted(faults, 'fault')}, {_counted(len(findings) - faults, 'note')}.")
    summary = _summary(usage(program.steps)) if program.steps else []
    summary += [("Read:", f"{file.source}: " * (len(files) > 1) + _as_read(file)) for file in files]
    lines += [textwrap.fill(f"{name:11}{text or 'none'}", 100, subsequent_indent=" " * 11) for name, text in summary]
    return "\n".join(lines)


def _as_read(file: Contents) -> str:
    runs = [[line for _, line in run] for _, run in groupby(enumerate(file.left_out), lambda at: at[1] - at[0])]
    lines = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    left_out = f"line{'s' * (len(file.left_out) > 1)} {lines}" if lines else "no lines"
    return f"layout {file.layout}; {f'model HP-{file.model}' if file.model else 'either model'}; {left_out} left out"


def _summary(used: Usage) -> list[tuple[str, str]]:
    labels = (f"{name} ({' '.join(f'{step:03d}' for step in steps)})" for name, steps in used.labels.items())
    further = ["others through (i)"] * used.indirect + ["the secondary ones through P⇄S"] * used.swaps
    return [
        ("Labels:", ", ".join(labels)),
        ("Registers:", "; ".join(filter(None, [" ".join(used.registers), *further]))),
        ("Flags:", " ".join(f"F{flag}" for flag in used.flags)),
    ]


def _described(files: Sequence[Contents], program: Contents, findings: Sequence[Finding]) -> dict[str, object]:
    described = [
        {
            "kind": each.kind,
            "fault": each.is_fault,
            "file": each.source,
            "line": each.line,
            "message": each.message,
        }
        for each in findings
    ]
    return {
        "source": program.source,
        "layout": ", ".join(dict.fromkeys(file.layout for file in files)),
        "model": next((file.model for file in files if file.model), None),
        "left_out": [line for file in files for line in file.left_out],
        "steps": _length(program),
        "findings": described,
        **usage(program.steps)._asdict(),
    }


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"
