"""These tests try the server's guards, and the command."""

import http.client
import json
import re
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from hp67.web.page import page_html
from hp67.web.server import MAX_REQUEST_BYTES
from hp67.web.starting import StartOptions, start_host

PRESS_7 = json.dumps({"calls": [{"op": "press", "key": 7}]})


def ask(port, method, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    try:
        connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def test_the_page_and_its_calls_want_the_token(serve):
    server = serve()
    port, token = server.server_port, server.token
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert len(token) >= 32 and token != serve().token
    assert ask(port, "GET", f"/?token={token}")[0] == 200
    for path in ("/", "/?token=", f"/?token={token[:-1]}", "/?token=%C3%A9"):
        status, body = ask(port, "GET", path)
        assert (status, token in body) == (403, False)
    assert ask(port, "GET", f"/../pyproject.toml?token={token}")[0] == 404
    assert ask(port, "POST", "/calls", PRESS_7)[0] == 403
    assert server.host.session.workspace.view().display.strip() == "0.00"
    status, body = ask(port, "POST", "/calls", PRESS_7, X_Token=token, Origin=f"http://127.0.0.1:{port}")
    assert (status, json.loads(body)["sections"]["face"]["content"]["display"].strip()) == (200, "7.")


@pytest.mark.parametrize(
    ("headers", "body", "status"),
    [
        ({"Host": "elsewhere.invalid"}, PRESS_7, 403),
        ({"Origin": "http://elsewhere.invalid"}, PRESS_7, 403),
        ({"Origin": "http://127.0.0.1:1"}, PRESS_7, 403),
        ({"Origin": "null"}, PRESS_7, 403),
        ({"Content_Length": str(MAX_REQUEST_BYTES + 1)}, "", 413),
        ({}, " " * (MAX_REQUEST_BYTES + 1), 413),
        ({"Content_Length": "-1"}, "", 411),
        ({}, "{", 400),
        ({}, "[" * 100_000, 400),
        ({}, "[]", 400),
    ],
    ids=range(10),
)
def test_a_request_that_is_not_the_pages_is_refused(serve, headers, body, status):
    server = serve()
    assert ask(server.server_port, "POST", "/calls", body, X_Token=server.token, **headers)[0] == status
    assert server.host.session.workspace.view().display.strip() == "0.00"


def test_no_text_of_a_card_can_end_the_pages_script():
    page = page_html("67", {"calculator": "</script><!--<script>"}, b"runtime")
    assert page.count("</script>") == page.count("<script") == 4


def test_the_command_prints_its_address_first_and_saves_on_a_signal(tmp_path, hp67):
    state = tmp_path / "state.txt"
    command = [sys.executable, "-m", "hp67", "web", "starter/loan", "--no-browser", "--model", "67", "--state", state]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = urlsplit(re.search(r"http://\S+", process.stdout.readline())[0])
            assert ask(url.port, "POST", "/calls", PRESS_7, X_Token=url.query.removeprefix("token="))[0] == 200
        finally:
            process.send_signal(signal.SIGTERM)
        assert process.communicate()[1] == ""
    assert "7.00" in hp67("run", "--state", state).output


def test_a_port_that_is_taken(serve, hp67):
    result = hp67("web", "--no-browser", "--port", serve().server_port)
    assert (result.exit_code, "Choose another" in result.output) == (2, True)


def test_the_first_of_several_cards_is_loaded_and_the_others_are_listed(client_of, saved):
    cards = [str(saved("title: One\nLBL A\n1\nRTN\n", "one.txt")), str(saved("model: 67\nLBL A\n2\nRTN\n", "two.txt"))]
    tab = client_of(start_host(StartOptions([*cards, "starter/loan"])).answer)
    assert (tab.face["card"]["title"], tab.own_cards()) == ("One", ["one.txt", "two.txt"])
    assert client_of(start_host(StartOptions(cards[1:])).answer).face["model"] == "67"


def test_a_script_on_the_command_line_finds_its_cards_and_writes_no_file(client_of, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "twice.txt").write_text("LBL A\n2\n*\nRTN\n")
    (tmp_path / "test.keys").write_text("card sub/twice\n21 A\nexpect X 42\nW/DATA\nwrite out.crd\n")
    tab = client_of(start_host(StartOptions(scripts=[str(tmp_path / "test.keys")])).answer)
    while tab.reply["due"] is not None:
        tab.send()
    assert tab.sections["script"]["summary"] == "Finished. 1 check: 1 agreed, 0 differed."
    assert sorted(path.name for path in tmp_path.iterdir()) == ["sub", "test.keys"]


def test_without_node_the_command_says_how_to_get_it(hp67, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = hp67("web", "--output", tmp_path / "page.html")
    assert (result.exit_code, "nodejs.org" in result.output, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.skipif(sys.platform == "win32", reason="its stand-in for npm is a shell script")
def test_the_download_is_announced_first_and_its_failure_is_explained(hp67, tmp_path, monkeypatch):
    for name in ("node", "npm"):
        (tmp_path / name).write_text("#!/bin/sh\necho 'no network' >&2\nexit 1\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    first, *rest = hp67("web", "--output", tmp_path / "page.html").output.splitlines()
    assert first.startswith("npm will now download Pyodide")
    assert rest == ["Error: npm could not fetch Pyodide. Check that this computer is online. It said:", "no network"]
    assert list((tmp_path / "cache" / "hp67").iterdir()) == []


@pytest.mark.parametrize(
    ("name", "words"), [("letter.html", "--force"), ("page.txt", "End the name in .html"), ("no/page.html", "folder")]
)
def test_output_is_refused_before_any_work(hp67, tmp_path, name, words):
    (tmp_path / "letter.html").write_text("Dear reader")
    result = hp67("web", "--output", tmp_path / name)
    assert (result.exit_code, words in result.output) == (2, True)
    assert (tmp_path / "letter.html").read_text() == "Dear reader"
