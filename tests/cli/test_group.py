import os
from types import SimpleNamespace

import pytest

from hp67 import __version__
from hp67.cli import main


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [(["verfy"], "Did you mean 'verify'?"), (["help", "rnu"], "Did you mean 'run'?"), (["a.txt"], "hp67 run a.txt")],
)
def test_a_mistyped_command_gets_a_suggestion(hp67, arguments, cure):
    result = hp67(*arguments)
    assert result.exit_code == 2 and cure in result.stderr


@pytest.mark.parametrize("command", [[], ["run"], ["growth", "fit"]])
def test_help_is_a_command_too(hp67, command):
    result = hp67("help", *command)
    assert (result.exit_code, result.stdout) == (0, hp67(*command, "--help").stdout)


@pytest.mark.parametrize("group", [[], ["growth"]])
def test_no_summary_is_cut_off_on_a_narrow_terminal(hp67, monkeypatch, group):
    monkeypatch.setenv("COLUMNS", "60")
    commands = hp67(*group, "--help").stdout.partition("Commands:")[2]
    assert commands.endswith(".\n") and "..." not in commands


def test_the_version_needs_no_installed_package(hp67, monkeypatch):
    monkeypatch.delattr("importlib.metadata.version")
    assert hp67("--version").stdout == f"hp67, version {__version__}\n"


def test_on_windows_a_pattern_names_files_but_the_key_that_multiplies_does_not(tmp_path, monkeypatch, capsys):
    """Click expands only what comes from sys.argv, and only where os.name is "nt"."""
    (tmp_path / "six.txt").write_text("LBL A\n6\nRTN\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("click.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr("hp67.cli.group.SHELL_LEAVES_PATTERNS", True)
    monkeypatch.setattr("sys.argv", ["hp67", "run", "--keys", "7 A", "--time", "s*.txt", "--keys", "*"])
    assert main(standalone_mode=False) == 0
    assert capsys.readouterr().out.startswith("Display:  42.00\n")
