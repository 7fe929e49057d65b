"""`hp67 growth`: the commands over the `seasonal_growth` library."""

import warnings
from typing import Any

import click

from hp67.cli.group import LazyGroup
from hp67.cli.output import BadInput


class GrowthGroup(LazyGroup):
    def invoke(self, ctx: click.Context) -> Any:
        # Imported here, as `hp67 --help` loads this module and has no use for numpy.
        from seasonal_growth.errors import GrowthError, GrowthWarning, naming_flags

        warnings.simplefilter("always", GrowthWarning)
        try:
            with naming_flags():
                return super().invoke(ctx)
        except GrowthError as error:
            raise BadInput(str(error)) from None


command = GrowthGroup(
    "growth",
    modules={name: f"hp67.cli.growth.{name}" for name in ("fit", "tags", "monthly", "mixture", "linf", "cards")},
    help="Fit seasonal growth curves to fish data, in numpy or on the calculator's cards.",
)
