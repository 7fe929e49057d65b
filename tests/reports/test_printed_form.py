"""A form that Chromium has printed to PDF must read back as the same program."""

import random
from dataclasses import replace

import pytest

from hp67 import Program, Status, parse_program, read_program
from hp67.listings.writer import step_line
from hp67.machine.instructions import INSTRUCTIONS
from hp67.reports.program_form import program_form
from scan_extra import need_scan_extra

pytestmark = pytest.mark.slow
need_scan_extra()

BUNDLED = [
    *(f"pauly-gaschuetz-1979/card-{number}" for number in (1, 2)),
    *(f"starter/{name}" for name in ("guess", "loan", "prime-factors", "solver")),
]
LOAN = read_program("starter/loan")
STATUS = Status((True, False, False, True), "GRD", "ENG", 4)
papers = pytest.mark.parametrize(("model", "paper"), [("97", "A4"), ("67", "Letter")])


@pytest.fixture
def comes_back(browser_page, hp67, tmp_path):
    def check(program, model, paper):
        browser_page.set_content(program_form(program, model))
        # The browser's own heading and page numbers are on, as they are for most users.
        browser_page.pdf(path=tmp_path / "form.pdf", format=paper, display_header_footer=True)
        result = hp67("check", "--repair", tmp_path / "form.pdf")
        assert "# Program 2" not in result.stdout
        read = parse_program(result.stdout)
        assert read.steps.rstrip(b"\0").hex(" ") == program.steps.rstrip(b"\0").hex(" ")
        assert (result.exit_code, "Warning" in result.stderr) == (0, False), result.stderr
        assert read.status == program.status

    return check


@papers
@pytest.mark.parametrize("name", BUNDLED)
def test_the_bundled_programs(name, model, paper, comes_back):
    comes_back(read_program(name), model, paper)


@papers
@pytest.mark.parametrize("first", [0, 128])
def test_every_byte(first, model, paper, comes_back):
    comes_back(Program(bytes(range(first, first + 128)), STATUS), model, paper)


@papers
@pytest.mark.parametrize("length", [1, 2, 56, 57, 113])
def test_a_program_that_just_fills_or_just_begins_a_panel(length, model, paper, comes_back):
    comes_back(Program(read_program(BUNDLED[0]).steps[:length]), model, paper)


@papers
def test_a_panel_of_digits_and_stops(model, paper, comes_back):
    comes_back(parse_program("LBL A\n" + "1\n2\nR/S\nR/S\n+\n" * 24), model, paper)


@papers
def test_long_comments(model, paper, comes_back):
    words = "keep the sum in R4 and 2 × π in R5, then RCL 4 and divide by 12 " * 6
    comments = {step: words[: 11 * step % 300] for step in range(1, 70, 3)}
    comes_back(replace(LOAN, title=words, comments=comments), model, paper)


@papers
@pytest.mark.parametrize("is_numbered", [False, True])
def test_comments_and_instructions_that_look_like_steps(is_numbered, model, paper, comes_back):
    others = random.Random(1).choices([each for each in INSTRUCTIONS if each.keyable], k=len(LOAN.steps))
    lines = [step_line(number, each, model)[0 if is_numbered else 4 :] for number, each in enumerate(others, 1)]
    quoted = "\n".join(["It was first:", *lines[:8], "status: RAD"])
    program = replace(LOAN, title="RCL1 36 01", comments=dict(enumerate(lines, 1)), headings={1: quoted, 30: quoted})
    comes_back(program, model, paper)
