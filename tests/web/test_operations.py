"""These tests ask of Python what the page can ask, with no browser."""

import json
from decimal import Decimal

import pytest

from hp67 import Card, parse_program, read_card, read_program
from hp67.cards.loading import card_from_bytes
from hp67.cards.saving import FORMATS, card_files
from hp67.web.faces import face_data
from hp67.web.protocol import BadRequest
from hp67.web.sections import paragraphs

CARD_1 = "pauly-gaschuetz-1979/card-1"
CIRCLE = "title: Circle\nkey A: r → area\nname R1: radius\n\n# Key the radius.\nLBL A\nSTO 1\nx^2\npi\n*\nRTN\n"
LOOP = "LBL A\n1\n+\nGTO A\n"


def key_in_a_program(tab):
    tab.do("slide", position="PRGM")
    tab.press("LBL A 7 RTN")
    tab.do("slide", position="RUN")


def test_keys_work_and_only_changed_sections_are_sent(tab):
    tab.press("1 2 ENTER↑ 3 ×")
    assert tab.face["display"] == " 36.00         "
    assert set(tab.reply["sections"]) == {"face", "debugger"}
    tab.send()
    assert (tab.reply["sections"], tab.reply["due"]) == ({}, None)


def test_a_burst_of_keys_waits_for_a_short_program(tab):
    tab.open({"circle.txt": CIRCLE})
    tab.press("2 A 1 0 ×")
    assert tab.display == "125.66"


def test_a_key_stops_an_endless_loop_and_is_not_taken_as_a_digit(tab):
    tab.open({"loop.txt": LOOP})
    tab.press("A")
    assert (tab.reply["due"], tab.face["working"]) == (0, True)
    tab.press("5")
    assert (tab.reply["due"], tab.face["working"]) == (None, False)
    assert tab.value("X")["value"] != "5"


def test_real_speed_takes_the_real_time_and_does_not_make_up_for_a_closed_tab(tab):
    tab.open({"loop.txt": LOOP})
    tab.do("set_real_speed", on=True)
    tab.press("A")
    tab.wait(3600)
    tab.wait(1)
    assert 1 <= sum(int(tab.value(name)["value"]) for name in "XY") < 12


def test_time_stands_still_behind_a_dialog(tab):
    tab.open({"pause.txt": "LBL A\n1\nPAUSE\n2\nRTN\n"})
    tab.press("A")
    tab.wait(1, still=True)
    tab.wait(1, still=True)
    tab.wait(0.1)
    assert tab.face["activity"] == "PAUSE"
    tab.finish()
    assert tab.display == "2.00"


def test_held_keys_show_a_step(tab):
    tab.open({"circle.txt": CIRCLE})
    assert tab.face["previews"] == {26: " 001      21 11", 51: " 001      21 11", 25: " 224         51"}
    tab.do("change_model", model="67")
    tab.press("h")
    assert tab.face["previews"] == {25: " 224         84"}


def test_switching_off_asks_forgets_and_can_be_undone(tab):
    key_in_a_program(tab)
    assert "Switch off anyway?" in tab.call("slide", position="OFF")["question"]
    assert "LBL" in tab.listing
    tab.do("slide", position="OFF", confirmed=True)
    tab.press("5")
    assert (tab.display, tab.listing) == ("", "")
    tab.do("move", move="back")
    assert (tab.display, "LBL" in tab.listing) == ("0.00", True)


def test_the_other_model_keeps_the_program_the_tape_and_the_guard(tab):
    key_in_a_program(tab)
    tab.do("type_keys", text="A PRTX")
    tab.do("change_model", model="67")
    tab.do("change_model", model="97")
    assert tab.sections["output"]["tape"]["lines"] == ["           7.00  ***"]
    assert "question" in tab.call("load", name=CARD_1, side=0)


def test_the_library_lists_bundled_programs_and_those_of_hp67_path(tmp_path, monkeypatch, client_of, serve):
    (tmp_path / "circle.txt").write_text(CIRCLE, encoding="utf-8")
    monkeypatch.setenv("HP67_PATH", str(tmp_path))
    tab = client_of(serve().host.answer)
    tab.do("choose_pane", pane="cards")
    cards = {card["name"]: card for card in tab.sections["library"]["cards"]}
    assert cards["circle"]["instructions"] == ["Key the radius."]
    assert cards[CARD_1]["summary"] == "224 steps, two sides"
    assert "starter/loan.keys" in tab.sections["library"]["scripts"]
    tab.do("type_keys", text="card circle 2 A")
    assert tab.display == "12.57"


