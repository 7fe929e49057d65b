"""This script takes the picture of the page for the README. It needs Chromium on PATH."""

import os
import shutil
import tempfile
import threading
from pathlib import Path

from playwright.sync_api import sync_playwright

from hp67.web.server import PageServer
from hp67.web.starting import StartOptions, start_host

# These keys start card I, enter one fish, and stop at a breakpoint on the way through the second.
FIRST_KEYS, BREAKPOINT, LAST_KEYS = "100000fa.25\n7.3\n20a", 17, ".333\n8.8\n20a]"


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        os.environ["XDG_STATE_HOME"] = scratch
        server = PageServer(start_host(StartOptions(["pauly-gaschuetz-1979/card-1"], model="67")))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        flags = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        page = browser.new_page(
            viewport={"width": 1240, "height": 800}, device_scale_factor=1.5, reduced_motion="reduce"
        )
        page.goto(server.url)
        page.keyboard.type(FIRST_KEYS)
        page.click("#debugger-tab")
        page.click(f"[data-step='{BREAKPOINT}']")
        page.keyboard.type(LAST_KEYS)
        page.mouse.move(0, 0)
        page.wait_for_selector("body[data-state=ready]:not(:has(.cap.down))")
        page.screenshot(path=Path(__file__).with_name("page.png"))
        server.shutdown()


if __name__ == "__main__":
    main()
