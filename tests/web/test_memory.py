"""The server and the single file remember the user's work, and a link holds only so much."""

import base64
import json
import zlib

import pytest

from hp67.web.in_browser import BrowserHost
from hp67.web.links import MAX_LINK_CHARACTERS, MAX_UNPACKED_BYTES
from hp67.web.memory import DOCUMENTS, PageMemory
from hp67.web.starting import StartOptions, opening_session, start_host
from hp67.workspace.recovery import state_folder

CIRCLE = "title: Circle\nLBL A\nx^2\npi\n*\nRTN\n"
SEVEN = "PRGM LBL A 7 RTN RUN"


def opening_with(*cards):
    memory = PageMemory(opening_session(StartOptions(cards, model="97")))
    return {name: memory.document(name) for name in DOCUMENTS}


@pytest.fixture
def browser_tab(client_of):
    """Opens the single file's Python over a dict that stands for the browser's storage."""

    def open_tab(storage, opening=None):
        host = BrowserHost(opening or opening_with(), dict(storage))

        def answer(request):
            reply = json.loads(host.answer(json.dumps(request)))
            storage.update({name: change["text"] for name, change in reply["memory"].items()})
            return reply

        return client_of(answer)

    return open_tab


@pytest.fixture
def server_tab(client_of):
    return lambda *cards, **options: client_of(start_host(StartOptions(cards, **options)).answer)


@pytest.mark.parametrize("carrier", ["server", "file"])
def test_everything_is_as_it_was(carrier, server_tab, browser_tab):
    storage = {}
    come = server_tab if carrier == "server" else lambda: browser_tab(storage)
    first = come()
    first.open({"circle.txt": CIRCLE})
    first.do("slide", position="NORM")
    first.do("type_keys", text="2 A STO 3 PRGM 9 RUN")
    first.do("toggle_breakpoint", step=4)
    first.do("set_sound", on=False)
    first.do("set_real_speed", on=True)
    first.do("keep_draft", text="LBL B", previous=None)
    first.do("edit_script", text="1 +")
    first.do("choose_pane", pane="cards")
    first.press("1 . 5 f")
    again = come()
    for tab in (first, again):
        for value in tab.sections["debugger"]["values"]:
            del value["changed"]
    assert again.sections == first.sections
    assert (again.display, again.notices) == ("1.5", "")
    assert "question" in again.call("load", name="circle.txt", side=0)


def test_the_other_side_is_still_offered_after_a_visit_that_ended_at_crd(browser_tab):
    storage = {}
    browser_tab(storage).do("load", name="pauly-gaschuetz-1979/card-1", side=2)
    again = browser_tab(storage)
    assert (again.display, again.face["offers"][0]["label"]) == ("Crd", "Feed side 1")
    again.do("feed_other_side")
    assert again.display == "0.00"
    assert [step["name"].strip() for step in again.sections["program"]["steps"][:2]] == ["*LBLa", "CLRG"]


def test_a_state_file_is_up_to_date_at_once_and_other_commands_read_it(server_tab, tmp_path, hp67):
    state = tmp_path / "mine.txt"
    server_tab(state=str(state)).do("type_keys", text=SEVEN)
    assert "7.00" in hp67("run", "--state", state, "--keys", "A").output
    assert server_tab(state=str(state)).display == "7.00"
    assert server_tab().listing == ""


def test_a_card_on_the_command_line_does_not_cost_an_unsaved_program(server_tab):
    server_tab().do("type_keys", text=SEVEN)
    tab = server_tab("starter/loan")
    assert tab.face["card"]["title"] == "Loan"
    tab.do("load", name=tab.own_cards()[0], side=0)
    tab.press("A")
    assert tab.display == "7.00"


def test_two_servers_keep_each_others_cards(server_tab):
    one, two = server_tab(), server_tab()
    one.open({"circle.txt": CIRCLE})
    two.open({"disc.txt": CIRCLE.replace("pi", "3")})
    assert "Both versions are kept" in two.notices
    assert sorted(server_tab().own_cards()) == ["circle.txt", "disc.txt"]


def test_two_tabs_edits_are_both_kept(tab):
    tab.do("keep_draft", text="LBL A", previous=None)
    tab.do("keep_draft", text="LBL B", previous=None)
    assert "Another tab" in tab.notices
    tab.do("download", name=tab.own_cards()[0])
    assert list(tab.downloads.values()) == [b"LBL A"]


def test_a_damaged_memory_is_kept_and_named(server_tab):
    server_tab().open({"circle.txt": CIRCLE})
    (state_folder() / "web" / "library.json").write_text('[{"name": 1')
    tab = server_tab()
    assert "could not be read" in tab.notices
    assert (tab.own_cards(), tab.face["card"]["title"]) == (["damaged library.json"], "Circle")


