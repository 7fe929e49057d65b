"""The page and Python have one kind of exchange, whichever carrier it goes by.

A request is `{"calls": [{"op": "press", "key": 7}, ...], "seen": {section: version}, "still": false}`. The reply has a
result for each call, the sections that the page has not seen, any notices and downloads, and `due`: the seconds after
which the page should ask again even if the user does nothing.
"""

import gc
import inspect
import time
import traceback
from collections.abc import Callable, Mapping
from functools import cache, partial
from types import UnionType
from typing import Any, get_args, get_origin

from hp67.errors import InputError
from hp67.files import printable
from hp67.web.operations import OPERATIONS
from hp67.web.sections import Sections
from hp67.web.session import NeedsAnswer, PageSession
from hp67.workspace.autosave import SAVE_SECONDS

MAX_CALLS = 200
# A program gets this many steps before the next key of a burst stops it. They are a minute of the real machine, and
# in the browser about half of the 100 ms within which a key must act.
_SETTLING_MOVES = 750
# Whoever pressed keys while Python was starting could not see that a program was still running.
_FIRST_SETTLING_MOVES = 20_000


class BadRequest(ValueError):
    """This is no request that the page would send."""


class PageProtocol:
    def __init__(self, session: PageSession, more_operations: Mapping[str, Callable[..., object]] = {}) -> None:
        self._session, self._sections = session, Sections(session)
        self._operations = {**OPERATIONS, **more_operations}
        self._save_due = 0.0

    def answer(self, request: object, save: Callable[[], None] = lambda: None) -> dict[str, Any]:
        """Carries out a request. `save` is called before the reply, so that whatever the page shows has been saved."""
        calls, seen, still = _parts(request)
        session = self._session
        results = []
        for number, call in enumerate(calls, 1):
            results.append(self._result(partial(self._carry_out, call)))
            if not still and results[-1].keys() <= {"value"}:
                early = not seen and number < len(calls)
                self._in_passing(partial(session.settle, _FIRST_SETTLING_MOVES if early else _SETTLING_MOVES))
        self._in_passing(lambda: session.pass_time(still, hurried=bool(calls)))
        # Saving after every slice would slow a running program down.
        if calls or not session.is_working or time.monotonic() >= self._save_due:
            self._in_passing(save)
            self._save_due = time.monotonic() + SAVE_SECONDS
        # A long run fills the debugger's history, and a search of that for garbage would keep a key waiting 0.1 s.
        if session.is_working:
            gc.freeze()
        else:
            gc.unfreeze()
        reply = {
            "results": results,
            "sections": self._sections.news(seen),
            "notices": session.notices,
            "downloads": session.downloads,
            "due": session.seconds_to_wait(still),
        }
        session.notices, session.downloads = [], []
        return reply

    def _carry_out(self, call: dict[str, Any]) -> object:
        arguments = dict(call)
        name = arguments.pop("op", None)
        if not isinstance(name, str) or name not in self._operations:
            raise InputError("The page has no such operation.")
        self._session.confirmed = arguments.pop("confirmed", False) is True
        operation = self._operations[name]
        signature = _signature(operation)
        try:
            signature.bind(self._session, **arguments)
        except TypeError:
            raise InputError(f"{name} was not given the arguments that it takes.") from None
        for argument, value in arguments.items():
            if not _is_of_type(value, signature.parameters[argument].annotation):
                raise InputError(f"{name} was given the wrong kind of value for {argument}.")
        return operation(self._session, **{argument: _encodable(value) for argument, value in arguments.items()})

    def _result(self, act: Callable[[], object]) -> dict[str, Any]:
        try:
            with self._session.acting():
                return {"value": act()}
        except NeedsAnswer as question:
            return {"question": printable(str(question))}
        except InputError as error:
            return {"error": "\n".join(map(printable, str(error).split("\n")))}
        except Exception as error:
            # A fault of ours must not end the page, which holds the user's work.
            traceback.print_exc()
            return {"error": printable(f"hp67 could not do that, through a fault of its own: {error!r}")}

    def _in_passing(self, act: Callable[[], object]) -> None:
        """Does something that the page did not ask for, so that an error has no call to go back to."""
        if error := self._result(act).get("error"):
            self._session.tell(error, "error")


def _parts(request: object) -> tuple[list[dict[str, Any]], dict[str, int], bool]:
    if not isinstance(request, dict):
        raise BadRequest("A request is a JSON object.")
    calls, seen = request.get("calls", []), request.get("seen", {})
    if not (_is_of_type(calls, list[dict[str, Any]]) and len(calls) <= MAX_CALLS and _is_of_type(seen, dict[str, int])):
        raise BadRequest(f"A request has a list of at most {MAX_CALLS} calls, and the versions that have been seen.")
    return calls, seen, request.get("still") is True


@cache
def _signature(operation: Callable[..., object]) -> inspect.Signature:
    return inspect.signature(operation)


def _is_of_type(value: Any, wanted: Any) -> bool:
    if wanted is Any:
        return True
    if isinstance(wanted, UnionType):
        return any(_is_of_type(value, each) for each in get_args(wanted))
    if type(value) is not (get_origin(wanted) or wanted):
        return False
    if not get_args(wanted):
        return True
    items = value.values() if isinstance(value, dict) else value
    return all(_is_of_type(item, get_args(wanted)[-1]) for item in items)


def _encodable(value: object) -> object:
    """JavaScript's strings may hold half of a character, which could never be saved."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else value
