import shlex
import sys
from pathlib import Path

import pytest

import scan_extra
from hp67.scans import install_advice

ROOT = Path(__file__).parents[2]


def test_the_message_installs_the_extra_from_the_projects_folder(hp67, saved, monkeypatch):
    monkeypatch.delitem(sys.modules, "hp67.scans.images.documents", raising=False)
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    result = hp67("check", "--repair", saved(b"\x89PNG\r\n\x1a\n", "page.png"))
    assert (result.exit_code, "hp67[scan]" in result.stderr, "pip install" in result.stderr) == (2, True, True)
    assert f"{ROOT}[scan]" in result.stderr


@pytest.fixture
def advice(monkeypatch):
    def on(platform, python, folder):
        with monkeypatch.context() as patch:
            patch.setattr(install_advice, "_project_folders", lambda: iter([folder]))
            patch.setattr(install_advice, "find_spec", lambda name: True)
            patch.setattr(sys, "platform", platform)
            patch.setattr(sys, "executable", python)
            return install_advice.install_advice().removeprefix("Install it with: ")

    return on


def test_the_command_is_quoted_for_a_posix_shell(advice):
    command = advice("linux", "/my work/python", "/Ann's/hp67")
    assert shlex.split(command) == ["/my work/python", "-m", "pip", "install", "/Ann's/hp67[scan]"]


def test_windows_gets_double_quotes_and_only_where_they_are_needed(advice):
    command = advice("win32", r"C:\hp67\.venv\Scripts\python.exe", r"C:\hp67")
    assert command == r'C:\hp67\.venv\Scripts\python.exe -m pip install "C:\hp67[scan]"'


def test_powershell_is_told_how_to_run_a_quoted_program(advice):
    assert advice("win32", r"C:\Program Files\python.exe", r"C:\R&D").splitlines() == [
        r'"C:\Program Files\python.exe" -m pip install "C:\R&D[scan]"',
        "In PowerShell, put & and a space before it.",
    ]


@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip.Exception), ("true", pytest.fail.Exception)])
def test_the_picture_tests_skip_except_in_ci(ci, outcome, monkeypatch):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setattr(scan_extra, "find_spec", lambda name: name != "onnxruntime")
    with pytest.raises(BaseException, match="has no onnxruntime") as raised:
        scan_extra.need_scan_extra()
    assert raised.type is outcome
