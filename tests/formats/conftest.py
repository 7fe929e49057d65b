import pytest

from hp67 import read_program
from hp67.machine.instructions import INSTRUCTIONS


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
