"""This module has the `--plot` option, and writes the picture that it asks for."""

import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hp67.files import write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each format has the settings that leave the date out, so that the same data always give the same file.
_UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def _plot_path(_context: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
    if path is not None and path.suffix[1:].lower() not in _UNDATED:
        raise click.BadParameter(f"{str(path)!r} must end in .png, .svg or .pdf.")
    return path


plot_option = click.option(
    "--plot", type=click.Path(path_type=Path), callback=_plot_path, metavar="FILE", help="Draw a PNG, SVG or PDF."
)


def save_picture(path: Path, draw: Callable[[], "Figure"]) -> None:
    """Write the figure that `draw` returns. Only now is matplotlib loaded."""
    from matplotlib import rc_context

    kind, picture = path.suffix[1:].lower(), io.BytesIO()
    with warnings.catch_warnings(), rc_context({"svg.hashsalt": "hp67", "text.usetex": False}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        draw().savefig(picture, format=kind, dpi=150, metadata=_UNDATED[kind])
    write_whole(path, picture.getvalue())
