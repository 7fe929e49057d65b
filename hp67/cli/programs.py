"""`hp67 programs` lists what can be named in place of a file."""

import os

import click

from hp67.cards import bundled
from hp67.cards.catalogue import named_programs
from hp67.cli.output import json_option, say, say_json, waiting, warn
from hp67.tables import table


@click.command("programs")
@json_option
def command(as_json: bool) -> None:
    """List the programs and scripts that can be named in place of a file.

    Some come with hp67. To add your own, name their folders in the environment variable HP67_PATH. Separate the
    folders as you would in PATH.

    \b
    Example:
      HP67_PATH=~/cards hp67 programs
    """
    for folder in bundled.folders():
        if not os.path.isdir(folder):  # noqa: PTH112
            warn(f"HP67_PATH names {folder}, which is not a folder. Put '{os.pathsep}' between its folders.")
    with waiting("Reading the titles"):
        programs = named_programs()
    scripts = bundled.names(bundled.SCRIPT)
    if as_json:
        say_json(
            {
                "programs": [program._asdict() | {"path": str(program.path)} for program in programs],
                "scripts": [{"name": name, "path": str(path)} for name, path in scripts.items()],
            }
        )
        return
    say(table([(program.name, program.title) for program in programs], "<<"))
    say("\n".join(["\nScripts, for hp67 run and hp67 verify:", *scripts]))
    say("\nTo read a program and its instructions: hp67 list NAME --comments")
    if any(program.refusal for program in programs):
        say("To see why one does not load: hp67 check NAME")
