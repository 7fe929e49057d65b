"""Small files with the faults that real people's have. Each is read rightly, or else the user is told."""

import json
import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("growth_faults")


@pytest.fixture
def growth(hp67, monkeypatch):
    monkeypatch.chdir(FOLDER)
    return lambda command, *more: hp67("growth", *command.split(), *more)


@pytest.fixture
def results(growth):
    def run(command):
        result = growth(command, "--json")
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout) | {"warnings": result.stderr}

    return run


@pytest.mark.parametrize(
    ("arguments", "rows", "name", "value"),
    [
        ("where-operator.csv --where sex!=M", 12, "linf", 60.28),
        ("row-as-header.csv --age 5 --length 6", 22, "linf", 407.02),
        ("wrong-column.csv", 24, "linf", 49.78),
        ("age-unit.csv", 18, "k", 1.264),
        ("age-unit-2.csv --age 2", 24, "k", 0.3469),
        ("merged.xlsx --where sex=F", 12, "linf", 49.49),
        *((name, 24, "linf", 49.78) for name in ("ditto.csv", "plus.csv", "hidden.xlsx", "ods.ods")),
    ],
)
def test_lengths_at_age_that_need_no_warning(arguments, rows, name, value, results):
    found = results(f"fit {arguments} --curve von-bertalanffy")
    assert (found["n"], found["parameters"][name], found["warnings"]) == (rows, pytest.approx(value, rel=1e-4), "")


@pytest.mark.parametrize(
    ("command", "cure"),
    [("fit age-unit-2.csv", "--age"), ("fit formula.xlsx", "save it again"), ("tags inches.csv", "one unit")],
)
def test_refusals(command, cure, growth):
    result = growth(command)
    assert (result.exit_code, cure in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("summary.xlsx", "left out 3 summary rows"),
        ("sentinel.csv", "rows 9, 18: the length 0 may be a code"),
        ("sentinel-2.csv", "rows 6, 11: the age 99 may be a code"),
    ],
)
def test_summaries_go_and_codes_stay(name, warning, results):
    found = results(f"fit {name}")
    assert (found["n"], warning in found["warnings"]) == (24, True)


def test_whole_ages_get_no_season(results):
    found = results("fit whole-ages.csv")
    assert (found["curve"], found["parameters"]["linf"]) == ("von-bertalanffy", pytest.approx(49.78, abs=0.005))
    assert "the ages are whole years" in found["notes"][0]


@pytest.mark.parametrize(
    ("command", "truth"),
    [
        ("fit length-at-date.csv --date date --birthday 01-01", {"linf": 30, "k": 0.6, "ts": 0.55, "c": 0.9}),
        ("tags release-day.csv", {"ts": 0.55, "c": 0.75}),
    ],
)
def test_dates_give_back_the_season_that_made_the_data(command, truth, results):
    found = results(command)["parameters"]
    assert {name: found[name] for name in truth} == pytest.approx(truth, rel=0.06)


def test_times_at_liberty_alone(results):
    found = results("tags liberty.csv")
    assert (found["read"]["columns"]["liberty"], found["curve"], found["n"]) == ("deltaTime", "fabens", 24)


def test_months_that_do_not_differ(results, growth):
    found = results("monthly monthly-noise.csv")
    assert (found["months_differ"], found["population_curve_meaningful"]) == (False, False)
    assert "Population's length" not in growth("monthly monthly-noise.csv").stdout


@pytest.mark.parametrize(
    ("arguments", "fish", "means"),
    [
        ("inclusive.csv", 521, [155, 235]),
        ("class-limits.csv --upper length", 521, [15, 23]),
        ("class-limits-2.csv", 521, [15.5, 23.5]),
        ("repeat-class.csv", 1042, [15, 23]),
        ("row-names.csv --class-width 1", 45, [14, 23]),
        ("id-as-count.csv --class-width 1", 65, [12, 20]),
    ],
)
def test_classes_and_counts(arguments, fish, means, results):
    found = results(f"mixture {arguments} --groups 2")
    tolerance = 0.05 if "width" in arguments else 0.005
    assert (found["n"], [group["mean"] for group in found["groups"]]) == (fish, pytest.approx(means, rel=tolerance))


@pytest.mark.parametrize(
    ("arguments", "sizes"),
    [("inclusive.csv", [312, 210]), ("stray-fish.csv --class-width 1 --objective likelihood", [149, 102])],
)
def test_the_groups_add_up_to_the_catch(arguments, sizes, results):
    assert [round(group["size"]) for group in results(f"mixture {arguments} --groups 2")["groups"]] == sizes


def test_a_stray_fish_swells_lassens_groups(results):
    (note,) = results("mixture stray-fish.csv --groups 2 --class-width 1")["notes"]
    assert "281 fish, 11.9% more than the 251 caught" in note


@pytest.mark.parametrize(
    "command",
    [
        *("fit summary.xlsx", "linf ods.ods", "tags liberty.csv", "monthly monthly-noise.csv"),
        *("mixture inclusive.csv --groups 2", "cards length-at-date.csv --linf 31 --birthday 01-01"),
    ],
)
def test_standard_input_reads_as_the_file_does(command, growth, hp67):
    verb, name, *options = command.split()
    piped = hp67("growth", verb, "-", *options, input=(FOLDER / name).read_bytes())
    assert (piped.exit_code, piped.stdout) == (0, growth(command).stdout.replace(name, "standard input"))


