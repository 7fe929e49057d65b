"""This module names the two files of a two-sided card."""

from pathlib import Path

SIDE_MARKS = ("-", "_")


def side_path(path: Path, mark: str, number: int) -> Path:
    return path.with_name(f"{path.stem}{mark}{number}{path.suffix}")
