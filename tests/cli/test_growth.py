import json

import numpy as np
import pytest

from seasonal_growth import Mixture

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
        ("tags stamatopoulos-caddy", "svg"),
        ("monthly stamatopoulos-caddy --ages", "svg"),
        ("linf shiner", "svg"),
        ("mixture catch.csv --groups 2", "svg"),
    ],
)
def test_plots(command, suffix, hp67, tmp_path):
    assert hp67("growth", *command.split(), "--plot", f"plot.{suffix}").exit_code == 0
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
        ("mixture catch.csv --groups 12", "--groups"),
    ],
)
def test_bad_input_is_status_2(command, message, hp67):
    result = hp67("growth", *command.split())
    assert (result.exit_code, message in result.stderr) == (2, True), result.output
