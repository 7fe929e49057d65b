"""`python -m hp67` is the `hp67` command."""

from hp67.cli import main

main(prog_name="hp67")
