"""The examples in the README and the manual, each page in a temporary folder of its own.

`pycon` blocks are doctests. A `console` block holds `$ hp67 …` lines with their output, where `...` matches anything;
one that opens with `(hp67)` goes on with the debugger session before it. A block with a title is written to that file.
The page's pictures are copied to the folder.
"""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from scan_extra import need_scan_extra

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")), *sorted((ROOT / "programs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+)")?\n((?s:.*?))^```$', re.MULTILINE)
READS_A_PICTURE = re.compile(r"^\$ hp67 check \S+\.(png|jpg|pdf) .*--repair", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page):
    found = []
    for language, title, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console" and text.startswith("(hp67)"):
            found[-1][2] += text
        else:
            found.append([language, title, text])
    return found


@each_page
def test_examples(page, hp67, tmp_path, monkeypatch):
    if READS_A_PICTURE.search(page.read_text(encoding="utf-8")):
        need_scan_extra()
    monkeypatch.chdir(tmp_path)
    for picture in re.findall(r"!\[.*\]\((?!https?:)(.+?)\)", page.read_text(encoding="utf-8")):
        shutil.copy(page.parent / picture, tmp_path)
    names = {}
    for language, title, text in blocks(page):
        if title:
            Path(title).write_text(text, encoding="utf-8")
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
        elif language == "console":
            for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, expected = example.replace("\\\n", " ").partition("\n")
                program, *arguments = shlex.split(command)
                assert program == "hp67"
                typed = "".join(re.findall(r"^\(hp67\) ?(.*\n)", expected, re.MULTILINE))
                output = hp67(*arguments, input=typed).output
                assert doctest.OutputChecker().check_output(expected, output, FLAGS), f"$ {command}\n{output}"


@each_page
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_instruction_reference_is_up_to_date():
    generator = runpy.run_path(str(ROOT / "docs" / "make_instructions.py"))
    assert generator["PAGE"].read_text(encoding="utf-8") == generator["page"](), "run docs/make_instructions.py"
