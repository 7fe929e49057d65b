"""The commands as a shell starts them, on a real pseudo-terminal and with real signals."""

import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from hp67 import read_program
from hp67.workspace.recovery import state_folder

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")

ROOT = Path(__file__).parents[2]
# The first terminal that a new session opens becomes its own.
WITH_A_TERMINAL = "import os; os.close(os.open(os.ttyname(1), os.O_RDWR)); from hp67.cli import main; main()"
# No test waits this long unless it fails.
PATIENCE = 60
SQUARE = bytes.fromhex("FA020E")
# For each command: what it shows once it is ready, and the keys that enter LBL A, x² and RTN and then square 7.
READY = {"debug": "(hp67)", "panel": "Quit"}
KEYING = {"debug": "PRGM LBL A x^2 RTN RUN 7 A\r", "panel": ":PRGM LBL A x^2 RTN RUN 7 A\r"}
BOTH = pytest.mark.parametrize("command", ["debug", "panel"])
slow = pytest.mark.slow


class Window:
    def __init__(self, arguments, piped=None, before="", **environment):
        self.ours, self.theirs = pty.openpty()
        self.modes = termios.tcgetattr(self.theirs)
        self.unread = b""
        self.process = subprocess.Popen(
            [sys.executable, "-c", before + WITH_A_TERMINAL, *map(str, arguments)],
            stdin=self.theirs if piped is None else subprocess.PIPE,
            stdout=self.theirs,
            stderr=self.theirs,
            cwd=ROOT,
            env=os.environ | {"TERM": "xterm", "COLUMNS": "100", "LINES": "30"} | environment,
            start_new_session=True,
        )
        if piped is not None:
            self.process.stdin.write(piped.encode())
            self.process.stdin.close()

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, self.unread[-3000:]
            if select.select([self.ours] if self.ours else [], [], [], 0.02)[0]:
                self.unread += os.read(self.ours, 65536)

    def expect(self, text):
        self.until(lambda: text.encode() in self.unread)
        self.unread = self.unread.partition(text.encode())[2]

    def type(self, text):
        os.write(self.ours, text.encode())

    def status(self):
        self.until(lambda: self.process.poll() is not None)
        self.until(lambda: not (self.ours and select.select([self.ours], [], [], 0)[0]))
        return self.process.returncode

    def close(self):
        if self.ours:
            os.close(self.ours)
            os.close(self.theirs)
        self.ours = None


@pytest.fixture
def window():
    opened = []

    def open_window(command, *arguments, **settings):
        opened.append(Window([command, *arguments], **settings))
        if command in READY:
            opened[-1].expect(READY[command])
        return opened[-1]

    yield open_window
    for each in opened:
        each.process.kill()
        each.process.wait()
        each.close()


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state.txt"


def holds(path, text):
    with suppress(FileNotFoundError):
        return text in path.read_text(encoding="utf-8")


def keyed(window, command, *arguments, **settings):
    opened = window(command, *arguments, **settings)
    opened.type(KEYING[command])
    opened.expect("49.00")
    return opened


def recovery_files():
    return sorted((state_folder() / "recovery").glob("*.txt"))


@pytest.mark.parametrize(
    ("command", "keys", "leaving"), [("debug", "7 A\r", "quit\r"), pytest.param("panel", "7a", "q", marks=slow)]
)
def test_the_terminal_is_reopened_after_a_listing_on_standard_input(window, state, command, keys, leaving):
    opened = window(command, "-", "--state", state, piped="LBL A\nX^2\nRTN\n")
    opened.type(keys)
    opened.expect("49.00")
    opened.type(leaving)
    assert opened.status() == 0 and holds(state, "#: X = 49\n")


@pytest.mark.parametrize("command", ["debug", pytest.param("panel", marks=slow)])
def test_a_kill_loses_nothing(window, state, command):
    opened = keyed(window, command, "--state", state)
    opened.until(lambda: holds(state, "#: X = 49\n"))
    opened.process.kill()
    assert read_program(state).steps == SQUARE and list(state.parent.iterdir()) == [state]


def test_the_panel_takes_keys_that_come_all_at_once_in_their_order(window, state):
    opened = window("panel", "--state", state)
    opened.type("p12p3\r\x1b[200~4\x1b[201~*q")
    assert opened.status() == 0
    assert read_program(state).steps == b"\x11\x12" and holds(state, "#: X = 12\n")


@BOTH
@pytest.mark.parametrize("number", [signal.SIGTERM, pytest.param(signal.SIGHUP, marks=slow)])
def test_a_signal_saves_and_gives_the_terminal_back(window, state, command, number):
    opened = keyed(window, command, "--state", state)
    opened.process.send_signal(number)
    assert opened.status() == 128 + number and holds(state, "#: X = 49\n")
    assert termios.tcgetattr(opened.theirs) == opened.modes and b"Traceback" not in opened.unread
    if command == "panel":
        # These leave the second screen, show the cursor, and stop reporting the mouse.
        assert all(code in opened.unread for code in (b"\x1b[?1049l", b"\x1b[?25h", b"\x1b[?1000l"))


