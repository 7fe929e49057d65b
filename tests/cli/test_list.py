import json

from hp67 import Calculator, read_program

CARD = "pauly-gaschuetz-1979/card-1"


def test_the_listing_is_what_print_prgm_prints(hp67):
    calc = Calculator()
    calc.load(read_program(CARD))
    calc.keys("PRINT PRGM")
    assert hp67("list", CARD).stdout.splitlines() == [line for line in calc.tape if line]


def test_the_67s_listing_gives_the_keys_and_reads_back(hp67, tmp_path):
    text = hp67("list", CARD, "--model", "67").stdout
    assert text.splitlines()[0].split() == ["001", "g", "LBL", "a", "32", "25", "11"]
    (tmp_path / "keys.txt").write_text(text, encoding="utf-8")
    assert read_program(tmp_path / "keys.txt").steps == read_program(CARD).steps


def test_it_ends_at_the_last_step_that_is_not_run_stop(hp67, tmp_path):
    (tmp_path / "p.txt").write_text("LBL A\nR/S\nSIN\nR/S\nR/S\n")
    steps = json.loads(hp67("list", tmp_path / "p.txt", "--json").stdout)["steps"]
    assert [step["name"] for step in steps] == ["*LBLA", "R/S", "SIN"]


def test_comments_are_shown_on_request(hp67):
    assert "#" not in hp67("list", CARD).stdout
    assert "status: RAD FIX 2" in hp67("list", CARD, "--comments").stdout


def test_a_missing_file_is_bad_input(hp67):
    result = hp67("list", "card-1")
    assert (result.exit_code, f"Did you mean {CARD}?" in result.stderr) == (2, True)


def test_the_model_line_chooses_the_notation(hp67, saved):
    assert hp67("list", saved("model: 67\nLBL A")).stdout == "001  f LBL A     31 25 11\n"
    assert hp67("list", saved("f LBL A\nh RTN")).stdout.startswith("001  *LBLA     21 11\n")


def test_a_form_replaces_no_file_unasked(hp67, saved, tmp_path):
    form, listing = tmp_path / "loan.html", saved("title: Mine\nLBL A")
    assert hp67("list", listing, "--form", form).stdout == ""
    assert hp67("list", "starter/loan", "--form", form).exit_code == 2
    assert "Mine" in form.read_text(encoding="utf-8")
    assert hp67("list", "starter/loan", "--form", form, "--force").exit_code == 0
    assert "Loan" in form.read_text(encoding="utf-8")
    assert "is the file being listed" in hp67("list", listing, "--form", listing, "--force").stderr


def test_a_data_card_has_no_form(hp67, saved, tmp_path):
    assert hp67("list", saved("data R1: 2"), "--form", tmp_path / "data.html").exit_code == 2
