"""The local server of `hp67 web` has two addresses: the page, and the one that takes the page's requests."""

import json
import re
import secrets
import socket
import socketserver
import sys
import time
from collections.abc import Callable
from http import HTTPStatus
from http.client import HTTP_PORT
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qs

from hp67.errors import InputError
from hp67.web.on_disk import DiskHost
from hp67.web.page import page_html
from hp67.web.protocol import BadRequest

# The page opens at most 8 MB of files at once, and base64 adds a third.
MAX_REQUEST_BYTES = 12_000_000
_LOOPBACK = "127.0.0.1"
_IDLE_SECONDS = 60
_DISCARD_SECONDS, _DISCARD_BYTES = 2, 1 << 20


class PageServer(ThreadingHTTPServer):
    # On Windows, reusing an address would let another program take the same port.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, host: DiskHost, port: int = 0) -> None:
        """Listens on this computer only. Port 0 stands for any that is free."""
        try:
            super().__init__((_LOOPBACK, port), _PageHandler)
        except OSError as error:
            reason = (error.strerror or "").lower()
            raise InputError(f"--port {port}: cannot be used ({reason}). Choose another, or leave it out.") from None
        self.host, self.token = host, secrets.token_urlsafe(24)
        # A browser leaves the usual port out of an address.
        port_part = "" if self.server_port == HTTP_PORT else f":{self.server_port}"
        self.own_hosts = {name + port_part for name in (_LOOPBACK, "localhost")}

    @property
    def url(self) -> str:
        return f"http://{_LOOPBACK}:{self.server_port}/?token={self.token}"

    def server_bind(self) -> None:
        # The standard method also looks up the computer's name, which can mean asking the network.
        socketserver.TCPServer.server_bind(self)
        self.server_name, self.server_port = _LOOPBACK, self.server_address[1]

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that closes its tab in the middle of a reply is no news."""
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Refusal(Exception):
    def __init__(self, status: HTTPStatus, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class _PageHandler(BaseHTTPRequestHandler):
    server: PageServer
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    timeout = _IDLE_SECONDS

    def do_GET(self) -> None:
        self._respond(self._page, "text/html")

    def do_POST(self) -> None:
        self._respond(self._answer, "application/json")

    def log_message(self, format: str, *args: Any) -> None:
        """The usual log would show the token, and a line for every key."""

    def _page(self) -> str:
        path, _, query = self.path.partition("?")
        self._check_sender(parse_qs(query).get("token", [""])[0])
        if path != "/":
            raise _Refusal(HTTPStatus.NOT_FOUND, "There is nothing at this address.")
        return page_html(self.server.host.session.workspace.debugger.calculator.model)

    def _answer(self) -> str:
        self._check_sender(self.headers.get("X-Token", ""))
        if self.path != "/calls":
            raise _Refusal(HTTPStatus.NOT_FOUND, "There is nothing at this address.")
        length = self.headers.get("Content-Length", "")
        if not re.fullmatch("[0-9]{1,18}", length) or "Transfer-Encoding" in self.headers:
            raise _Refusal(HTTPStatus.LENGTH_REQUIRED, "A request must say how long it is.")
        if int(length) > MAX_REQUEST_BYTES:
            raise _Refusal(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"A request may have {MAX_REQUEST_BYTES:,} bytes at most."
            )
        try:
            request = json.loads(self.rfile.read(int(length)))
        except (ValueError, RecursionError):
            raise _Refusal(HTTPStatus.BAD_REQUEST, "A request must be JSON.") from None
        try:
            return json.dumps(self.server.host.answer(request))
        except BadRequest as error:
            raise _Refusal(HTTPStatus.BAD_REQUEST, str(error)) from None

    def _check_sender(self, token: str) -> None:
        """Another web site can make a browser send requests here, but not with our Host, our Origin and the token."""
        host = self.headers.get("Host", "")
        if host not in self.server.own_hosts or self.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise _Refusal(HTTPStatus.FORBIDDEN, "This server answers only its own page.")
        if not secrets.compare_digest(token.encode(errors="replace"), self.server.token.encode()):
            raise _Refusal(
                HTTPStatus.FORBIDDEN, "The token is missing or old. Open the whole address that hp67 web printed."
            )

    def _respond(self, make_body: Callable[[], str], media_type: str) -> None:
        status = HTTPStatus.OK
        try:
            body = make_body().encode()
        except _Refusal as refusal:
            status, body, media_type = refusal.status, str(refusal).encode(), "text/plain"
        self.send_response(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Security-Policy", "frame-ancestors 'none'")
        if status is not HTTPStatus.OK:
            # The body of a refused request has not been read, and must not be taken for the next request.
            self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(body)
        if status is not HTTPStatus.OK:
            self._discard_rest()

    def _discard_rest(self) -> None:
        """Closing with bytes unread would reset the connection, and the sender might never see why it was refused."""
        self.connection.shutdown(socket.SHUT_WR)
        self.connection.settimeout(_DISCARD_SECONDS)
        deadline = time.monotonic() + _DISCARD_SECONDS
        while time.monotonic() < deadline and self.connection.recv(_DISCARD_BYTES):
            pass
