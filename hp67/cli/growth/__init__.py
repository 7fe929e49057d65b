"""`hp67 growth` is the command line of the `seasonal_growth` library."""

import os
import shlex
import subprocess
import warnings
from typing import Any

import click

from hp67.cli.group import LazyGroup
from hp67.cli.output import BadInput

_ARGUMENTS = "hp67.growth.arguments"


class GrowthGroup(LazyGroup):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_ARGUMENTS] = list(args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        # Imported here, as `hp67 --help` loads this module and has no use for numpy.
        from seasonal_growth.errors import GrowthError, GrowthWarning, Question, naming_flags

        warnings.simplefilter("always", GrowthWarning)
        try:
            with naming_flags():
                return super().invoke(ctx)
        except Question as question:
            raise BadInput(_with_command_line(str(question), ctx.meta[_ARGUMENTS], question.guesses)) from None
        except GrowthError as error:
            raise BadInput(str(error)) from None


def _with_command_line(questions: str, arguments: list[str], guesses: dict[str, Any]) -> str:
    """Add the user's own command to the questions, with a guess at each answer."""
    if not guesses:
        return questions
    answers = {f"--{name.replace('_', '-')}": str(value) for name, value in guesses.items()}
    kept = [
        word
        for before, word in zip(["", *arguments], arguments, strict=False)
        if before not in answers and word.partition("=")[0] not in answers
    ]
    words = ["hp67", "growth", *kept, *(word for answer in answers.items() for word in answer)]
    line = subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
    return f"{questions}\nThis command has a guess at each answer. Check the guesses, and then run it:\n  {line}"


command = GrowthGroup(
    "growth",
    modules={name: f"hp67.cli.growth.{name}" for name in ("fit", "tags", "monthly", "mixture", "linf", "cards")},
    help="Fit seasonal growth curves to fish data, in numpy or on the calculator's cards.",
)
