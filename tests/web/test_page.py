"""These tests drive the real page in Chromium, through the server."""

import pytest

from hp67 import parse_program, read_program

CIRCLE = "title: Circle\nkey A: r → area\nname R1: radius\n\n# Key the radius.\nLBL A\nSTO 1\nx^2\npi\n*\nRTN\n"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
PANES = ("Cards", "Editor", "Debugger", "Script", "Table")


def send_files(page, files, event="drop"):
    page.evaluate(
        """([files, type]) => {
            const data = new DataTransfer();
            for (const [name, text] of Object.entries(files)) {
                if (name) data.items.add(new File([text], name));
                else data.setData("text/plain", text);
            }
            const init = {bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data};
            document.body.dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
        }""",
        [files, event],
    )


def test_the_hp97_by_mouse_with_its_switches_and_tape(serve, visit):
    tab = visit(serve().url)
    assert tab.page.locator("button[data-key][aria-label]").count() == 56
    tab.click("NORM")
    tab.click_keys("12 ENTER↑ 3.5 ×")
    tab.page.click("[data-key='-14']")
    assert tab.settle().page.text_content("#display") == " 42.00         "
    assert tab.page.text_content("#tape").split() == ["12.00", "ENT↑", "3.50", "×", "42.00", "***"]
    tab.page.locator("[aria-label='Program switch'] .grip").click()
    tab.click_keys("LBL A 7")
    assert tab.display == "002         07"
    assert tab.listing.split() == ["001", "*LBLA", "21", "11", "002", "7", "07"]
    tab.click("RUN")
    tab.click_keys("RTN")
    tab.settle().page.hover("[data-key='26']")
    tab.page.mouse.down()
    tab.reads("001      21 11")
    assert tab.page.locator(".cap.down").count() == 1
    tab.page.mouse.up()
    tab.reads("42.00")


def test_by_keyboard_alone_no_key_of_a_burst_is_lost(serve, visit):
    tab = visit(serve(model="67").url)
    keyboard = tab.page.keyboard
    keyboard.type("0\n" + "".join(f"{number}+" for number in range(1, 41)) + "7-2/")
    assert tab.display == "406.50"
    keyboard.type(":9 sqrt\n2*")
    assert tab.display == "6.00"
    keyboard.type("[[")
    assert tab.display == "3.00"
    keyboard.press("Control+o")
    tab.page.get_by_role("button", name="Load Loan").press("Enter")
    tab.page.wait_for_selector("#pane", state="hidden")
    keyboard.type("1200\n0\n12a")
    assert tab.display == "100.00"
    tab.page.focus("[data-key='7']")
    keyboard.press("Enter")
    assert tab.display == "7."
    assert tab.page.get_by_role("status", name="Display").get_attribute("aria-live") == "polite"


@pytest.mark.parametrize("model", ["67", "97"])
def test_on_a_phone(serve, visit, model):
    tab = visit(serve("pauly-gaschuetz-1979/card-1", model=model).url, **PHONE)
    tab.click_keys("6 ENTER↑ 7 ×", tap=True)
    assert tab.display == "42.00"
    sizes = tab.page.eval_on_selector_all("[data-key]", "keys => keys.map(key => [key.offsetWidth, key.offsetHeight])")
    assert min(map(min, sizes)) >= 40
    for pane in PANES:
        tab.page.evaluate("id => document.getElementById(id).click()", f"{pane.lower()}-tab")
        assert tab.settle().page.evaluate("[innerWidth, document.documentElement.scrollWidth]") == [390, 390]


def test_the_editor_and_the_debugger(serve, visit):
    tab = visit(serve().url)
    page = tab.page
    tab.click("Editor")
    page.fill("#editor", CIRCLE.replace("pi", "pii"))
    page.wait_for_selector("#findings li")
    assert "'pii' is not an instruction" in page.locator("#became div").nth(8).text_content()
    page.fill("#editor", CIRCLE)
    tab.settle().page.reload()
    assert tab.listing == CIRCLE
    tab.click("Load into the calculator")
    page.wait_for_selector("#revert:disabled")
    assert "004     Pi" in tab.listing
    tab.click("Debugger")
    page.click("[data-step='3']")
    tab.click_keys("3 A")
    assert tab.settle().page.get_attribute("[aria-current=step]", "data-step") == "3"
    assert page.text_content(".value.changed").split() == ["R1", "radius", "3,", "changed"]
    page.click("[data-value=X]")
    page.fill("#value-text", "10")
    tab.click("Set")
    page.click("[data-move=run]")
    assert tab.display == "314.16"
    page.click("[data-value=X]")
    tab.click("Why this number?")
    page.wait_for_selector("#why:has-text('π')")