def test_unused_dates_beside_whole_ages_are_pointed_to(results):
    found = results("fit length-at-date.csv")
    assert (found["curve"], "add --date 'date' --birthday MM-DD" in found["warnings"]) == ("von-bertalanffy", True)


def test_spaces_and_line_breaks_in_workbooks(growth, results):
    assert "6 rows used" in growth("fit ods-spaces.ods --where", "site=North Bay").stdout
    read = results("fit xlsx-cr-heading.xlsx")["read"]
    assert (read["rows"], read["unit_assumed"]) == (6, False)


@pytest.mark.parametrize(
    ("command", "n", "right"),
    [
        ("fit code-as-summary.csv", 40, {"linf": 46.33, "k": 0.3305}),
        ("fit counts.csv --count count", 345, {"linf": 40.90, "k": 0.3767}),
        ("fit repeated-fish.csv --fish fish_id", 14, {"linf": 276.50, "k": 0.4579}),
        ("fit growing-scatter.csv --variance cv", 72, {"linf": 78.81, "k": 0.2517}),
        ("fit month-only.csv --date year,month --birthday 01-01", 32, {"linf": 24.09, "ts": 0.585, "c": 0.781}),
        ("tags capture-history.csv --curve fabens --fish tag", 15, {"linf": 319.57, "k": 0.4373}),
    ],
)
def test_the_values_that_scipy_gives(command, n, right, results):
    found = results(command)
    assert (found["n"], {name: found["parameters"][name] for name in right}) == (n, pytest.approx(right, rel=1e-3))


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("fit species.csv", "--by 'species'"),
        ("fit species.csv --linf 100", "values of 'species'"),
        ("linf species.csv", "values of 'species'"),
        ("fit counts.csv", "--count 'count'"),
        ("fit repeated-fish.csv", "--fish 'fish_id'"),
        ("fit growing-scatter.csv", "--variance cv"),
        ("fit loose-linf.csv", "--fix linf=N"),
        ("fit small-group.csv --by sex", "--curve somers, or leave this out with --where 'sex!=U'"),
    ],
)
def test_what_was_ignored_is_said_with_its_option(command, words, results):
    assert words in results(command)["warnings"]


@pytest.mark.parametrize(
    ("command", "name", "value"),
    [
        ("fit rival-heading.csv", "linf", 555.35),
        ("fit rival-heading.csv --age nonsense", "linf", 555.35),
        ("fit age-heading.csv", "k", 0.34675),
        ("tags capture-history.csv --curve fabens", "linf", 319.57),
    ],
)
def test_a_question_ends_with_a_command_that_works(command, name, value, growth, hp67):
    _, *arguments = shlex.split(growth(command).stderr.splitlines()[-1])
    assert json.loads(hp67(*arguments, "--json").stdout)["parameters"][name] == pytest.approx(value, rel=1e-4)


def test_a_mixture_asks_for_its_groups_with_the_rest_even_from_a_pipe(hp67):
    result = hp67("growth", "mixture", "-", input=(FOLDER / "stray-fish.csv").read_bytes())
    assert result.stderr.splitlines()[-1].strip() == "hp67 growth mixture - --class-width 0.5 --groups 2"


def test_a_season_that_is_not_there(results, growth):
    assert results("fit untested-season.csv")["season_test"] == {
        "f": pytest.approx(1.509, abs=1e-3),
        "df": [2, 35],
        "p": pytest.approx(0.235, abs=1e-3),
    }
    for command in ("fit untested-season.csv", "fit untested-season.csv --linf 55"):
        text = growth(command).stdout
        assert (text.split("\n\n")[1].startswith("Note: The season is not supported"), "shrink" in text) == (
            True,
            False,
        )


@pytest.mark.parametrize("command", ["fit {} --linf 55", "cards {} --linf 55"])
def test_a_regression_says_first_that_it_has_no_season_and_draws_no_winter(command, growth, tmp_path):
    text = growth(command.format("untested-season.csv"), "--plot", str(tmp_path / "fit.svg")).stdout
    assert text.split("\n\n")[1].startswith("Note: The season is not supported")
    assert "winter" not in (tmp_path / "fit.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["linf {}", "cards {} --linf 35", "fit {} --linf 35"])
def test_a_command_that_has_no_groups_does_not_advise_them(command, growth):
    warnings = growth(command.format("small-group.csv")).stderr
    assert ("--where 'sex=F'" in warnings, "--by" in warnings) == (True, False)


def test_intervals_that_hold(results):
    assert results("fit narrow-bootstrap.csv --bootstrap 999")["bootstrap"]["intervals"]["linf"] == pytest.approx(
        [45, 55], abs=1.5
    )
    young = results("fit growing-scatter.csv --variance cv --predict 0")["predictions"][0]
    assert young["prediction"] == pytest.approx([5, 7], abs=0.1)


def test_a_column_for_each_date(results):
    samples = results("mixture monthly-table.csv --groups 2 --objective likelihood")["samples"]
    assert [each["n"] for each in samples.values()] == [240] * 6
    assert [group["mean"] for group in samples["2022-05-15"]["groups"]] == pytest.approx([16.44, 23.21], abs=0.006)
