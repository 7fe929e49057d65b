"""The page that `hp67 verify --report` writes."""

import base64
import json
import shlex
from html.parser import HTMLParser
from pathlib import Path

import pytest
from defusedxml import ElementTree

from hp67 import __version__
from hp67.cards.bundled import PROGRAMS

CHECKED_BY = ("keys", "printed data", "corrected data", "the paper itself")
SCRIPT = """source "<b>Smith</b> 1980, Table 1"
card square.txt
each {x} A
  x  X
  3  9
  4  61
end
misprint X 1.6 16 "<script>alert(1)</script>"
0 LN 5 W/DATA
write data.txt overwrite
"""


class ParsedReport(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.rows, self.text = [], [], ""
        self._in_cell = False
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell = self._in_cell and tag != "td"

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("square.txt").write_text("title: <i>Square</i>\nLBL A\nX^2 # the square\nRTN\n")
    Path("my paper.keys").write_text(SCRIPT)


def test_a_failed_script_s_report_has_all_that_repeats_it(hp67, folder):
    result = hp67("verify", "my paper.keys", "--model", "67", "--report", "out.html")
    page = ParsedReport("out.html")
    assert result.exit_code == 1 and "Failed. At least one number differs" in page.text
    assert "3 numbers were checked: 1 agrees, 1 is a misprint, 1 differs." in page.text
    assert ["X for x = 3", "9", "9", "agrees"] in page.rows
    complaint = "my paper.keys, line 6: X for x = 4 should be 61, and is 16."
    assert ["<b>Smith</b> 1980, Table 1: X for x = 4", "61", "16", "differs", complaint] in page.rows
    for text in (SCRIPT.strip(), "# the square", "<i>Square</i>", "HP-67", f"hp67 {__version__}", "Wrote data.txt."):
        assert text in page.text
    # These are the HP-67's keycodes of LBL A.
    assert "31 25 11" in page.text
    assert "Warning: my paper.keys, line 9: Error (LN of zero" in page.text and "Error (LN of zero" in result.stderr
    assert not {"script", "b", "i"} & {tag for tag, _ in page.tags}
    command = next(line for line in page.text.splitlines() if line.startswith("hp67 verify"))
    assert shlex.split(command) == ["hp67", "verify", "my paper.keys", "--model", "67", "--report", "out.html"]


def test_a_report_replaces_no_file_unasked_and_never_a_script(hp67, folder):
    Path("out.html").write_text("mine")
    for options in (["out.html"], ["my paper.keys", "--force"]):
        assert hp67("verify", "my paper.keys", "--report", *options).exit_code == 2
    assert (Path("out.html").read_text(), Path("my paper.keys").read_text()) == ("mine", SCRIPT)
    assert not Path("data.txt").exists()
    hp67("verify", "my paper.keys", "--report", "out.html", "--force")
    assert "Verification report" in Path("out.html").read_text(encoding="utf-8")


def test_a_script_that_checks_nothing_still_gets_a_report(hp67, folder):
    Path("idle.keys").write_text("1")
    assert hp67("verify", "idle.keys", "--report", "out.html").exit_code == 1
    assert "the script expects nothing" in ParsedReport("out.html").text


def test_the_report_of_the_papers_has_every_number_and_a_picture_for_each_paper(hp67, folder):
    rows = json.loads(hp67("verify", "--json", "--report", "out.html").stdout)["rows"]
    page = ParsedReport("out.html")
    assert [cells[:2] for cells in page.rows if cells and cells[-1] in CHECKED_BY] == [
        [row["quantity"], row["printed"]] for row in rows
    ]
    assert ["K", "1.117", "1.176776795", "1.1767822", "misprint", "keys"] in page.rows
    assert all(row["explanation"] in page.text for row in rows if row["explanation"])
    assert "language model" in page.text and "each {age} C" in page.text and "0.250,7.3" in page.text
    assert page.text.count("*LBLA") == 2 and str(PROGRAMS) not in page.text
    addresses = [each[name] for _, each in page.tags for name in ("src", "href") if name in each]
    pictures = [address.removeprefix("data:image/svg+xml;base64,") for address in addresses if address[0] != "#"]
    assert [ElementTree.fromstring(base64.b64decode(each)).tag[-3:] for each in pictures] == ["svg"] * 5