@BOTH
@pytest.mark.parametrize(
    "before", ["", pytest.param("import signal; signal.signal(signal.SIGHUP, signal.SIG_IGN); ", marks=slow)]
)
def test_without_a_state_a_program_outlives_its_window_and_the_next_start_says_where(window, hp67, command, before):
    opened = keyed(window, command, before=before)
    opened.until(recovery_files)
    assert "not saved" not in hp67("debug").stderr, "its command is still running"
    opened.close()
    opened.status()
    [file] = recovery_files()
    assert read_program(file).steps == SQUARE and str(file) in hp67("debug").stderr
    resumed = hp67("debug", "--state", file, input="3 A")
    assert "9.00" in resumed.stdout and resumed.stderr == ""


@pytest.mark.parametrize(
    ("command", "leaving", "yes"), [("debug", "quit\r", "y\r"), pytest.param("panel", "q", "y", marks=slow)]
)
def test_a_program_that_is_given_up_leaves_no_recovery_file(window, command, leaving, yes):
    """The readline module is like Windows' pyreadline3, which lacks much of the real one."""
    opened = keyed(
        window, command, before="import sys, types; sys.modules['readline'] = types.ModuleType('readline'); "
    )
    opened.until(recovery_files)
    opened.type(leaving)
    opened.expect("anyway?")
    opened.type(yes)
    assert opened.status() == 0 and not list((state_folder() / "recovery").iterdir())


@pytest.mark.parametrize("command", ["debug", pytest.param("panel", marks=slow)])
def test_a_second_command_on_the_same_state_undoes_nothing(window, hp67, state, command):
    opened = keyed(window, command, "--state", state)
    opened.until(lambda: holds(state, "#: X = 49\n"))
    hp67("run", "--state", state, "--keys", "11 STO 1")
    opened.type("5\r")
    opened.expect("Both")
    opened.process.terminate()
    opened.status()
    assert holds(state, "data R1: 11\n") and holds(state.with_name("state-copy1.txt"), "#: X = 5\n")


@pytest.mark.parametrize("command", ["debug", pytest.param("panel", marks=slow)])
def test_a_state_that_cannot_be_written_is_said_at_once_and_tried_again(window, tmp_path, command):
    folder = tmp_path / "stick"
    folder.mkdir()
    opened = keyed(window, command, "--state", folder / "state.txt")
    opened.until(lambda: holds(folder / "state.txt", "#: X = 49\n"))
    folder.rename(tmp_path / "elsewhere")
    opened.type("5\r")
    opened.expect("NOT")
    opened.until(lambda: any(holds(file, "#: X = 5\n") for file in recovery_files()))
    (tmp_path / "elsewhere").rename(folder)
    opened.type("\r")
    opened.until(lambda: holds(folder / "state.txt", "#: X = 5\n") and not recovery_files())


@pytest.mark.parametrize("command", ["run", "debug"])
def test_a_program_that_is_still_running_is_saved_as_it_goes(window, state, command):
    keys = "PRGM LBL A ISZ GTO A RUN A"
    opened = window(command, "--state", state, "--max-steps", 10**12, *(["--keys", keys] if command == "run" else []))
    opened.type(f"{keys}\r")
    opened.until(lambda: holds(state, "GTOA") and not holds(state, "data I: 0\n"))
    opened.process.terminate()
    assert opened.status() == 143 and holds(state, "GTOA")


def test_run_saves_all_its_keys_though_nobody_reads_its_output(state):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "hp67", "run", "--state", state, "--keys", "1 PRTX 2 PRTX 3 STO 4"]
    result = subprocess.run(command, cwd=ROOT, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert holds(state, "data R4: 3\n") and result.stderr == b""


def test_run_saves_all_its_keys_though_nobody_reads_its_warnings(state):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "hp67", "run", "--state", state, "--keys", "0 1/x 146 STO 4"]
    subprocess.run(command, cwd=ROOT, stdout=writer, stderr=writer, check=False)
    os.close(writer)
    assert holds(state, "data R4: 46\n"), "the 1 only clears the Error, with a warning"


def test_tab_completes_and_typed_lines_are_there_the_next_time(window):
    first = window("debug")
    first.type("load tutorial/her\t")
    first.expect("on")
    first.type("\r")
    first.expect("LBLA")
    first.process.kill()
    assert (state_folder() / "history").read_text() == "load tutorial/heron\n"
    second = window("debug")
    second.type("\x1b[A")
    second.expect("tutorial/heron")
    second.type("\x03")
    # The abandoned line is drawn again with its prompt. Only a new line turns bracketed paste on, and takes Ctrl-D.
    second.expect("\x1b[?2004h")
    second.type("\x04")
    assert second.status() == 0
