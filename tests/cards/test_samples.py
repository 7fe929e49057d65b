"""Other people's programs, read in place where they are at hand, against the results that their sources give."""

import warnings

import pytest

from hp67 import Calculator, InputWarning, StepLimitWarning, read_card, read_program

pytestmark = pytest.mark.filterwarnings("error")

DIAGNOSTIC = "x11-calc-67-diagnostic-program.C-{}.crd"
QUADRATIC = {"1 A 1 B 6 CHS C D": "2.00", "E": "-3.00"}
RESULTS = {
    "teenix-SD1-01A.txt": {
        "6 f A": "6.00",
        "125 A 183 A 207 A": "3.00",
        "D": "171.67",
        "222 A 198 A 240 A": "195.83",
        "225 A": "212.50",
    },
    "teenix-01_AreaOfCircle.hpp": {"3 A": "28.27"},
    "teenix-12_QuadraticRoots.hpp": QUADRATIC,
    "teenio-Lucas-Lehmer-HP97.txt": {"13 A": "0.", "11 A": "1736.", "4 A": "-1."},
    "teenio-Lucas-Lehmer-Extended-HP97.txt": {"11 A": "1736.", "23 A": "6107895.", "29 A": "458738443.0", "31 A": "0."},
    "rpn97-breakpoint-demo-listing.txt": {"DSP 3 A": "100.000"},
    "rpn97-breakpoint-demo-paste.txt": {"DSP 3 A": "100.000"},
    "gtello-hebdogiciel.txt": {"DSP 9 A": "1.999897829"},
    "hpmuseum-circle-area.txt": {"3 A": "28.27"},
    "forum6350-timing-ypowx.txt": {"A": "9488.53"},
    "forum6350-timing-squares.txt": {"A": "9488.53"},
    "crozone-prime-finder.hp": {"8 A": "8.", "R/S": "9.", "R/S R/S": "11."},
    "x11-calc-67-quadratic.crd": QUADRATIC,
    "x11-calc-67-quadratic.dat": QUADRATIC,
    "x11-calc-67-factors.crd": {"1001 A": "7.00", "R/S": "11.00", "R/S ": "13.00"},
    "x11-calc-67-random-number-generator.crd": {"A": "0.5284", "B": "0.8311", "B ": "0.5579"},
    "x11-calc-67-taylor-series-for-e.dat": {"A": "2.72"},
}


@pytest.fixture
def loaded(outside):
    def load(*names, **settings):
        calc = Calculator("67", **settings)
        calc.load(read_card(*(outside / "programs" / name for name in names)))
        return calc

    return load


def displays(calc):
    return [" ".join(text.split()) for text in (*calc.shown, calc.display)]


@pytest.mark.parametrize("name", RESULTS)
def test_samples_give_their_listed_results(name, loaded):
    calc = loaded(name)
    for keys, display in RESULTS[name].items():
        calc.keys(keys)
        assert displays(calc)[-1].removesuffix("00" * display.endswith(".")) == display


def test_a_wrong_keycode_in_the_blog_sample_is_a_warning(loaded):
    with pytest.warns(InputWarning, match="'RTN' disagrees"):
        calc = loaded("edspi-linear-equation.txt")
    calc.keys("3 ENTER 18 CHS ENTER 2 CHS ENTER 16 A")
    assert displays(calc) == ["6.80"]


def test_the_first_diagnostic_card(loaded):
    calc = loaded("teenix-SD1-15A.txt")
    calc.keys("A")
    assert displays(calc)[:5] == ["-7.777777770-77", "1. 07", "10.000 06", "1.0000 07", "10000000.00"]


@pytest.mark.parametrize(("sides", "count"), [("12", "57.0"), ("21", "57.00")])
def test_the_second_diagnostic_card(sides, count, loaded):
    """Its sides differ in their display format, and the one read last wins, as on the real machine."""
    calc = loaded(*map(DIAGNOSTIC.format, sides))
    calc.keys("A")
    assert (displays(calc)[:2], displays(calc)[-1]) == ([count, "-888.9 -90"], "-8.888888888-88")


def test_the_moon_lander_is_the_same_as_a_listing_and_as_a_card(outside, loaded):
    listing, card = (
        read_program(outside / "programs" / name) for name in ("teenix-SD1-14A.txt", "x11-calc-67-lunar-lander.crd")
    )
    assert listing.steps[:94] == card.steps[:94]
    calc = loaded("teenix-SD1-14A.txt", max_steps=200)
    with warnings.catch_warnings(action="ignore", category=StepLimitWarning):
        calc.keys("A")
    assert displays(calc)[:8] == ["-50.0500", "-50.0500", "60.", "3.", "2.", "1.", "0.", "-55.0448"]


def test_the_partial_panamatik_file_is_the_start_of_the_diagnostic_card(outside):
    with pytest.warns(InputWarning, match="no END"):
        partial = read_program(outside / "programs" / "forum6398-panamatik-diagnostic-PARTIAL.hp67")
    assert partial.steps == read_program(*(outside / "programs" / DIAGNOSTIC.format(side) for side in "12")).steps[:40]