@pytest.mark.parametrize("first", [1, 2])
def test_a_card_is_read_a_side_at_a_time(tab, first):
    tab.do("load", name=CARD_1, side=first)
    assert tab.display == "Crd"
    assert tab.face["offers"] == [{"label": f"Feed side {3 - first}", "op": "feed_other_side"}]
    tab.do("feed_other_side")
    assert tab.display == "0.00"
    assert parse_program(tab.listing).steps == read_program(CARD_1).steps
    assert tab.face["card"]["captions"]["a"] == read_program(CARD_1).captions["a"]


def test_the_files_of_two_sides_may_come_together_or_apart(tab):
    sides = {path.name: data for path, data in card_files(read_card(CARD_1), "moon.crd").files.items()}
    (first, one), (second, two) = sides.items()
    tab.open({second: two})
    assert tab.display == "Crd"
    tab.open({first: one})
    assert (tab.display, tab.notices) == ("0.00", "")
    tab.open(sides | {"circle.txt": CIRCLE})
    assert parse_program(tab.listing).steps == read_program(CARD_1).steps
    assert {"moon.crd", "circle.txt"} <= set(tab.own_cards())


def test_a_program_and_its_data_are_loaded_together(tab):
    tab.open({"circle.txt": CIRCLE, "data.txt": "data R1: 2.5\n"})
    assert (tab.face["card"]["title"], tab.value("R1")["value"], tab.value("R1")["meaning"]) == (
        "Circle",
        "2.5",
        "radius",
    )


