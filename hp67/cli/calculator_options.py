"""The options that set up a calculator, for the commands that have one."""

import click

from hp67.arithmetic import MAX_DIGITS
from hp67.calculator import MAX_STEPS
from hp67.cli.reading import file_name
from hp67.machine.keyboard import MODELS
from hp67.machine.printer import PRINTER_MODES

model_option = click.option(
    "--model", type=click.Choice(MODELS), help="Which calculator (default 97, unless a file asks for the 67)."
)
printer_option = click.option(
    "--printer",
    type=click.Choice(PRINTER_MODES, case_sensitive=False),
    metavar="[MAN|NORM|TRACE]",
    help="The HP-97's printer switch (default MAN). NORM also prints your keys. TRACE also prints every step.",
)
digits_option = click.option(
    "--digits",
    type=click.IntRange(1, MAX_DIGITS),
    metavar="N",
    help="Calculate with N correctly rounded digits in place of the calculator's own ten.",
)
max_steps_option = click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=MAX_STEPS,
    metavar="N",
    help=f"Stop a program after N steps for one key press (default {MAX_STEPS:,}).",
)
script_option = click.option(
    "--script", type=file_name, metavar="FILE", help="A script (.keys), which is a file of keys to press."
)
state_option = click.option(
    "--state", metavar="FILE", help="Save the calculator in this file, and carry on from it next time."
)
