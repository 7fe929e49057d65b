"""These tests drive the single file in Chromium, from file:// with no network."""

import json
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
# Inside Pyodide there is no pytest, and test_vectors.py needs only these two things of it.
RUN_VECTORS = """
import runpy, sys, types

def parametrize(name, values):
    def mark(test):
        test.cases = [{name: value} for value in values]
        return test
    return mark

mark = types.SimpleNamespace(parametrize=parametrize)
sys.modules["pytest"] = types.SimpleNamespace(param=lambda value, id: value, mark=mark)
tests = runpy.run_path("/tests/machine/test_vectors.py")
counts = {}
for name, test in tests.items():
    if name.startswith("test_"):
        counts[name] = len([test(**case) for case in getattr(test, "cases", [{}])])
__import__("json").dumps(counts | {"functions": len(tests["FUNCTIONS"]), "platform": sys.platform})
"""


def test_it_is_small_and_has_its_notices(one_file):
    page = one_file.read_text(encoding="utf-8")
    assert one_file.stat().st_size <= 14_000_000
    for notice in (
        "Mozilla Public License",
        "Python Software Foundation",
        "Erez Shinan",
        "Pallets",
        "Fredrik Johansson",
    ):
        assert notice in page
    assert str(ROOT) not in page


def test_the_vectors_hold_inside_it(one_file, visit):
    (worker,) = visit(one_file.as_uri(), offline=True).page.workers
    paths = [ROOT / "tests/machine/test_vectors.py", *(ROOT / "tests/vectors").iterdir()]
    files = {f"/{path.relative_to(ROOT).as_posix()}": path.read_text(encoding="utf-8") for path in paths}
    run = """([files, code]) => {
        for (const [path, text] of Object.entries(files)) {
            pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
            pyodide.FS.writeFile(path, text);
        }
        return pyodide.runPython(code);
    }"""
    counts = json.loads(worker.evaluate(run, [files, RUN_VECTORS]))
    lines = {name.rpartition("/")[2]: len(text.splitlines()) for name, text in files.items()}
    assert (counts["platform"], counts["functions"]) == ("emscripten", lines["functions.tsv"] - 1)
    assert (counts["test_hp67_keys"], counts["test_hp97_tape"]) == (lines["keys67.jsonl"], lines["tape97.jsonl"])
    assert counts["test_keys_and_cards_during_a_run"] == lines["events.jsonl"]


def test_early_keys_are_kept_and_every_tool_works(one_file, visit):
    tab = visit(one_file.as_uri(), wait=False, offline=True)
    page = tab.page
    assert (page.locator("[data-key]").count(), page.get_attribute("body", "data-state")) == (56, "starting")
    page.keyboard.type("100000fa.25\n7.3\n20a.5\n9\n20a")
    assert tab.display == "2.00"
    tab.click("Debugger")
    page.click("[data-value=R8]")
    tab.click("Why this number?")
    page.wait_for_selector("#why:has-text('ln')")
    tab.click("Close")
    tab.click("Table")
    page.fill("#table-keys", "{x} LN")
    page.fill("#table-ranges", "x=2:3:1")
    page.fill("#table-against", "ln(x)")
    tab.click("Make the table")
    assert tab.settle().page.locator("#table-rows td:nth-child(2)").all_text_contents() == [
        "0.6931471806",
        "1.098612289",
    ]
    tab.click("Cards")
    form = tab.download(lambda: tab.click("Program form"))
    assert "Fitting seasonally oscillating" in Path(form.path()).read_text(encoding="utf-8")
    tab.click("Editor")
    page.fill("#editor", "Area of a circle\n\nSTEP KEY\n001 f LBL A 31 25 11\n002 g x^2 32 54\n003 h RTN 35 22\n")
    page.wait_for_selector("#editor-summary:has-text('3 steps')")
    tab.click("Script")
    page.select_option("#script-chooser", "starter/loan.keys")
    tab.settle().click("Run the script")
    page.wait_for_selector("#script-summary:has-text('Finished')")
    assert page.text_content("#script-summary").endswith("0 differed.")
    assert page.locator(".notice.error").count() == 0


