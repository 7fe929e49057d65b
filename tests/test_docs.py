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


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """Returns the anchor that GitHub gives each heading. It keeps only letters, plain digits, hyphens and spaces."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    kept = ("".join(c for c in heading if c.isalpha() or c.isdecimal() or c in " -_") for heading in headings)
    return {heading.lower().replace(" ", "-") for heading in kept}


def broken_links(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)", prose(page)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


@each_page
def test_links_lead_to_files_and_headings(page):
    assert broken_links(page) == []


def test_a_link_to_a_missing_heading_is_found(tmp_path):
    (tmp_path / "b.md").write_text("## Card II: R²\n```text\n# A comment\n```\n", encoding="utf-8")
    links = ["#with---state", "#state", "b.md#card-ii-r", "b.md#a-comment", "b.md", "c.md"]
    (tmp_path / "a.md").write_text("# With `--state`\n" + " ".join(f"[it]({link})" for link in links))
    assert broken_links(tmp_path / "a.md") == ["#state", "b.md#a-comment", "c.md"]


def test_the_instruction_reference_is_up_to_date():
    generator = runpy.run_path(str(ROOT / "docs" / "make_instructions.py"))
    assert generator["PAGE"].read_text(encoding="utf-8") == generator["page"](), "run docs/make_instructions.py"
