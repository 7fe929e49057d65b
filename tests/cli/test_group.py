import pytest

from hp67 import __version__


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


def test_the_version_needs_no_installed_package(hp67, monkeypatch):
    monkeypatch.delattr("importlib.metadata.version")
    assert hp67("--version").stdout == f"hp67, version {__version__}\n"
