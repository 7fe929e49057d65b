"""`hp67 verify` shows printed numbers beside computed ones."""

import os
import shlex
import subprocess
from dataclasses import asdict
from pathlib import Path

import click

from hp67.calculator import MAX_STEPS
from hp67.cli.calculator_options import max_steps_option, model_option
from hp67.cli.output import complain, force_option, json_option, say, say_json, waiting
from hp67.cli.reading import announcing_imports
from hp67.errors import InputError
from hp67.files import refuse_to_overwrite, refuse_unwritable, write_whole
from hp67.studies.verification import Verification, verify_papers, verify_scripts
from hp67.studies.verification_text import papers_in_brief, papers_in_full, scripts_text


@click.command("verify")
@click.argument("scripts", nargs=-1, metavar="[SCRIPT]...")
@click.option("--all", "show_all", is_flag=True, help="Show every number of the five papers, and every explanation.")
@click.option("--report", metavar="FILE.html", help="Also write the whole check as one web page, to hand to a reader.")
@force_option
@model_option
@max_steps_option
@json_option
def command(
    scripts: tuple[str, ...],
    show_all: bool,
    report: str | None,
    force: bool,
    model: str | None,
    max_steps: int,
    as_json: bool,
) -> None:
    """Check published numbers against computed ones.

    A SCRIPT is a file of keys to press and of numbers to expect. Each script is played on a fresh calculator. With no
    SCRIPT, hp67 checks five papers on the seasonal growth of fish.

    The exit status is 1 if a number differs, unless the script records it as a misprint. It is also 1 if a script ends
    in an Error that it did not expect, reaches the step limit, or has no checks.

    \b
    Examples:
      hp67 verify
      hp67 verify pauly-gaschuetz-1979/example-3
      hp67 verify my-paper.keys --report my-paper.html
    """
    if report is not None:
        _check_report_name(Path(report), force)
    with announcing_imports(), waiting("Playing" if scripts else "Recomputing five papers"):
        result = verify_scripts(scripts, model, max_steps, complain) if scripts else verify_papers(model, max_steps)
    if as_json:
        say_json({"passed": result.passed, "failures": result.failures, "rows": [asdict(row) for row in result.rows]})
    elif not scripts:
        say(papers_in_full(result) if show_all else papers_in_brief(result))
    elif result.rows:
        say(scripts_text(result))
    for failure in result.failures:
        complain(f"Failed: {failure}")
    if report is not None:
        _write_report(result, report, _command_line(scripts, model, max_steps, Path(report).name))
    if not result.passed:
        raise click.exceptions.Exit(1)


def _check_report_name(path: Path, force: bool) -> None:
    # Without this, `verify --report a.keys --force` would put a report in place of the script.
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the report is a web page. Give --report a name that ends in .html.")
    refuse_unwritable(path)
    if not force:
        refuse_to_overwrite([path])


def _command_line(scripts: tuple[str, ...], model: str | None, max_steps: int, report: str) -> str:
    words = ["hp67", "verify", *scripts]
    if model:
        words += ["--model", model]
    if max_steps != MAX_STEPS:
        words += ["--max-steps", str(max_steps)]
    words += ["--report", report]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _write_report(result: Verification, path: str, command_line: str) -> None:
    # This is imported here, because the template library is slow to load.
    from hp67.studies.verification_report import verification_report

    with waiting("Writing the report"):
        write_whole(path, verification_report(result, command_line).encode())
    complain(f"Wrote {path}. Open it in a browser.")
