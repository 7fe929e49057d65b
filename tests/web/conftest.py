"""These fixtures call a session as the page does, and open the real page in Debian's Chromium."""

import base64
import os
import shutil
import threading

import pytest

from hp67 import Calculator, InputError
from hp67.web.protocol import PageProtocol
from hp67.web.server import PageServer
from hp67.web.session import HOW_TO_SAVE, PageSession
from hp67.web.single_file import single_file
from hp67.web.starting import StartOptions, opening_session, start_host
from hp67.workspace.legends import key_labels
from hp67.workspace.workspace import Workspace

# Tests wait on state and never on time, so this only bounds a test that has failed on a very busy machine.
PATIENCE_MILLISECONDS = 180_000


def missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"CI must have {what}")
    pytest.skip(f"needs {what}")


class Client:
    """A client stands in for one tab. It keeps the sections that it has been sent, as the page does."""

    def __init__(self, answer):
        self.answer, self.seen, self.sections, self.reply = answer, {}, {}, {}
        self.send()

    def send(self, *calls, still=False):
        self.reply = self.answer({"calls": list(calls), "seen": dict(self.seen), "still": still})
        for name, section in self.reply["sections"].items():
            self.seen[name], self.sections[name] = section["version"], section["content"]
        return self.reply["results"]

    def call(self, op, **arguments):
        return self.send({"op": op, **arguments})[0]

    def do(self, op, **arguments):
        result = self.call(op, **arguments)
        assert list(result) == ["value"], result
        return result["value"]

    def press(self, labels):
        keys = {label: key for key, label in key_labels(self.face["model"]).items()}
        self.send(*({"op": "press", "key": keys[label]} for label in labels.split()))

    def open(self, files, **more):
        packed = [
            {"name": name, "content": base64.b64encode(data if isinstance(data, bytes) else data.encode()).decode()}
            for name, data in files.items()
        ]
        return self.call("open_files", files=packed, **more)

    def own_cards(self):
        self.do("choose_pane", pane="cards")
        return [card["name"] for card in self.sections["library"]["cards"] if card["own"]]

    def value(self, name):
        return next(each for each in self.sections["debugger"]["values"] if each["name"] == name)

    @property
    def face(self):
        return self.sections["face"]

    @property
    def display(self):
        return self.face["display"].strip()

    @property
    def listing(self):
        return self.sections["program"]["listing"]

    @property
    def notices(self):
        return "\n".join(notice["text"] for notice in self.reply["notices"])

    @property
    def downloads(self):
        return {each["name"]: base64.b64decode(each["content"]) for each in self.reply["downloads"]}


@pytest.fixture
def client_of():
    return Client


@pytest.fixture
def tab():
    """Returns a client of an HP-97 whose clock stands still until `tab.wait` moves it."""
    now = [0.0]
    session = PageSession(Workspace(Calculator(), how_to_save=HOW_TO_SAVE, clock=lambda: now[0]), lambda: now[0])
    client = Client(PageProtocol(session).answer)

    def wait(seconds, still=False):
        now[0] += seconds
        client.send(still=still)

    def finish():
        while client.reply["due"] is not None:
            wait(client.reply["due"] + 1e-6)

    client.wait, client.finish = wait, finish
    return client


@pytest.fixture
def serve():
    servers = []

    def start(*cards, **options):
        server = PageServer(start_host(StartOptions(cards, **options)))
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
        server.host.close()


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    """Playwright keeps an event loop running, so it must be gone before a test of the terminal panel starts its own."""
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        missing("Chromium on PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("Playwright")
    home = str(tmp_path_factory.mktemp("browser"))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path,
            args=["--disable-background-networking", "--disable-component-update"],
            env=os.environ | {"HOME": home, "XDG_CONFIG_HOME": home, "XDG_CACHE_HOME": home},
        )
        yield browser
        browser.close()


class Visit:
    """A visit is one tab of the real page. `page` is Playwright's."""

    def __init__(self, page):
        self.page = page

    def settle(self):
        self.page.wait_for_selector("body[data-state=ready], #failure:not([hidden])", state="attached")
        assert self.page.text_content("#failure") == ""
        return self

    def reads(self, text):
        self.page.wait_for_function("text => document.getElementById('display').textContent.trim() === text", arg=text)

    def click_keys(self, labels, tap=False):
        keys = {label: key for key, label in key_labels(self.page.get_attribute("body", "data-model")).items()}
        # The places are looked up once, which makes a long run of real clicks several times quicker.
        self.page.evaluate("scrollTo(0, 0)")
        boxes = self.page.eval_on_selector_all(
            "[data-key]",
            "keys => Object.fromEntries(keys.map(key => [key.dataset.key, key.getBoundingClientRect().toJSON()]))",
        )
        for word in labels.split():
            for label in [word] if word in keys else word:
                box = boxes[str(keys[label])]
                act = self.page.touchscreen.tap if tap else self.page.mouse.click
                act(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).filter(visible=True).click()

    def from_menu(self, name):
        self.page.click("#menu summary")
        self.click(name)

    def download(self, act):
        with self.page.expect_download() as download:
            act()
        return download.value

    @property
    def display(self):
        return self.settle().page.text_content("#display").strip()

    @property
    def listing(self):
        return self.settle().page.input_value("#editor")


@pytest.fixture
def visit(chromium):
    """Opens a tab. The test fails if its page raises an error, breaks its own policy or asks any other host."""
    contexts, faults = [], []

    def open_tab(url, beside=None, wait=True, **options):
        if beside:
            context = beside.page.context
        else:
            context = chromium.new_context(
                **{"viewport": {"width": 1280, "height": 800}, "reduced_motion": "reduce"} | options
            )
            context.set_default_timeout(PATIENCE_MILLISECONDS)
            allowed = (url.partition("?")[0].partition("#")[0], "data:", "blob:", "file:")
            context.on("request", lambda request: request.url.startswith(allowed) or faults.append(request.url))
            contexts.append(context)
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.goto(url)
        return Visit(page).settle() if wait else Visit(page)

    yield open_tab
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="session")
def npm_environment(pytestconfig, tmp_path_factory):
    """Keeps Pyodide in pytest's cache, so that it is fetched once and the user's home is left alone."""
    if not (shutil.which("node") and shutil.which("npm")):
        missing("Node.js and npm")
    cache = (
        pytestconfig.cache.mkdir("pyodide") if hasattr(pytestconfig, "cache") else tmp_path_factory.mktemp("pyodide")
    )
    return {"XDG_CACHE_HOME": str(cache), "npm_config_cache": str(cache / "npm")}


@pytest.fixture(scope="session")
def one_file(npm_environment, tmp_path_factory):
    """Makes the single file, as an HP-97 with the 1979 card I in it."""
    path = tmp_path_factory.mktemp("page") / "hp67.html"
    with pytest.MonkeyPatch.context() as patch:
        for name, value in npm_environment.items():
            patch.setenv(name, value)
        try:
            page = single_file(opening_session(StartOptions(["pauly-gaschuetz-1979/card-1"], model="97")), None, print)
        except InputError as error:
            if "could not fetch" not in str(error):
                raise
            missing("a registry from which npm can fetch Pyodide")
    path.write_bytes(page)
    return path
