"""`hp67 check` proofreads a listing, or repairs a scanned one."""

from typing import Any

import click

from hp67.cards.proofreading import proofread
from hp67.cli.output import complain, force_option, json_option, say, say_json
from hp67.cli.reading import Files, file_arguments, file_name


@click.command("check")
@click.option("--lines", is_flag=True, help="Show each line of the file beside what it became.")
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
def command(files: Files, lines: bool, repair: bool, as_json: bool, **for_repair: Any) -> None:
    """Proofread a listing, or repair a scanned one.

    A fault gives exit status 1. The faults are: a line that cannot be read, a name and keycodes that disagree, a gap
    or repeat in the step numbers, a jump with no label, and more than 224 steps.

    A note leaves the exit status at 0. A jump with no label is only a note if it comes just after a test, because HP's
    own programs show Error in that way. It may still be a slip. Unreachable steps and calls nested too deep are notes
    too.

    Several files are checked as the sides of one card, unless each begins at step 001.

    With --repair, the files are the pages of a scan: PNG, JPEG, TIFF, PDF, or the text that OCR made of them. The
    exit status is 1 if a step is left doubtful.

    With --repair and --script, hp67 looks for a small change that makes the program give the script's results. This
    works on a typed listing too. If the script fails, the exit status is 1 unless exactly one change fits.

    \b
    Examples:
      hp67 check typed-in.txt
      hp67 check pasted.txt --lines
      hp67 check report.pdf --repair --pages 12-13 --output clean.txt
      hp67 check page.png --repair --script example.keys --sheet proof.html
    """
    if repair and lines:
        raise click.UsageError("--lines does not go with --repair. Use --sheet to see each step beside its scan.")
    if repair:
        # This is imported here, because its tables take time to build.
        from hp67.cli.repair import RepairOptions, repair_files

        raise click.exceptions.Exit(repair_files(files, RepairOptions(**for_repair), as_json))
    for name, value in for_repair.items():
        if value not in (None, False):
            raise click.UsageError(f"--{name.replace('_', '-')} goes with --repair.")
    files.refuse_scripts()
    reports = proofread(*files.names, **files.choices._asdict())
    passed = all(report.passed for report in reports)
    for report in reports:
        for line in report.announcements:
            complain(line)
    if as_json:
        say_json({"passed": passed, "programs": [report.as_dict(with_lines=lines) for report in reports]})
    else:
        say("\n\n".join(report.as_text(with_lines=lines) for report in reports))
    raise click.exceptions.Exit(0 if passed else 1)