def test_a_tab_follows_another_and_has_nothing_to_write_back(browser_tab):
    storage = {}
    one, two = browser_tab(storage), browser_tab(storage)
    assert two.reply["memory"] == {}
    one.do("type_keys", text=SEVEN)
    two.do("follow", name="calculator", text=storage["calculator"])
    assert (two.listing, two.reply["memory"], "another tab" in two.notices) == (one.listing, {}, True)
    assert "question" in two.call("load", name="starter/loan", side=0)


def test_a_tab_that_missed_anothers_work_keeps_it(browser_tab):
    storage = {}
    one, two = browser_tab(storage), browser_tab(storage)
    one.do("type_keys", text=SEVEN)
    theirs = storage["calculator"]
    two.press("5")
    assert two.reply["memory"]["calculator"]["replaces"] != theirs
    two.do("keep_both", name="calculator", text=theirs)
    two.do("load", name=two.own_cards()[0], side=0)
    assert two.listing == one.listing


def test_a_file_that_is_made_again_opens_with_its_card_and_keeps_the_old_work(browser_tab):
    storage = {}
    browser_tab(storage).do("type_keys", text=SEVEN)
    tab = browser_tab(storage, opening_with("starter/loan"))
    assert (tab.face["card"]["title"], tab.own_cards()) == ("Loan", ["calculator from your last visit.txt"])


def test_a_tab_of_an_older_file_does_not_write_back_for_ever(browser_tab):
    storage = {}
    old = browser_tab(storage)
    browser_tab(storage, opening_with("starter/loan"))
    old.send(*({"op": "follow", "name": name, "text": text} for name, text in storage.items()))
    assert old.reply["memory"] == {}


def test_a_full_library_refuses_a_file_but_not_the_users_work_and_comes_back_whole(browser_tab, monkeypatch):
    monkeypatch.setattr("hp67.web.library.MAX_OWN_BYTES", len(CIRCLE))
    storage = {}
    tab = browser_tab(storage)
    tab.open({"circle.txt": CIRCLE})
    tab.open({"disc.txt": CIRCLE.replace("Circle", "Disc")})
    assert ("no room" in tab.notices, tab.face["card"]["title"]) == (True, "Disc")
    tab.do("keep", name="mine", data=False)
    monkeypatch.setattr("hp67.web.library.MAX_OWN_BYTES", 1)
    assert browser_tab(storage).own_cards() == ["mine.txt", "circle.txt"]


def test_a_link_carries_the_program_and_the_numbers(browser_tab):
    sender = browser_tab({}, opening_with("pauly-gaschuetz-1979/card-1"))
    sender.do("change_model", model="67")
    sender.do("type_keys", text="100000 f a 2.5")
    receiver = browser_tab({})
    receiver.do("open_link", code=sender.do("make_link"))
    assert (receiver.listing, receiver.face["model"]) == (sender.listing, "67")
    assert (receiver.display, receiver.value("S4")["value"]) == ("2.50", "100000")


@pytest.mark.parametrize("work", [SEVEN, "7 STO 1"])
def test_a_link_asks_before_it_replaces_work(browser_tab, work):
    code = browser_tab({}, opening_with("starter/loan")).do("make_link")
    tab = browser_tab({})
    tab.do("type_keys", text=work)
    assert "Open it anyway?" in tab.call("open_link", code=code)["question"]
    assert tab.face["card"] is None
    tab.do("open_link", code=code, confirmed=True)
    assert tab.face["card"]["title"] == "Loan"


def test_a_link_with_the_same_numbers_asks_nothing(browser_tab):
    tab = browser_tab({})
    tab.do("type_keys", text="7 STO 1")
    assert tab.call("open_link", code=tab.do("make_link")) == {"value": None}


def packed(data):
    return base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("A" * (MAX_LINK_CHARACTERS + 1), "too long"),
        (packed(b" " * (MAX_UNPACKED_BYTES + 1)), "too long"),
        (packed(b" " * 20_000_000), "too long"),
        (packed(bytes(range(256)))[:-9], "cut short"),
        ("<b>", "damaged"),
        ("AAAAA", "damaged"),
        ("", "damaged"),
        (packed(b"LBL A"), "no calculator"),
    ],
    ids=range(8),
)
def test_a_bad_link_is_refused(browser_tab, code, words):
    tab = browser_tab({}, opening_with("starter/loan"))
    assert words in tab.call("open_link", code=code)["error"]
    assert tab.face["card"]["title"] == "Loan"


def test_a_copy_holds_the_present_card_and_no_other_of_the_users(browser_tab):
    tab = browser_tab({})
    tab.open({"private.txt": "LBL B\nRTN\n"})
    tab.open({"circle.txt": CIRCLE})
    tab.do("keep_draft", text="a private note", previous=None)
    tab.do("type_keys", text="2 A")
    opening = tab.do("make_copy")["opening"]
    copy = browser_tab({}, opening)
    assert (copy.display, copy.own_cards(), copy.sections["settings"]["draft"]) == ("12.57", ["circle.txt"], None)
