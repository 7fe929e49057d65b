"""The `hp67` command. Each subcommand is a module whose `command` is imported only when it is asked for."""

import click

from hp67 import __version__
from hp67.cli.group import MainGroup

main = MainGroup(
    "hp67",
    modules={
        "run": "hp67.cli.run",
        "debug": "hp67.cli.debug",
        "explain": "hp67.cli.explain",
        "table": "hp67.cli.table",
        "web": "hp67.cli.web",
        "panel": "hp67.cli.panel",
        "programs": "hp67.cli.programs",
        "list": "hp67.cli.listing",
        "check": "hp67.cli.check",
        "convert": "hp67.cli.convert",
        "verify": "hp67.cli.verify",
        "growth": "hp67.cli.growth",
    },
    help="Run and debug HP-67 and HP-97 programs, and check published numbers. To see the calculator, run hp67 web.",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
click.version_option(__version__, prog_name="hp67")(main)