def test_a_bad_file_gets_the_command_lines_message_and_loses_nothing(tab, hp67, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.txt").write_text("LBL A\nSINE WAVE 3\nRTN\n")
    tab.open({"circle.txt": CIRCLE})
    error = tab.open({"bad.txt": (tmp_path / "bad.txt").read_bytes()})["error"]
    assert error in hp67("run", "bad.txt").output
    assert (tab.face["card"]["title"], tab.own_cards()) == ("Circle", ["circle.txt"])
    tab.open({"big.txt": b"1\n" * 600_000, "loop.txt": LOOP})
    assert ("big.txt" in tab.notices, "GTO" in tab.listing) == (True, True)


@pytest.mark.parametrize("format", FORMATS)
def test_a_program_is_saved_in_every_format(tab, format):
    tab.do("load", name=CARD_1, side=0)
    tab.do("save", name="../my card", data=False, format=format)
    assert all(name.startswith("-my card") for name in tab.downloads)
    assert card_from_bytes(list(tab.downloads.items())).program.memory == read_program(CARD_1).memory


def test_saving_keeps_every_version_whole_whatever_the_format(tab):
    for text, format in [("# Twice.\n2\n*\n", "crd"), ("# Thrice.\n3\n*\n", "crd"), ("# Thrice.\n3\n*\n", "hpp")]:
        tab.do("load_listing", text=text, base=tab.listing)
        tab.do("save", name="program", data=False, format=format)
    assert tab.own_cards() == ["program 2.txt", "program.txt"]
    tab.do("load", name="program.txt", side=0)
    assert tab.sections["program"]["instructions"] == ["Twice."]


def test_saving_ends_the_question_about_unsaved_steps(tab):
    key_in_a_program(tab)
    assert "question" in tab.open({"circle.txt": CIRCLE})
    tab.do("keep", name="seven", data=False)
    tab.do("load", name="circle.txt", side=0)
    tab.do("load", name="seven.txt", side=0)
    tab.press("A")
    assert tab.display == "7.00"
    assert "question" in tab.call("remove", name="seven.txt")


def test_a_card_made_here_is_never_replaced_by_another_of_its_name(tab):
    key_in_a_program(tab)
    tab.do("keep", name="circle", data=False)
    tab.open({"circle.txt": CIRCLE})
    assert tab.own_cards() == ["circle 2.txt", "circle.txt"]


def test_a_card_made_here_never_replaces_one_that_was_opened(tab):
    tab.open({"circle.txt": CIRCLE})
    tab.do("keep", name="circle", data=True)
    tab.do("download", name="circle.txt")
    assert tab.downloads == {"circle.txt": CIRCLE.encode()}


def test_a_data_card_is_written_at_crd_a_side_at_a_time(tab):
    tab.do("type_keys", text="4 STO 1 P<>S 5 STO 1 W/DATA")
    tab.do("feed_blank")
    assert tab.display == "Crd"
    tab.do("feed_blank")
    assert tab.display == "5.00"
    tab.do("type_keys", text="CLREG P<>S CLREG")
    tab.do("load", name="data.txt", side=0)
    assert (tab.value("R1")["value"], tab.value("S1")["value"]) == ("5", "4")


def test_saving_the_registers_answers_crd(tab):
    tab.do("type_keys", text="4 STO 1 P<>S W/DATA")
    assert tab.face["writesData"]
    tab.do("save", name="data", data=True, format="crd")
    assert card_from_bytes(list(tab.downloads.items())).registers[11] == 4
    assert tab.display == "4.00"


def test_the_editor_accounts_for_each_line_without_loading(tab):
    account = tab.do("proofread", text="LBL A\npii\nRTN\n")
    assert [line["became"] for line in account["lines"]] == ["001 *LBLA", "002 unreadable", "003 RTN"]
    assert [(each["line"], each["fault"]) for each in account["findings"]] == [(2, True)]
    assert (account["loads"], tab.listing) == (False, "")


def test_a_listing_from_the_editor_counts_as_unsaved(tab):
    tab.do("load_listing", text=CIRCLE, base="")
    tab.do("load_listing", text=tab.listing.replace("Circle", "Disc") + "R/S\n", base=tab.listing)
    assert tab.face["card"]["title"] == "Disc"
    assert "question" in tab.call("load_listing", text=LOOP, base="")
    assert "question" in tab.call("load", name=CARD_1, side=0)


def test_editing_a_program_keeps_its_data_lines_and_leaves_the_registers_alone(tab):
    tab.open({"circle.txt": "data R2: 2.5\n" + CIRCLE})
    tab.do("type_keys", text="9 STO 2")
    tab.do("load_listing", text=tab.listing + "1\n", base=tab.listing)
    tab.do("save", name="new", data=False, format="listing")
    assert (card_from_bytes(list(tab.downloads.items())).registers[2], tab.value("R2")["value"]) == (2.5, "9")


def test_breakpoints_steps_and_reversing(tab):
    tab.open({"circle.txt": CIRCLE})
    tab.do("toggle_breakpoint", step=3)
    tab.press("3 A")
    assert (tab.sections["debugger"]["pointer"], tab.face["activity"]) == (3, "Breakpoint at 003.")
    assert (tab.value("R1")["changed"], tab.value("X")["changed"]) == (True, False)
    tab.do("set_value", name="X", value="10")
    tab.do("move", move="run")
    assert tab.display == "314.16"
    assert "π" in tab.do("why", name="X")
    tab.do("move", move="reverse")
    tab.wait(5)
    assert (tab.sections["debugger"]["pointer"], tab.reply["due"]) == (3, None)
    tab.do("move", move="step")
    assert tab.value("LASTX")["value"] in ("3", "10")
    tab.do("back_to_write", name="R1")
    assert (tab.sections["debugger"]["pointer"], tab.value("R1")["value"]) == (2, "0")


def test_a_bundled_script_shows_its_checks(tab):
    tab.do("open_script", name="starter/loan.keys")
    tab.do("play_script", text=tab.sections["script"]["text"], run=True)
    tab.finish()
    script = tab.sections["script"]
    assert {check["verdict"] for check in script["checks"]} == {"agrees"}
    assert script["summary"].startswith("Finished.")


def test_a_check_that_differs_stops_the_script_and_going_back_takes_it_back(tab):
    tab.do("play_script", text="2 ENTER 3 +\nexpect X 6\n1 +\nexpect X 6\n", run=True)
    tab.finish()
    assert [(check["place"], check["found"], check["verdict"]) for check in tab.sections["script"]["checks"]] == [
        ("2", "5", "differs")
    ]
    tab.do("move", move="run")
    assert tab.sections["script"]["summary"] == "Finished. 2 checks: 1 agreed, 1 differed."
    for _ in range(5):
        tab.do("move", move="back")
    assert tab.sections["script"]["checks"] == []


def test_an_edited_script_is_kept_when_another_is_opened(tab):
    tab.do("edit_script", text="1 2 3\n")
    tab.do("open_script", name="starter/loan.keys")
    tab.do("open_script", name="script.keys")
    assert tab.sections["script"]["text"] == "1 2 3\n"


def test_nothing_that_the_page_sends_reaches_the_disk(tab, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    secret = tmp_path / "secret.txt"
    secret.write_text(CIRCLE, encoding="utf-8")
    for name in (secret, "secret.txt", "secret", f"../{tmp_path.name}/secret.txt"):
        table = {"keys": f"card {name} {{x}}", "ranges": "x=1,2", "of": "X", "against": "", "carry": False}
        for op, arguments in [
            ("load", {"name": str(name), "side": 0}),
            ("download", {"name": str(name)}),
            ("open_script", {"name": str(name)}),
            ("type_keys", {"text": f"card {name}"}),
            ("paste", {"text": f"card {name}"}),
            ("begin_table", table),
            ("play_script", {"text": f"card {name}", "run": True}),
        ]:
            assert "error" in tab.call(op, **arguments), op
            assert (tab.listing, tab.downloads) == ("", {})
    tab.do("play_script", text=f"7 STO 1 W/DATA\nwrite {secret} overwrite\nW/DATA\nwrite new.crd\n", run=True)
    tab.finish()
    assert (list(tmp_path.iterdir()), secret.read_text(encoding="utf-8")) == ([secret], CIRCLE)
    assert sorted(tab.own_cards()) == ["new.crd", "secret.txt"]


def whole_table(tab, progress):
    while "table" not in progress:
        progress = tab.do("continue_table", number=progress["number"])
    return progress["table"]


def test_a_table_and_its_limit(tab):
    tab.open({"circle.txt": CIRCLE})
    asked = {"keys": "{r} A", "of": "X", "against": "pi*r^2", "carry": False}
    table = whole_table(tab, tab.do("begin_table", ranges="r=1:2:1", **asked))
    assert [(row[0], row[1], row[-1]) for row in table["rows"]] == [
        ("1", "3.141592654", "agrees"),
        ("2", "12.56637062", "agrees"),
    ]
    assert table["csv"].startswith("r,X,")
    assert "hp67 table" in tab.call("begin_table", ranges="r=1:6000:1", **asked)["error"]
    assert tab.display == "0.00"


def test_keys_act_within_a_row_of_a_table_and_do_not_change_it(tab, monkeypatch):
    monkeypatch.setattr("hp67.web.table_in_progress.SLICE_SECONDS", 0)
    tab.do("type_keys", text="PRGM LBL A STO I 0 LBL 1 RCL 1 + DSZ I GTO 1 RTN RUN 3 STO 1")
    asked = {"keys": "{n} A", "ranges": "n=100,200", "of": "X", "against": "", "carry": False}
    replaced, progress = (tab.do("begin_table", **asked) for _ in range(2))
    assert "first row" in progress["summary"]
    assert "another tab" in tab.call("continue_table", number=replaced["number"])["error"]
    tab.do("type_keys", text="7 STO 1")
    assert whole_table(tab, progress)["rows"] == [("100", "300"), ("200", "600")]
    assert "Make this one again" in tab.call("continue_table", number=progress["number"])["error"]
    assert tab.display == "7.00"


def test_the_program_form(tab):
    assert "no program" in tab.call("program_form")["error"]
    tab.open({"circle.txt": CIRCLE})
    tab.do("program_form")
    assert "Key the radius." in tab.downloads["circle-form.html"].decode()


def test_a_pasted_number_and_a_pasted_listing(tab):
    tab.do("paste", text=str(Card(parse_program(CIRCLE)).program))
    tab.do("paste", text="2,5")
    tab.press("A")
    assert Decimal(tab.value("R1")["value"]) == Decimal("2.5")


@pytest.mark.parametrize(
    "call",
    [
        {"op": "__init__"},
        {"op": ["press"]},
        {"op": "open_link", "code": "x"},
        {"op": "press"},
        {"op": "press", "key": "7"},
        {"op": "press", "key": True},
        {"op": "press", "key": 99},
        {"op": "press", "key": 7, "session": 1},
        {"op": "slide", "position": "SIDEWAYS"},
        {"op": "move", "move": "save"},
        {"op": "toggle_breakpoint", "step": 999},
        {"op": "set_value", "name": "R1", "value": "many"},
        {"op": "why", "name": "Q"},
        {"op": "open_files", "files": [{"name": "a"}]},
        {"op": "open_files", "files": [{"name": "a", "content": "é"}]},
        {"op": "open_files", "files": [{"name": "a", "content": 1}]},
        {"op": "save", "name": "a", "data": True, "format": "exe"},
        {"op": "type_keys", "text": "\ud800"},
    ],
    ids=json.dumps,
)
def test_a_bad_call_is_refused_in_words(tab, call):
    (result,) = tab.send(call)
    assert "fault of its own" not in result["error"]
    assert tab.display == "0.00"


@pytest.mark.parametrize("request_", [[], {"calls": 1}, {"calls": [1]}, {"calls": [{}] * 201}, {"seen": {"face": "1"}}])
def test_a_bad_request_is_refused(tab, request_):
    with pytest.raises(BadRequest):
        tab.answer(request_)


def test_instructions_are_wrapped_again_but_lists_stay():
    long = "word " * 20 + "end"
    assert paragraphs(f"{long}\nmore\n\n{long}\n1. one\n2. two") == [f"{long} more", f"{long}\n1. one\n2. two"]


@pytest.mark.parametrize("model", ["67", "97"])
def test_each_key_has_a_name_of_its_own_in_plain_letters(model):
    keys = [key for pad in face_data(model)["pads"] for key in pad["keys"]]
    assert len({key["name"] for key in keys}) == len(keys)
    assert all(key["name"] and (key["name"] + key["description"]).isascii() for key in keys)
