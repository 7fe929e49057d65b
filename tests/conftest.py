import os
from pathlib import Path
from uuid import uuid4

import pytest
from click.testing import CliRunner
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from hp67 import read_program
from hp67.cli import main
from hp67.machine.instructions import INSTRUCTIONS

# A test that asks whether onnxruntime is installed imports it before the product does.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Hypothesis also draws constants from whichever of our modules are loaded, and has no setting against that. A test's
# examples would then depend on the tests before it, and a failure could not be repeated alone.
providers.is_local_module_file = lambda path: False


@pytest.fixture(autouse=True)
def own_state_folder(tmp_path_factory, monkeypatch):
    """Keeps each test out of the user's state folder, and away from the recovery files of other tests."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.getbasetemp() / "state" / uuid4().hex))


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


@pytest.fixture
def saved(tmp_path):
    def save(content, name="listing.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def names_in(saved):
    """The printed names of the steps that a text is read as."""
    return lambda text, **choices: " ".join(
        INSTRUCTIONS[byte].mnemonic for byte in read_program(saved(text), **choices).steps
    )