def test_files_stay_text_and_loading_asks_before_it_loses_steps(serve, visit):
    tab = visit(serve().url)
    page, markup = tab.page, "<img src=x onerror=alert(1)>"
    send_files(page, {"": "PRGM LBL A 7 RUN"}, "paste")
    hostile = f"title: {markup}\nkey A: {markup}\nname R1: {markup}\n# {markup}\nLBL A # {markup}\nRTN\n"
    send_files(page, {f"{markup}.txt": hostile, "circle.txt": CIRCLE})
    tab.click("No")
    assert "002      7" in tab.listing
    tab.click("Cards")
    tab.click(f"Load {markup}")
    page.wait_for_selector("#question[open]")
    page.keyboard.press("y")
    page.wait_for_selector("#note")
    assert (page.text_content("#note h2"), page.locator("img").count()) == (markup, 0)
    page.keyboard.press("Control+s")
    page.select_option("#save-format", "hp67card")
    saved = tab.download(lambda: tab.click("Download"))
    assert saved.suggested_filename.endswith(".hp67card")
    assert read_program(saved.path()).memory == parse_program(hostile).memory


def test_the_answer_to_a_question_is_not_typed_into_the_editor(serve, visit):
    tab = visit(serve().url)
    tab.click("Editor")
    tab.page.fill("#editor", CIRCLE)
    send_files(tab.page, {"": "PRGM LBL A 7 RUN"}, "paste")
    tab.settle().page.press("#editor", "Control+Enter")
    tab.page.wait_for_selector("#question[open]")
    tab.page.keyboard.press("n")
    assert tab.listing == CIRCLE


def test_every_refusal_of_many_can_be_read(serve, visit):
    page = visit(serve().url, **PHONE).page
    send_files(page, {f"bad{n}.txt": "LBL A\nFOO\nRTN\n" for n in range(12)} | {"circle.txt": CIRCLE})
    page.wait_for_selector(".notice:has-text('bad11.txt')")
    assert [text.split(",")[0] for text in page.locator(".notice p").all_text_contents()] == [
        f"bad{n}.txt" for n in range(12)
    ]
    page.locator(".notice").first.scroll_into_view_if_needed()
    assert page.locator(".notice").first.bounding_box()["y"] > 0


def test_two_tabs_show_one_calculator(serve, visit):
    url = serve().url
    one = visit(url)
    two = visit(url, beside=one)
    one.click_keys("6 ENTER↑")
    two.reads("6.00")
    two.click_keys("7 ×")
    one.reads("42.00")


@pytest.mark.slow
def test_the_systems_colours_and_motion_are_followed(serve, visit):
    page = visit(serve("starter/loan").url).page
    looks = """[
        getComputedStyle(document.body).backgroundColor, getComputedStyle(document.querySelector(".card")).animationName
    ]"""
    assert page.evaluate(looks) == ["rgb(233, 229, 218)", "none"]
    page.emulate_media(color_scheme="dark", reduced_motion="no-preference")
    assert page.evaluate(looks) == ["rgb(20, 21, 19)", "slide-in"]


@pytest.mark.slow
def test_the_click_can_be_turned_off(serve, visit):
    tab = visit(serve().url)
    tab.page.evaluate("() => { window.clicks = 0; AudioBufferSourceNode.prototype.start = () => window.clicks++; }")
    tab.click_keys("1 2")
    tab.page.click("#menu summary")
    tab.page.uncheck("#sound")
    tab.page.keyboard.type("3")
    assert (tab.display, tab.page.evaluate("clicks")) == ("123.", 2)


