"""These benchmarks print their times and never fail on them: pytest tests/web/test_speed.py -m slow -s"""

import os
import statistics
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROUNDS = 15
# Starts the endless loop, and returns the milliseconds from a key to the page showing that the loop has stopped.
TIME_A_STOP = """async () => {
    const display = document.getElementById("display");
    const until = (busy) => new Promise((resolve, reject) => {
        setTimeout(reject, 180000, new Error(`aria-busy did not become ${busy}`));
        const observer = new MutationObserver(() => {
            if (display.getAttribute("aria-busy") === busy) resolve(observer.disconnect());
        });
        observer.observe(display, {attributes: true});
    });
    const press = (key) => document.querySelector(`[data-key="${key}"]`).click();
    press(11);
    await until("true");
    await new Promise((resolve) => setTimeout(resolve, 200 + 50 * Math.random()));
    const start = performance.now();
    press(5);
    await until("false");
    return performance.now() - start;
}"""
# Returns the milliseconds from a digit key to the display changing.
TIME_A_DIGIT = """async (digit) => {
    await new Promise((resolve) => setTimeout(resolve, 200 + 50 * Math.random()));
    const start = performance.now();
    await new Promise((resolve) => {
        const changes = {childList: true, characterData: true, subtree: true};
        new MutationObserver(resolve).observe(document.getElementById("reading"), changes);
        document.querySelector(`[data-key="${digit}"]`).click();
    });
    return performance.now() - start;
}"""
# Presses the keys with no pause at all, and returns the milliseconds until the last has been answered.
TIME_A_BURST = """async (keys) => {
    const start = performance.now();
    for (const key of keys) document.querySelector(`[data-key="${key}"]`).click();
    while (document.body.dataset.state !== "ready") await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - start;
}"""


def worker_seconds(chromium):
    """Returns the processor time of the browser's worker threads, which only Linux tells."""
    processes = chromium.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    stats = [path.read_text() for each in processes for path in Path(f"/proc/{each['id']}/task").glob("*/stat")]
    ticks = [stat.rpartition(")")[2].split()[11:13] for stat in stats if "(DedicatedWorker" in stat]
    if not ticks:
        pytest.skip("needs the /proc of Linux")
    return sum(int(count) for pair in ticks for count in pair) / os.sysconf("SC_CLK_TCK")


@pytest.fixture
def command_url():
    """The server runs in a process of its own, so that it does not take turns with Playwright."""
    command = [sys.executable, "-m", "hp67", "web", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1]
        finally:
            process.terminate()


def test_the_first_key_of_the_single_file(one_file, visit, chromium):
    tab = visit(one_file.as_uri(), wait=False)
    tab.page.keyboard.type("7")
    tab.reads("7.")
    print(
        f"\nfirst key: {worker_seconds(chromium):.2f} s of the worker; the file has {one_file.stat().st_size:,} bytes"
    )


@pytest.mark.parametrize("carrier", ["server", "file"])
def test_a_burst_and_stopping_a_loop(carrier, request, visit):
    fixture = request.getfixturevalue
    tab = visit(fixture("command_url") if carrier == "server" else fixture("one_file").as_uri())
    # With the keycodes of ENTER and +, this takes a digit into 2 * X + digit, in which the order of all keys counts.
    digits = [7 * n % 10 for n in range(25)]
    keys = [0, *(key for digit in digits for key in (-21, -55, digit, -55))]
    milliseconds = tab.page.evaluate(TIME_A_BURST, keys)
    assert float(tab.display) == sum(digit << place for place, digit in enumerate(reversed(digits)))
    print(f"\n{carrier}: {len(keys)} keys at once, all in order, in {milliseconds:.0f} ms")

    tab.page.keyboard.type(":PRGM CLPRGM LBL A 1 + GTO A RUN\n")
    tab.settle()
    times = [tab.page.evaluate(TIME_A_STOP) for _ in range(ROUNDS)]
    print(f"{carrier}: a key stops a loop in {statistics.median(times):.0f} ms, and at worst {max(times):.0f} ms")

    tab.click("Table")
    tab.page.fill("#table-keys", "{n} A")
    tab.page.fill("#table-ranges", "n=1:5000:1")
    tab.click("Make the table")
    times = [tab.page.evaluate(TIME_A_DIGIT, digit % 9 + 1) for digit in range(10)]
    print(f"{carrier}: a key during a table takes {statistics.median(times):.0f} ms, and at worst {max(times):.0f} ms")
