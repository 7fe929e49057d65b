from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from hp67.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def optional_folder(name):
    folder = Path(__file__).resolve().parents[2] / "shared" / name
    if not folder.is_dir():
        pytest.skip(f"needs material that the project may not ship ({name})")
    return folder


@pytest.fixture(scope="session")
def outside():
    """Other people's programs and data sets."""
    return optional_folder("outside")


@pytest.fixture(scope="session")
def papers():
    """The scanned text of the papers."""
    return optional_folder("papers")


@pytest.fixture
def hp67():
    """Runs the `hp67` command in this process. An exception that would be a traceback fails the test."""

    def run(*arguments, input=None):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], input, catch_exceptions=False)

    return run
