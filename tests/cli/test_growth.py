import json

import numpy as np
import pytest

from seasonal_growth import Mixture, Somers

SIGNATURES = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


@pytest.fixture(autouse=True)
def catch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    middles = np.arange(12, 40, 2)
    counts = Mixture((100, 50), (20, 30), (2, 3)).expected(middles, 2).round()
    np.savetxt("catch.csv", np.column_stack([middles, counts]), "%d", ",", header="length,count", comments="")


@pytest.fixture
def results(hp67):
    def run(command):
        result = hp67("growth", *command.split(), "--json")
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout, parse_constant=pytest.fail)

    return run


def test_cards(results):
    found = results("cards halfbeak --linf 32.5")
    assert (found["n"], found["linf"], found["agree"]) == (17, 32.5, True)
    assert found["emulator"]["c"] == "-0.6862242758"
    assert found["reference"] == pytest.approx({name: float(text) for name, text in found["emulator"].items()}, 1e-4)
    assert results("cards shiner --linf auto")["linf"] == pytest.approx(11.134802)


def test_fit(results):
    found = results("fit shiner --curve somers --bootstrap 20")
    assert (found["curve"], found["n"], found["rss"]) == ("somers", 16, pytest.approx(0.25225144))
    assert list(found["parameters"]) == list(found["standard_errors"]) == ["linf", "k", "t0", "ts", "c"]
    assert found["bootstrap"]["refits"] == 20
    assert results("fit shiner --fix linf=12 --bound c=0:1")["parameters"].items() >= {("linf", 12), ("c", 1)}
    assert results("fit pout --linf 20")["season_test"]["f"] == pytest.approx(16.73965)


def test_all_curves_are_ranked(results):
    found = results("fit shiner --curve all")
    assert (found["best"], found["fits"][-1]["status"], len(found["fits"])) == ("pauly-1992", "no finite optimum", 6)


def test_the_other_commands(results):
    assert results("tags stamatopoulos-caddy --curve all")["best"] == "somers"
    assert results("monthly stamatopoulos-caddy --linf 90:110:1")["linf"] == 100
    assert results("linf example5")["ford_walford"]["linf"] == pytest.approx(99.98519)
    groups = results("mixture catch.csv --groups 2")["groups"]
    assert [group["mean"] for group in groups] == pytest.approx([20, 30], abs=0.2)


@pytest.mark.parametrize(
    ("command", "suffix"),
    [
        ("cards pout --linf 20", "png"),
        ("fit shiner --curve all", "svg"),
        ("fit shiner --linf auto --reset-c", "pdf"),
        *(
            pytest.param(command, "svg", marks=pytest.mark.slow)
            for command in (
                "tags stamatopoulos-caddy",
                "monthly stamatopoulos-caddy --ages",
                "linf shiner",
                "mixture catch.csv --groups 2",
            )
        ),
    ],
)
def test_plots(command, suffix, hp67, tmp_path):
    result = hp67("growth", *command.split(), "--plot", f"plot.{suffix}")
    assert result.exit_code == 0 and f"Wrote plot.{suffix}." in result.stderr
    assert (tmp_path / f"plot.{suffix}").read_bytes().startswith(SIGNATURES[suffix])


def test_a_files_name_stays_text_in_a_plot(hp67, tmp_path):
    (tmp_path / "catch.csv").rename("$x^{$.csv")
    assert hp67("growth", "mixture", "$x^{$.csv", "--groups", 2, "--plot", "plot.png").exit_code == 0


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("cards pout --linf 15", "is not below L∞ = 15"),
        ("cards example5 --linf 100", "singular"),
        ("cards pout --linf nan", "linf"),
        ("fit absent.csv", "absent.csv"),
        ("fit catch.csv", "--age"),
        ("fit pout --fix k", "linf=20"),
        ("fit pout --plot plot.bmp", "plot.bmp"),
        ("fit pout --plot absent/plot.png", "plot.png"),
        ("tags pout", "--released"),
        ("fit pout --where age==1", "one of = != < <= > >="),
        ("fit pout --curve all --predict 1", "--curve"),
        ("fit pout --linf 20 --predict 1", "--fix linf=N"),
        ("mixture catch.csv --groups 12", "--groups"),
    ],
)
def test_bad_input_is_status_2(command, message, hp67):
    result = hp67("growth", *command.split())
    assert (result.exit_code, message in result.stderr) == (2, True), result.output