def test_it_remembers_and_two_tabs_keep_in_step(one_file, visit):
    one = visit(one_file.as_uri())
    one.click("HP-67")
    one.settle().page.keyboard.type("42s1p5p1.5")
    listing = one.listing
    two = visit(one_file.as_uri(), beside=one, wait=False)
    assert two.page.locator("[data-key]").count() == 35
    assert (two.display, two.listing) == ("1.5", listing)
    two.page.keyboard.type("r1*")
    one.reads("63.00")
    assert "another tab" in one.page.text_content("#notices")
    two.page.close()

    # A tab hears nothing of what it stores itself, so this stands for another tab's work at the very same moment.
    one.page.evaluate("""() => {
        const key = Object.keys(localStorage).find((each) => each.endsWith(" calculator"));
        localStorage.setItem(key, localStorage.getItem(key).replace("X = 63", "X = 99"));
        document.querySelector("[data-key='7']").click();
    }""")
    one.page.wait_for_selector("#notices:has-text('It is kept as')")
    one.click("Cards")
    one.page.click("[data-card='calculator from another tab.txt'] .primary")
    one.reads("99.00")

    one.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    one.page.keyboard.type("1")
    one.page.wait_for_selector("#notices:has-text('will not keep your work')")


def test_a_link_and_a_copy(one_file, visit, tmp_path):
    tab = visit(one_file.as_uri())
    tab.click("Editor")
    tab.page.fill("#editor", "title: </script><!--<script>\nLBL A\n2\n*\nRTN\n")
    tab.click("Load into the calculator")
    tab.click_keys("21 A")
    tab.from_menu("Share as a link…")
    link = tab.page.wait_for_selector("#link-dialog[open] #link").input_value()
    tab.click("Close")
    tab.download(lambda: tab.from_menu("Save a copy of this page")).save_as(tmp_path / "copy.html")

    copy = visit((tmp_path / "copy.html").as_uri(), offline=True)
    assert (copy.display, copy.listing) == ("42.00", tab.listing)
    assert abs((tmp_path / "copy.html").stat().st_size - one_file.stat().st_size) < 50_000
    copy.page.keyboard.type("p9p5")
    copy.settle().page.evaluate("hash => location.hash = hash", link.partition("#")[2])
    copy.click("No")
    assert copy.display == "5."
    copy.page.evaluate("hash => location.hash = hash", link.partition("#")[2])
    copy.click("Yes")
    copy.reads("42.00")
    assert (copy.listing, "#" in copy.page.url) == (tab.listing, False)


def test_it_works_on_a_static_host(one_file, visit):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=one_file.parent)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        tab = visit(f"http://127.0.0.1:{host.server_port}/{one_file.name}")
        host.shutdown()
    tab.click_keys("6 ENTER↑ 7 ×")
    assert tab.display == "42.00"


def test_a_file_that_is_cut_short_says_so(one_file, visit, tmp_path):
    (tmp_path / "cut.html").write_bytes(one_file.read_bytes()[:3_000_000])
    page = visit((tmp_path / "cut.html").as_uri(), wait=False).page
    assert "the whole file" in page.wait_for_selector("#failure").text_content()


def test_it_is_made_from_a_wheel_outside_the_checkout(one_file, npm_environment, visit, tmp_path):
    source = tmp_path / "source"
    for name in ("hp67", "reference", "programs"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=source, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    shutil.rmtree(source)
    (tmp_path / "twice.txt").write_text("title: Twice\nLBL A\n2\n*\nRTN\n")
    code = "import sys, hp67.cli; assert 'installed' in hp67.__file__; hp67.cli.main(sys.argv[1:])"
    command = [sys.executable, "-c", code, "web", "twice.txt", "starter/loan", "--model", "67", "--output", "page.html"]
    environment = os.environ | npm_environment | {"PYTHONPATH": str(tmp_path / "installed")}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    tab = visit((tmp_path / "page.html").as_uri(), offline=True)
    tab.click_keys("21 A")
    assert (tab.display, tab.page.locator("[data-key]").count()) == ("42.00", 35)
    tab.click("Cards")
    assert tab.settle().page.locator("[data-card='twice.txt'], [data-card='starter/loan']").count() == 2
