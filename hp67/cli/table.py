"""`hp67 table` runs a program for each row of a table, and can check the results."""

import json
import warnings
from itertools import islice
from pathlib import Path

import click

from hp67.calculator import Calculator
from hp67.cli.calculator_options import digits_option, max_steps_option, model_option, script_option
from hp67.cli.output import complain, force_option, json_option, progress, say
from hp67.cli.pictures import plot_option, save_picture
from hp67.cli.reading import Files, file_arguments
from hp67.errors import InputError, StepLimitWarning
from hp67.files import refuse_to_overwrite, refuse_unwritable, write_whole
from hp67.scripts.placeholders import KeyTemplate
from hp67.scripts.script import Script
from hp67.tabulating import ResultTable, tabulate
from hp67.tabulating.ranges import range_name
from hp67.workspace.startup import start_up, with_keys

_JSON_ROWS_AT_ONCE = 1000


def _csv_path(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    if name not in (None, "-") and Path(name).suffix.lower() != ".csv":
        raise click.BadParameter(f"{name!r} must end in .csv. For JSON, use --json.")
    return name


@click.command("table")
@click.option("--each", required=True, metavar="KEYS", help='Keys to press for each row, such as "{t} C".')
@click.option(
    "--for",
    "ranges",
    multiple=True,
    metavar="NAME=VALUES",
    help="The values of one input: t=0:2:0.5 (first:last:step) or t=1,2,5. Repeat it to get every combination.",
)
@click.option("--rows", metavar="FILE", help="Take the inputs from the columns of a CSV file or a spreadsheet.")
@click.option("--of", multiple=True, metavar="WHAT", help="The results to show, such as X,R4 or TAPE (default X).")
@click.option(
    "--against", metavar="COLUMN-OR-FORMULA", help='Check the first result against a column, or a formula: "pi*r^2".'
)
@click.option(
    "--tolerance",
    metavar="FRACTION",
    help="How far a result may be off, such as 1e-4 or 1% (default 1e-6 for a formula).",
)
@click.option("--carry", is_flag=True, help="Start each row where the one before it ended.")
@click.option("--keys", multiple=True, metavar="TEXT", help="Keys to press once, before the table. May be repeated.")
@script_option
@click.option("--output", callback=_csv_path, metavar="FILE.csv", help="Write the table as CSV. Use - for the screen.")
@plot_option
@force_option
@json_option
@click.option("--sheet", metavar="NAME", help="Which sheet of the --rows workbook to read.")
@click.option("--separator", metavar="TEXT", help="What separates the cells of the --rows file.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark of the --rows file.")
@model_option
@digits_option
@max_steps_option
@file_arguments()
def command(
    files: Files,
    each: str,
    ranges: tuple[str, ...],
    rows: str | None,
    of: tuple[str, ...],
    against: str | None,
    tolerance: str | None,
    carry: bool,
    keys: tuple[str, ...],
    script: str | None,
    output: str | None,
    plot: Path | None,
    force: bool,
    as_json: bool,
    model: str | None,
    digits: int | None,
    max_steps: int,
    **reading: str | None,
) -> None:
    """Tabulate a program, and check it against a table or a formula.

    First the cards are read, any script is played, and the --keys are pressed. Then the keys of --each are pressed once
    for each row, with that row's numbers in place of the names in braces. Every row starts from the same state.

    The exit status is 1 if a row ends in Error, or differs from what it is checked against.

    \b
    Examples:
      hp67 table starter/loan --each "10000 ENTER {rate} ENTER 36 A" --for rate=4:8:0.5
      hp67 table --each "{x} SIN" --for x=0:90:15 --against "sin(x*pi/180)"
    """
    if not ranges and rows is None:
        raise InputError("The table has no rows. Give a range, as in --for t=0:2:0.5, or a file with --rows.")
    if output == "-" and as_json:
        raise InputError("--output - and --json would both write to the screen. Choose one.")
    _check_targets([Path(name) for name in (output, plot) if name and name != "-"], rows, force)
    scripts, cards = files.scripts_and_cards(script)
    calc, played, _ = start_up(cards.read(), cards.names, scripts, model=model, digits=digits, max_steps=max_steps)
    try:
        placeholders = KeyTemplate(each, calc.model).names
    except InputError as error:
        raise InputError(f"--each: {error}") from None
    columns = None
    if rows is not None:
        # It is imported here because the data reader loads numpy.
        from hp67.cli.table_rows import read_columns

        columns = read_columns(rows, placeholders, against, list(map(range_name, ranges)), **reading)
    checks_passed = _set_up(calc, played, " ".join(keys))
    with progress("Making the table") as report:
        table = tabulate(
            calc,
            each,
            ranges,
            columns=columns,
            of=of or "X",
            against=against,
            tolerance=tolerance,
            carry=carry,
            progress=report,
        )
    _write(table, output, as_json)
    if plot:
        from hp67.tabulating.plot import plot_table

        save_picture(plot, lambda: plot_table(table))
        complain(f"Wrote {plot}.")
    raise click.exceptions.Exit(0 if table.passed and checks_passed else 1)


def _check_targets(targets: list[Path], rows: str | None, force: bool) -> None:
    """Refuses a file that cannot be written now, and not after the work is done."""
    for target in targets:
        if rows and target.resolve() == Path(rows).resolve():
            raise InputError(f"{target}: is the file that the rows come from. Choose another name for the results.")
        if not target.parent.is_dir():
            raise InputError(f"{target}: there is no folder {target.parent}. Make it, or choose another place.")
        refuse_unwritable(target)
    if not force:
        refuse_to_overwrite(targets)


def _set_up(calc: Calculator, script: Script, keys: str) -> bool:
    """Plays the script and the keys, and returns whether the script's checks passed."""
    try:
        script = with_keys(script, keys, calc)
    except InputError as error:
        raise InputError(f"--keys: {error}") from None
    with warnings.catch_warnings(action="ignore", category=StepLimitWarning):
        outcomes = calc.play(script, on_write=complain)
    failures = [outcome.complaint for outcome in outcomes if outcome.verdict == "differs"]
    for failure in failures:
        complain(failure)
    if calc.error or calc.limit_reached:
        complain(calc.limit_reached or f"Error: {calc.error}.")
        complain("That happened before the first row, so no table was made.")
        raise click.exceptions.Exit(1)
    return not failures


def _write(table: ResultTable, output: str | None, as_json: bool) -> None:
    if output == "-":
        say(table.as_csv().rstrip("\n"))
    elif output:
        write_whole(output, table.as_csv().encode())
        complain(f"Wrote {output}.")
    if as_json:
        _say_json_rows(table)
    if not (output or as_json):
        say(str(table))
    elif table.summary:
        (complain if as_json or output == "-" else say)(table.summary)


def _say_json_rows(table: ResultTable) -> None:
    """Writes one row to a line and a few at a time, because a million rows at once would take a gigabyte."""
    lines = (f"  {json.dumps(row)}" for row in table.json_rows())
    before = '{"rows": [\n'
    while some := list(islice(lines, _JSON_ROWS_AT_ONCE)):
        click.echo(before + ",\n".join(some), nl=False)
        before = ",\n"
    click.echo("\n]}")
