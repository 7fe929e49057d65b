import pytest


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