@pytest.mark.slow
def test_guess_is_played_by_clicks(serve, visit):
    server = serve(model="67")
    # The test holds the clock, so that a busy machine cannot end a PAUSE between two digits.
    now = [0.0]
    runner = server.host.session.workspace.runner
    server.host.session.workspace.runner = type(runner)(server.host.session.workspace.debugger, clock=lambda: now[0])
    tab = visit(server.url)
    tab.click("Choose a card")
    tab.click("Load Guess the number")
    tab.page.wait_for_selector("#note:has-text('from 1 to 100')")
    tab.click_keys(".5284 A")
    for shown, guess in [("1.100", "50"), ("51.100", "75"), ("76.100", "97"), ("76.096", "96")]:
        tab.reads(shown)
        tab.click_keys(guess)
        tab.reads(f"{guess}.")
        now[0] += 1.5
    assert tab.display == "4."


@pytest.mark.slow
def test_the_1979_instructions_are_followed_by_clicks(serve, visit):
    """The data are those of the paper's Example 4, and so are the results."""
    tab = visit(serve().url)

    def read_both_sides(name):
        tab.click("Cards")
        tab.page.click(f"[data-card='pauly-gaschuetz-1979/{name}'] summary")
        tab.page.click(f"[data-card='pauly-gaschuetz-1979/{name}'] button:text-is('Feed side 1')")
        tab.reads("Crd")
        tab.click("Feed side 2")
        tab.settle()

    read_both_sides("card-1")
    tab.click_keys("10 ENTER↑ 5 yˣ f A")
    ages, lengths = "0.25 0.3 0.5 0.9 1 1.1 1.25 1.5 2", "3.7 6 8.7 9 10.7 9.7 10.6 11.5 14"
    for age, length in zip(ages.split(), lengths.split(), strict=True):
        tab.click_keys(f"{age} ENTER↑ {length} ENTER↑ 20 A")
    assert tab.display == "9.00"
    read_both_sides("card-2")
    tab.click_keys("A")
    assert tab.display == "0.94"
    tab.click_keys("E")
    assert tab.settle().page.text_content("#tape").replace("***", "").split() == ["0.46", "-0.51", "-0.02", "-0.90"]


@pytest.mark.slow
def test_a_script_and_a_table(serve, visit):
    tab = visit(serve().url)
    page = tab.page
    page.set_input_files("#file-chooser", [
        {"name": "test.keys", "mimeType": "text/plain", "buffer": b"card circle\n2 A\nexpect X 12.57\nexpect R1 3\n"},
        {"name": "circle.txt", "mimeType": "text/plain", "buffer": CIRCLE.encode()},
    ])  # fmt: skip
    tab.click("Run the script")
    page.wait_for_selector("tr.differs")
    assert page.locator("#check-rows td:last-child").all_text_contents() == ["agrees", "differs"]
    tab.click("Table")
    page.fill("#table-keys", "{r} A")
    page.fill("#table-ranges", "r=1,10")
    tab.click("Make the table")
    assert tab.settle().page.locator("#table-rows td").all_text_contents() == ["1", "3.141592654", "10", "314.1592654"]
    saved = tab.download(lambda: tab.click("Download as CSV"))
    assert saved.path().read_text(encoding="utf-8").split() == ["r,X", "1,3.141592654", "10,314.1592654"]
    page.fill("#table-keys", "{r} 1/x")
    page.fill("#table-ranges", "r=0,4")
    tab.click("Make the table")
    cells = tab.settle().page.locator("#table-rows td").all_text_contents()
    assert (cells[:2], cells[2][:6], cells[3:]) == (["0", ""], "Error:", ["4", "0.25"])


def test_an_endless_table_leaves_the_keys_free_and_can_be_stopped(serve, visit):
    tab = visit(serve().url)
    send_files(tab.page, {"": "PRGM LBL A 1 + GTO A RUN"}, "paste")
    tab.click("Table")
    tab.page.fill("#table-keys", "{n} A")
    tab.page.fill("#table-ranges", "n=1:5000:1")
    tab.click("Make the table")
    tab.click_keys("42")
    tab.reads("42.")
    tab.click("Stop")
    assert tab.settle().page.text_content("#table-summary") == "Stopped."


@pytest.mark.slow
def test_the_page_says_when_its_server_has_gone(serve, visit):
    tab = visit(serve().url)
    tab.page.route("**/calls", lambda route: route.abort())
    tab.click_keys("1")
    assert "has stopped" in tab.page.wait_for_selector("#failure").text_content()
    with tab.page.expect_event("dialog") as asked:
        tab.page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.accept()
