"""Renders pictures and tables as plain ASCII.

A panel is written into a sparse grid of characters. An arc becomes a square bracket, whose *legs*
stand on its two points. Below, ``unit`` is the number of columns from one point to the next.
"""

from collections.abc import Sequence

from .._support import costs
from .picture import Arc, Band, Circle, Dot, Line, Panel, Picture, Text
from .style import ROW

Grid = dict[int, dict[int, str]]  # row, counted upwards, to column to character
_STROKES = {"ink": "-", "green": "~", "red": "=", "blue": "="}


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Return a table as text, with its cells aligned on the left in columns."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def render(picture: Picture) -> str:
    """Return a picture as text, with its panels one below the other."""
    return "\n\n".join(map(_panel, picture))


def _panel(panel: Panel) -> str:
    if any(isinstance(item, Circle) for item in panel.items):
        raise ValueError("a circle cannot be drawn as text; call svg, tikz or plot")
    texts = [item for item in panel.items if isinstance(item, Text)]
    lines = [item for item in panel.items if isinstance(item, Line)]
    widest = max((len(item.text) for item in texts), default=1)
    unit = 2 * (widest // 2 + 1) if lines else widest + 3  # columns from one point to the next
    _cost(panel, unit).check("the picture as text")
    grid: Grid = {}
    if lines:
        _path(grid, lines, unit)
    else:
        _arcs(grid, panel, unit)
    for item in panel.items:
        row = round(item.y / ROW)
        if isinstance(item, Text):
            column = round(unit * item.x) - len(item.text) // 2
            _write(grid, row, column, item.text + "*" * item.underlined)
        elif isinstance(item, Band):
            _write(grid, row - 1, unit * round(item.x) - 1, item.name)
    margin = min((min(row) for row in grid.values()), default=0)
    rows = [
        "".join(grid[row].get(column, " ") for column in range(margin, max(grid[row]) + 1))
        for row in sorted(grid, reverse=True)
    ]
    title = ["  ".join(phrase for phrase, _ in panel.title)] if panel.title else []
    return "\n".join(title + rows)


def _cost(panel: Panel, unit: int) -> costs.Cost:
    """Estimate the memory for a panel as text: the entries of its grid, and the final string.

    A bracket is as wide as the points that it spans. Its legs are no longer than that span, nor
    than the number of arcs.
    """
    spans = [int(item.x2 - item.x) for item in panel.items if isinstance(item, Arc)]
    marks = sum(unit * span + 2 * min(span, len(spans)) for span in spans) + unit * len(panel.items)
    rows = len(spans) if spans and max(spans) > 1 else 1
    rows += int((-panel.bottom if spans else panel.top - panel.bottom) / ROW)
    characters = rows * unit * int(panel.right - panel.left + 1)
    return costs.Cost(memory=costs.ENTRY * marks + 3 * characters)


def _write(grid: Grid, row: int, column: int, text: str) -> None:
    grid.setdefault(row, {}).update(enumerate(text, column))


def _path(grid: Grid, lines: list[Line], unit: int) -> None:
    """Draw each step in the row just above its lower end. Steps below the axis get a '!'."""
    bottom = min(round(min(line.y, line.y + line.dy) / ROW) for line in lines)
    for line in lines:
        if not line.dashed:
            stroke = "_" if not line.dy else "/" if line.dy > 0 else "\\"
            column, row = round(unit * line.x), round(min(line.y, line.y + line.dy) / ROW)
            padding = "_" * (unit // 2 - 1)
            _write(grid, row, column, stroke + padding if line.dy <= 0 else padding + stroke)
            if line.colour == "red":
                _write(grid, bottom - 2, column, "!" * (unit // 2))


def _arcs(grid: Grid, panel: Panel, unit: int) -> None:
    """Draw each arc as a bracket, above the shorter ones that it overlaps."""
    level_over: dict[int, int] = {}  # the highest bracket so far over the gap after each point
    brackets = []
    for arc in sorted((a for a in panel.items if isinstance(a, Arc)), key=lambda a: a.x2 - a.x):
        gaps = range(int(arc.x), int(arc.x2))
        level = 1 + max(level_over.get(gap, 0) for gap in gaps)
        level_over.update(dict.fromkeys(gaps, level))
        left, right = unit * gaps.start, unit * gaps.stop
        _write(grid, level, left, _STROKES[arc.colour] * (right - left))
        brackets.append((arc.label, level, left, right))
    dots = [item for item in panel.items if isinstance(item, Dot)]
    # A dot above the line of the points means that the crossings are to be marked.
    crossing = "X" if any(dot.y for dot in dots) else "|"
    for _, level, *ends in brackets:
        for column in ends:
            for row in range(1, level):
                below = grid[row].get(column)
                _write(grid, row, column, crossing if below in ("-", "~", "=") else below or "|")
            _write(grid, level, column, "+")
    for label, level, left, right in brackets:
        middle = (left + right) // 2 // unit * unit  # legs stand only on multiples of the unit
        _write(grid, level, middle + (unit - len(label) + 1) // 2, label)
    for dot in dots:
        if not dot.y:
            _write(grid, 0, round(unit * dot.x), "o")
