"""This module finds where a value came from, by going over the history again on a machine that keeps the record."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from hp67.arithmetic.numbers import all_digits
from hp67.debugger.history import History, Moment, state_at
from hp67.explain.findings import examine
from hp67.explain.last_key import number_name
from hp67.explain.page import page
from hp67.explain.record import HOLDERS, ProgramRun, RecordEntry, holder, origin, traced
from hp67.explain.recorder import Recorder
from hp67.machine import quantities
from hp67.scripts.actions import Press, ReadCard, WriteCard


def why(history: History, name: str) -> str:
    """Returns the formula of a value as it is now, from the key that calculated it, and its accuracy.

    If a digit is wrong, the steps that lost it follow.
    """
    name = number_name(name)
    history.catch_up()
    recorder, gaps = _replayed(history)
    number = recorder.numbers[HOLDERS.index(name)]
    entry = origin(number)
    if not entry and holder(number) in ("", name):
        reason = "was not calculated. It was keyed, set, read from a card, or is a constant of the program or power-on."
        if gaps:
            reason = "was not calculated by any move in the history."
        return "\n".join([f"{name} = {all_digits(number)} {reason}", *gaps])
    run = _run_that_made(entry, recorder)
    found = examine(recorder.record, run, {name: _as_made(number) if entry else number})
    lost_digits = found.accuracy[0].digits < found.digits
    return page(replace(found, warnings=[*gaps, *found.warnings]), rounding=lost_digits)


def _replayed(history: History) -> tuple[Recorder, list[str]]:
    """Returns the recorder, and a warning for whatever the history cannot show, which counts as exact."""
    moments = history.forwards()
    oldest = next(moments)
    state = state_at(oldest)
    recorder = Recorder(state.model, state.arithmetic)
    gaps = []
    if recorder.follow(oldest.snapshot):
        what = "the oldest move that is remembered" if history.forgotten else "the start of the history"
        gaps.append(f"The numbers that were there at {what} count as exact.")
    for moment in moments:
        actions = moment.move.actions
        _make_again(moment, recorder)
        if not recorder.follow(moment.snapshot):
            continue
        if actions and all(isinstance(action, ReadCard) for action in actions):
            recorder.recognise_data()
        else:
            gaps.append(f"The numbers left by '{moment.move.text}' count as exact.")
    return recorder, list(dict.fromkeys(gaps))


def _make_again(moment: Moment, recorder: Recorder) -> None:
    actions = moment.move.actions
    if moment.move.step:
        if not recorder.running:
            recorder.start()
        recorder.run(1)
    elif actions and isinstance(actions[0], Press) and recorder.can_run and not recorder.paused:
        # The debugger stops a program that it holds, and then presses the key. A running one it only stops.
        recorder.stop()
        if _changes_nothing(moment, recorder.numbers):
            return
    for action in actions:
        # No file is read or written twice. What a card brought is in the snapshot.
        if not isinstance(action, ReadCard | WriteCard):
            action.perform(recorder)


def _changes_nothing(moment: Moment, numbers: Sequence[Decimal]) -> bool:
    after = state_at(moment)
    return not after.running and [quantities.read(after, name) for name in HOLDERS] == list(numbers)


def _run_that_made(entry: RecordEntry | None, recorder: Recorder) -> ProgramRun:
    """Returns that run, together with whatever was done by hand before the next."""
    runs = recorder.record.runs
    position = max(n for n, run in enumerate(runs) if not entry or run.start.entries <= entry.index)
    run = replace(runs[position], then_by_hand=bool(entry and entry.index >= runs[position].end.entries))
    if position == len(runs) - 1:
        return replace(run, end=recorder.mark())
    end = runs[position + 1].start
    return replace(run, end=end._replace(numbers=tuple(map(_as_made, end.numbers))))


def _as_made(number: Decimal) -> Decimal:
    """Returns the number without the name that a later run knows it by."""
    return traced(number, origin(number))
