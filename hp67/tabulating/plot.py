"""This module draws a table. No other in the package needs matplotlib."""

import math
from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hp67.tabulating.results import ResultRow, ResultTable

# More lines than this cannot be told apart by colour, and more points than this run into each other.
_MOST_LABELS = 10
_MOST_MARKED_POINTS = 60


def plot_table(table: ResultTable) -> Figure:
    """Draws each result in a panel of its own, against the input that has the most values.

    A grid has a line for each value of its other inputs. What a result was checked against is drawn as rings.
    """
    counts = [len({row.inputs[n] for row in table.rows}) for n in range(len(table.input_names))]
    across = counts.index(max(counts)) if counts else None
    others = [n for n, count in enumerate(counts) if n != across and count > 1]
    if math.prod(counts) > len(table.rows):
        # The rows are no grid, so their other inputs make no lines.
        others = []
    lines = defaultdict(list)
    for number, row in enumerate(table.rows, 1):
        label = ", ".join(f"{table.input_names[n]} = {row.inputs[n]}" for n in others)
        lines[label].append((number if across is None else float(row.inputs[across]), row))

    figure = Figure(figsize=(8, 2 + 3 * len(table.output_names)), layout="constrained")
    panels = figure.subplots(len(table.output_names), sharex=True, squeeze=False)[:, 0]
    for position, (name, axes) in enumerate(zip(table.output_names, panels, strict=True)):
        for label, points in lines.items():
            _draw_line(axes, sorted(points, key=lambda point: point[0]), position, label or name)
        axes.set_ylabel(name, parse_math=False)
        axes.grid(alpha=0.3)
    _draw_expected(panels[0], [point for points in lines.values() for point in points])
    panels[-1].set_xlabel("row" if across is None else table.input_names[across], parse_math=False)
    if len(lines) <= _MOST_LABELS and len(panels[0].lines) > 1:
        for text in panels[0].legend().get_texts():
            text.set_parse_math(False)
    return figure


def _draw_line(axes: Axes, points: list[tuple[float, ResultRow]], position: int, label: str) -> None:
    values = [float(row.outputs[position]) if row.outputs else math.nan for _, row in points]
    axes.plot([x for x, _ in points], values, marker="." if len(points) <= _MOST_MARKED_POINTS else "", label=label)


def _draw_expected(axes: Axes, points: list[tuple[float, ResultRow]]) -> None:
    size = 8 if len(points) <= _MOST_MARKED_POINTS else 2
    for verdict, colour in (("agrees", "black"), ("differs", "red")):
        if found := [(x, float(row.expected)) for x, row in points if row.expected and row.verdict == verdict]:
            x, y = zip(*found, strict=True)
            axes.plot(x, y, "o", color=colour, fillstyle="none", markersize=size, label=f"expected ({verdict})")
