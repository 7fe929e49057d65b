"""The commands as a shell starts them: a listing down a pipe, and a person at a terminal."""

import os
import select
import subprocess
import sys
from pathlib import Path

import pytest

pty = pytest.importorskip("pty")

ROOT = Path(__file__).parents[2]
# The first terminal that a new session opens becomes its own.
WITH_A_TERMINAL = "import os; os.close(os.open(os.ttyname(1), os.O_RDWR)); from hp67.cli import main; main()"


def converse(arguments, listing, exchanges, tmp_path):
    """Waits for each text in turn, and then types its answer. Returns the exit status."""
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-c", WITH_A_TERMINAL, *map(str, arguments)],
        stdin=subprocess.PIPE,
        stdout=theirs,
        stderr=theirs,
        cwd=ROOT,
        env=os.environ | {"XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "COLUMNS": "100", "LINES": "30"},
        start_new_session=True,
    )
    try:
        process.stdin.write(listing.encode())
        process.stdin.close()
        for awaited, answer in exchanges:
            seen = b""
            while awaited.encode() not in seen:
                assert select.select([ours], [], [], 60)[0], seen
                seen += os.read(ours, 65536)
            os.write(ours, answer.encode())
        while process.poll() is None:
            if select.select([ours], [], [], 0.05)[0]:
                os.read(ours, 65536)
        return process.returncode
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize(
    ("command", "exchanges"),
    [("debug", [("(hp67)", "7 A\n"), ("49.00", "quit\n")]), ("panel", [("Quit", "7a"), ("49.00", "q")])],
)
def test_the_terminal_is_reopened_after_a_listing_on_standard_input(command, exchanges, tmp_path):
    state = tmp_path / "state.txt"
    assert converse([command, "-", "--state", state], "LBL A\nX^2\nRTN\n", exchanges, tmp_path) == 0
    assert "#: X = 49\n" in state.read_text(encoding="utf-8")
