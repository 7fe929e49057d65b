import pytest

from hp67.studies.replay import replay

PAUSES_ONCE = "PRGM LBL A 7 PAUSE 8 RTN RUN\n"
# Ten turns of three steps.
COUNTS_DOWN = "PRGM LBL A DSZI GTO A RTN RUN\n10 STO I\nexpect I 10\nA\nexpect I 0"


@pytest.mark.parametrize(
    ("script", "verdicts"),
    [
        ("2 SQRT\nexpect X 1.414\nexpect X 1.415", ["agrees", "differs"]),
        ("2 SQRT\nmisprint X 1.441 1.414\nmisprint X 1.441 1.415", ["misprint", "differs"]),
        ("0 1/x\nexpect DISPLAY Error", ["agrees"]),
        ("0 1/x\nexpect DISPLAY Error\nexpect X 0", ["agrees", "agrees"]),
        (PAUSES_ONCE + "on-pause expect X 7\nA\nexpect X 8", ["agrees", "agrees"]),
        (COUNTS_DOWN, ["agrees", "agrees"]),
    ],
)
def test_a_script_that_checks_all_that_it_expects(script, verdicts, saved):
    played = replay(str(saved(script, "a.keys")))
    assert ([outcome.verdict for outcome in played.outcomes], played.failure) == (verdicts, None)


@pytest.mark.filterwarnings("ignore::hp67.errors.InputWarning")
@pytest.mark.parametrize(
    ("script", "failure"),
    [
        ("2 SQRT", "the script expects nothing"),
        ("0 1/x\nexpect X 0", "the calculator ends in Error"),
        ("0\nexpect DISPLAY 0.\n1/x\nexpect X 0", "the calculator ends in Error"),
        (PAUSES_ONCE + "on-pause expect X 7\non-pause expect X 7\nA\nexpect X 8", "no PAUSE came for 1 of"),
        ("on-pause expect X 1\non-pause expect X 2", "no PAUSE came for 2 of"),
    ],
)
def test_a_script_fails_though_nothing_differs(script, failure, saved):
    path = saved(script, "a.keys")
    played = replay(str(path))
    assert all(outcome.verdict == "agrees" for outcome in played.outcomes)
    assert played.failure.startswith(f"{path}: {failure}")


def test_the_step_limit_is_a_failure_and_not_a_warning(saved, recwarn):
    played = replay(str(saved(COUNTS_DOWN, "a.keys")), max_steps=10)
    assert (len(played.outcomes), recwarn.list) == (1, [])
    assert "raise --max-steps" in played.failure


@pytest.mark.parametrize(("model", "verdict"), [(None, "agrees"), ("97", "differs")])
def test_the_model_asked_for_overrides_the_scripts(model, verdict, saved):
    """Only the HP-67 flashes what the HP-97 prints."""
    script = saved("model 67\nPRGM LBL A 2 SQRT PRTX RTN RUN\nA\nexpect SHOWN 1.41", "a.keys")
    assert [outcome.verdict for outcome in replay(str(script), model).outcomes] == [verdict]
