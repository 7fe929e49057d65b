"""The page draws from plain data, which is cut into sections. Only those that have changed are sent."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from hp67.errors import InputError
from hp67.files import printable
from hp67.listings.contents import counted
from hp67.machine.state import REGISTER_NAMES
from hp67.scripts.expectations import Outcome
from hp67.web.library import LibraryEntry, sides_of
from hp67.web.session import PageSession
from hp67.workspace.legends import key_labels
from hp67.workspace.view import CalculatorView

Section = dict[str, Any]

_MOST_LINES = 300
_MOST_WAITING_WORDS = 8
_VALUE_ORDER = ("T", "Z", "Y", "X", "LASTX", *REGISTER_NAMES[:10], *REGISTER_NAMES[20:], *REGISTER_NAMES[10:20])
# A line of instructions that is this long was broken to fit its file, and the next line goes on with it.
_FULL_LINE = 70
_NEW_ITEM = re.compile(r"\s|[-*•]\s|\d+[.)]\s|Key \w:")
_LONGEST_SUGGESTED_NAME = 60


class Sections:
    """Each section has a version, which goes up when it changes. A tab says which versions it has seen."""

    def __init__(self, session: PageSession) -> None:
        self._session = session
        self._latest: dict[str, tuple[int, Section]] = {}
        # A section that is slow to make is kept with whatever it was made from.
        self._made_from: dict[str, object] = {}

    def news(self, seen: Mapping[str, int]) -> dict[str, Section]:
        session = self._session
        view = session.workspace.view()
        self._update("settings", _settings(session))
        self._update("face", _face(session, view))
        self._update_for(
            "program", (session.workspace.steps(), view.title, view.captions), lambda: _program(session, view)
        )
        self._update("debugger", _debugger(session, view))
        self._update("output", _output(session, view))
        self._update("script", _script(session))
        # Reading every card takes a while in the browser, so it waits until someone wants to see them.
        if session.settings.pane in ("cards", "script"):
            self._update_for("library", session.library.revision, lambda: _library(session))
        return {
            name: {"version": version, "content": content}
            for name, (version, content) in self._latest.items()
            if seen.get(name) != version
        }

    def _update(self, name: str, content: Section) -> None:
        version, old = self._latest.get(name, (0, None))
        if content != old:
            self._latest[name] = version + 1, content

    def _update_for(self, name: str, source: object, make: Callable[[], Section]) -> None:
        if name not in self._made_from or self._made_from[name] != source:
            self._made_from[name] = source
            self._update(name, make())


def suggested_name(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower()))[:_LONGEST_SUGGESTED_NAME] or "program"


def paragraphs(instructions: str) -> list[str]:
    """Returns the paragraphs of some instructions, with the lines joined that were broken only to fit a file."""
    found = []
    for block in re.split(r"\n\s*\n", instructions.strip("\n")):
        text, previous = "", ""
        for line in map(printable, block.splitlines()):
            runs_on = len(previous) >= _FULL_LINE and not _NEW_ITEM.match(line)
            text, previous = f"{text} {line}" if runs_on else f"{text}\n{line}", line
        found.append(text.removeprefix("\n"))
    return [text for text in found if text.strip()]


def _label(title: str, captions: Mapping[str, str]) -> Section:
    return {"title": printable(title), "captions": {key: printable(text) for key, text in captions.items() if text}}


def _settings(session: PageSession) -> Section:
    settings = session.settings
    real_speed = session.workspace.runner.real_speed
    return {"pane": settings.pane, "sound": settings.sound, "realSpeed": real_speed, "draft": settings.draft}


def _face(session: PageSession, view: CalculatorView) -> Section:
    workspace, on = session.workspace, session.switched_on
    runner = workspace.runner
    return {
        "model": view.model,
        "display": runner.display if on else "",
        "lit": runner.lit if on else "",
        "working": session.is_working,
        "error": bool(view.error),
        "switches": {"power": "ON" if on else "OFF", "mode": view.switch, "printer": view.printer},
        "previews": _previews(session, view) if on else {},
        "card": _label(view.title, view.captions) if view.title or any(view.captions.values()) else None,
        "activity": printable(workspace.activity()) if on else "Switched off. Back, in the debugger, undoes that.",
        "offers": [{"label": label, "op": op} for label, op in _offers(session, view)],
        "writesData": workspace.saves_data,
    }


def _previews(session: PageSession, view: CalculatorView) -> dict[int, str]:
    """Returns what the display reads while a key is held down, for the keys that show a step."""
    if view.program_mode or view.running or view.error or view.card_wanted:
        return {}
    keys = {label: key for key, label in key_labels(view.model).items()}
    offsets = {}
    if not view.pending_keys:
        offsets = {"SST": 0, "R/S": 0, "BST": -1}
    elif view.pending_keys == (keys.get("h"),):
        offsets = {"SST": -1}
    return {keys[label]: session.workspace.step_display(offset) for label, offset in offsets.items() if label in keys}


def _offers(session: PageSession, view: CalculatorView) -> list[tuple[str, str]]:
    if view.error:
        return []
    if view.card_wanted == "write":
        return [("Feed a blank side", "feed_blank"), ("Save as a file…", "save")]
    if view.card_wanted == "read":
        return [(f"Feed side {session.other_side[1]}", "feed_other_side")] if session.other_side else []
    if view.program_mode and any(session.workspace.debugger.calculator.program.steps):
        return [("Feed a blank card", "feed_blank")]
    return []


def _program(session: PageSession, view: CalculatorView) -> Section:
    steps = [
        {
            "number": step.number,
            "name": step.name,
            "keycodes": step.keycodes,
            "label": step.label,
            "comment": printable(step.comment),
            "heading": "\n".join(paragraphs(step.heading)),
        }
        for step in session.workspace.steps()
    ]
    return _label(view.title, view.captions) | {
        "instructions": paragraphs(view.instructions),
        "listing": session.workspace.listing_text(),
        "fileName": suggested_name(view.title),
        "steps": steps,
    }


def _debugger(session: PageSession, view: CalculatorView) -> Section:
    workspace = session.workspace
    changed = workspace.changed()
    values = {name: view.values[name] for name in _VALUE_ORDER}
    values |= {f"F{number}": str(int(on)) for number, on in enumerate(view.flags)}
    modes = [view.angle_mode, f"{view.display_format} {view.display_digits}"]
    if view.swapped:
        modes.append("P⇄S")
    if view.returns:
        modes.append(f"returns to {' '.join(f'{step:03d}' for step in reversed(view.returns))}")
    waiting = workspace.debugger.waiting_keys(_MOST_WAITING_WORDS) if not workspace.runner.busy else []
    return {
        "pointer": view.pointer,
        "breakpoints": sorted(workspace.debugger.breakpoint_steps),
        "values": [
            {
                "name": name,
                "meaning": printable(view.register_names.get(name, "")),
                "value": value,
                "changed": name in changed,
            }
            for name, value in values.items()
        ],
        "modes": " · ".join(modes),
        "waiting": printable(f"Keys that are waiting: {' '.join(waiting)}") if waiting else "",
    }


def _output(session: PageSession, view: CalculatorView) -> Section:
    workspace = session.workspace
    shown = workspace.shown(-_MOST_LINES) if view.model == "67" else []
    return {
        "tape": {"lines": workspace.tape(-_MOST_LINES), "total": view.tape_length},
        "shown": {"lines": shown, "total": view.shown_length},
    }


def _script(session: PageSession) -> Section:
    outcomes = session.checks.outcomes
    return {
        "name": session.settings.script_name,
        "text": session.settings.script_text,
        "checks": [_check(outcome) for outcome in outcomes],
        "summary": _tally(session, outcomes) if session.checks.begun else "",
    }


def _check(outcome: Outcome) -> dict[str, str]:
    return {
        "place": outcome.place.rpartition("line ")[2],
        "what": printable(outcome.quantity),
        "expected": printable(outcome.printed),
        "found": outcome.emulator,
        "verdict": outcome.verdict,
        "note": f"The script says that this should be {printable(outcome.correction)}." if outcome.correction else "",
    }


def _tally(session: PageSession, outcomes: list[Outcome]) -> str:
    workspace = session.workspace
    if workspace.runner.busy:
        progress = "Playing."
    elif workspace.debugger.waiting_keys(1):
        progress = f"Stopped before the end. {printable(workspace.runner.stop.message)}".rstrip()
    else:
        progress = "Finished."
    if not outcomes:
        return f"{progress} Nothing has been checked."
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    parts = [f"{verdicts['agrees']} agreed", f"{verdicts['differs']} differed"]
    if verdicts["misprint"]:
        parts.append(counted(verdicts["misprint"], "known misprint"))
    return f"{progress} {counted(len(outcomes), 'check')}: {', '.join(parts)}."


def _library(session: PageSession) -> Section:
    library = session.library
    entries = list(library.own.values())
    for name in library.named.keys() - library.own.keys():
        try:
            entries.append(library.entry(name))
        except InputError:
            # The file has gone since the list was made.
            continue
    entries[len(library.own) :] = sorted(entries[len(library.own) :], key=lambda entry: entry.name)
    return {
        "cards": [_described(entry, entry.name in library.own) for entry in entries if not entry.is_script],
        "scripts": [entry.name for entry in entries if entry.is_script],
    }


def _described(entry: LibraryEntry, own: bool) -> Section:
    described = {"name": entry.name, "own": own, "title": "", "captions": {}, "instructions": [], "sides": 0}
    try:
        card = entry.card
    except InputError:
        return described | {"summary": "does not load as it is"}
    sides = 0 if entry.is_state else len(sides_of(card))
    parts = [counted(len(card.program.as_listed().steps), "step")] if card.program else []
    if entry.is_state or card.registers is not None:
        parts.append("a whole calculator" if entry.is_state else "data")
    if sides == 2:
        parts.append("two sides")
    described |= {"summary": ", ".join(parts), "sides": sides}
    if card.program and not entry.is_state:
        described["instructions"] = paragraphs(card.program.instructions)
    return described | _label(card.program.title, card.program.captions) if card.program else described
