"""A trace lists every remembered step with the stack that it left, as rows or as text."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from itertools import islice

from hp67.arithmetic.numbers import all_digits
from hp67.debugger.history import History, state_at
from hp67.tables import table

FORMATS = ("table", "csv", "jsonl")
COLUMNS = ("step", "instruction", "x", "y", "z", "t", "last_x")

TraceRow = dict[str, int | str]


def trace_rows(history: History) -> Iterator[TraceRow]:
    # The oldest moment is a state only: the move that led to it has been forgotten.
    for moment in islice(history.forwards(), 1, None):
        if moment.move.step:
            m = state_at(moment)
            stack = map(all_digits, (m.x, m.y, m.z, m.t, m.last_x))
            values: list[int | str] = [moment.move.step, moment.move.text, *stack]
            yield dict(zip(COLUMNS, values, strict=True))


def trace_text(rows: Iterable[TraceRow], form: str) -> str:
    if form == "jsonl":
        return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
    if form == "csv":
        text = io.StringIO()
        writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue()
    cells = ([f"{row['step']:03}", *(str(row[column]) for column in COLUMNS[1:])] for row in rows)
    return table([["step", "instruction", "X", "Y", "Z", "T", "LASTX"], *cells], "><>>>>>") + "\n"