@pytest.fixture
def dated(tmp_path):
    """Two sexes sampled through three years, whose growth is slowest 18 days after New Year."""
    days, ages = np.tile(np.arange(5, 365, 40), 3), np.arange(3).repeat(9)
    rows = [
        f"{np.datetime64('2021-01-01') + day},{sex},{age},{length:.2f}"
        for sex, linf in (("F", 30), ("M", 26))
        for day, age, length in zip(
            days, ages, Somers(linf, 0.6, -0.3, 0.55, 0.9).length(ages + days / 365), strict=True
        )
    ]
    (tmp_path / "dated.csv").write_text("\n".join(["caught,sex,Alter,TL", *rows]))


@pytest.mark.parametrize(
    "command",
    [
        *("fit pout", "fit pout --curve all", "fit pout --linf 20", "cards pout --linf 20", "linf pout"),
        *("tags stamatopoulos-caddy", "monthly stamatopoulos-caddy", "mixture catch.csv --groups 2"),
    ],
)
def test_every_command_says_what_it_read(command, hp67, results):
    read, line = results(command)["read"], hp67("growth", *command.split()).stdout.splitlines()[0]
    assert line.startswith(f"Read {command.split()[1]}: ")
    assert all(heading in line for heading in read["columns"].values())
    assert line.endswith(f"{read['rows']} rows used, 0 left out.")


def test_whole_ages_get_no_season_and_are_pointed_to_their_dates(dated, hp67, results):
    found = results("fit dated.csv --where sex!=M")
    assert found["read"].items() >= {"unit": "years", "unit_assumed": True, "rows": 27, "left_out": 27}.items()
    assert (found["read"]["columns"], found["curve"]) == ({"age": "Alter", "length": "TL"}, "von-bertalanffy")
    assert "--date 'caught' --birthday" in hp67("growth", "cards", "dated.csv", "--linf", 31).stderr
    asked = results("fit dated.csv --curve somers --bootstrap 3 --reset-c")
    assert [asked[key]["c"] for key in ("parameters", "standard_errors")] == [None, None]
    assert (asked["winter_point"], asked["bootstrap"]["intervals"]["c"], "reset" in asked) == (None, None, False)
    assert results("fit dated.csv --linf 31")["curve"] == "von-bertalanffy"


@pytest.mark.parametrize("command", ["fit", "fit --linf 30", "cards --linf 30"])
def test_ages_from_dates(command, dated, results):
    assert results(f"{command} dated.csv --where sex=F --date caught --birthday 01-01")["winter_day"] == 19


def test_groups_and_predictions(dated, results):
    found = results("fit dated.csv --date 1 --birthday 01-01 --by sex --predict 1.5,9 --plot groups.png")
    assert [group["parameters"]["linf"] for group in found["groups"].values()] == pytest.approx([30, 26], abs=0.02)
    assert [test["common"] for test in found["tests"] if test["p"] < 1e-6] == ["linf", "all"]
    first = found["groups"]["M"]["predictions"][0]
    assert (first["age"], first["length"]) == pytest.approx(
        (1.5, Somers(26, 0.6, -0.3, 0.55, 0.9).length(1.5)), abs=0.01
    )
    assert first["prediction"][0] < first["confidence"][0] < first["length"] < first["confidence"][1]
    assert "at 9 is an extrapolation" in found["notes"][-1]


def test_a_mixture_by_likelihood(results):
    found = results("mixture catch.csv --groups 2 --objective likelihood")
    first = found["groups"][0]
    assert sum(group["size"] for group in found["groups"]) == pytest.approx(found["n"])
    assert first["standard_errors"]["mean"] == pytest.approx(first["sd"] / np.sqrt(first["size"]), rel=0.3)


def test_standard_input(hp67):
    result = hp67("growth", "fit", "-", "--json", input="age,length\n1,18.1\n2,33.0\n3,45.1\n4,55.1\n5,63.2\n")
    assert json.loads(result.stdout)["parameters"]["k"] == pytest.approx(0.2, abs=0.005)
