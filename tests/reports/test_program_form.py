import re
import subprocess
import sys
from dataclasses import replace
from html import unescape

import pytest

from hp67 import Card, InputError, Program, parse_program, read_program
from hp67.cards.loading import parse_card
from hp67.reports.program_form import program_form

LISTING = """title: Circle
status: RAD SCI 4 F2
key A: radius
key b: clear
name R2: last radius
data R5: 2.5

# Key the radius, and press A.
LBL A
STO 2  # keep it
F? 2
X²
Pi
×
R/S
"""


def text_of(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html.partition("<body>")[2])).split())


def test_it_holds_all_that_the_card_does():
    text = text_of(program_form(parse_card(LISTING)))
    for part in (
        "Program form Circle For the HP-97. 7 steps, on one side",
        "a b clear c d e A radius B C",
        "Instructions Key the radius, and press A. Registers",
        "R2 last radius R3 R4 R5 = 2.5",
        "Label A step 1",
        "Flag 1 starts clear Flag 2 starts set",
        "status: RAD SCI 4 F2",
        "001 *LBLA 21 11 002 STO2 35 02 keep it 003 F2? 16 23 02",
        "007 R/S 51",
    ):
        assert part in text


def test_the_model_is_the_listings_own_unless_another_is_asked_for():
    program = parse_program(f"model: 67\n{LISTING}")
    assert "001 f LBL A 31 25 11" in text_of(program_form(program))
    assert "001 *LBLA 21 11" in text_of(program_form(program, "97"))


def test_a_full_card_has_four_panels_of_56_on_two_pages():
    html = program_form(read_program("pauly-gaschuetz-1979/card-1"))
    panels = [re.findall(r'scope="row">(\d+)', panel) for panel in html.split('<table class="panel">')[1:]]
    assert [(rows[0], len(rows)) for rows in panels] == [("001", 56), ("057", 56), ("113", 56), ("169", 56)]
    assert html.count('<section class="side">') == 2


def test_a_long_comment_runs_on_where_there_is_room_and_is_a_note_where_there_is_none():
    long = "first of all we keep the radius, because the second key needs it"
    program = replace(parse_program(LISTING), comments={1: long, 3: long, 4: "x", 7: long}, headings={8: "The end."})
    steps, notes = text_of(program_form(program)).split(" Notes ")
    assert "21 11 first of all we keep the radius, 002 STO2 35 02 because the second key needs it 003" in steps
    assert "16 23 02 first of all we keep… (see notes) 004" in steps
    assert notes.startswith(f"At step 3. {long} At step 7. {long} At the end. The end.")


def test_a_users_text_stays_text():
    text = "</style><script>{{ 1 }}\u202e\ud800"
    html = program_form(Program(b"\1", None, text, {"A": text}, {1: text}, {1: text}, register_names={"R0": text}))
    assert ("<script" in html, "\u202e" in html, html.encode().count(b"&lt;script&gt;{{ 1 }}")) == (False, False, 7)


def test_a_data_card_has_no_form():
    with pytest.raises(InputError, match="data card"):
        program_form(Card(registers=parse_card(LISTING).registers))


def test_it_needs_nothing_that_the_web_page_lacks():
    code = (
        "import sys, hp67; from hp67.reports.program_form import program_form; program_form(hp67.Program());"
        "print(sorted({'numpy', 'click', 'hp67.scans', 'hp67.mending'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, text=True).stdout == "[]\n"
