"""Decides where everything goes in each kind of picture. Each layout returns plain data.

- ``arc_diagram``: a partition as points on a line, with its arcs above them.
- ``lattice_path``: a path of heights.
- ``foata_stage``: one stage of the Foata bijection, as a marked arc diagram.
- ``chord_diagram``: a partition on a circle, where two chords cross only if their arcs do.
- ``gallery``: many diagrams in a grid, each with some lines of text beside it.

An arc is a pair (i, j). For the right end r of an arc, sigma(r) is the sequence of labels whose
descents pmaj counts: see ``SetPartition.pmaj``.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from math import cos, hypot, inf, pi, sin
from typing import NamedTuple

from .picture import Arc, Band, Circle, Dot, Item, Line, Panel, Picture, Text, text_width
from .style import FLATTENING, ROW

Pair = tuple[int, int]
HIGHLIGHT = "green"
_NEIGHBOURS = 50  # how many arcs a label avoids; among more, no place is clear


class Annotations(NamedTuple):
    """What a diagram shows beside its points and arcs.

    ``labels`` has a label for each arc, and ``sigma`` the sequences sigma(r), whose descents are
    underlined. Each pair of arcs in ``crossings`` gets a dot where they meet, and the arcs in
    ``highlight`` are coloured.
    """

    labels: Mapping[Pair, int] = {}
    sigma: Mapping[int, Sequence[int]] = {}
    crossings: Sequence[tuple[Pair, Pair]] = ()
    highlight: Collection[Pair] = ()


_PLAIN = Annotations()


def _letters(shown: Annotations) -> Iterator[tuple[int, float, str, bool]]:
    """Yield each letter of each sigma(r): r, its distance from r, its text, and if it descends."""
    for r, word in shown.sigma.items():
        for k, (label, following) in enumerate(pairwise([*word, inf])):
            yield r, ROW * (1.25 * k + 2.4), str(label), label > following


def arc_diagram(n: int, pairs: Sequence[Pair], shown: Annotations = _PLAIN) -> Picture:
    """Lay out the points 1..n on a line, with the arcs above them and each sigma(r) below r."""
    curves = [Arc(i, 0, j, HIGHLIGHT if (i, j) in shown.highlight else "ink") for i, j in pairs]
    if shown.labels:
        curves = _labelled(curves, [str(shown.labels[pair]) for pair in pairs])
    items: list[Item] = list(curves)
    for v in range(1, n + 1):
        items += Dot(v, 0), Text(v, -ROW, str(v))
    for (a, c), (b, d) in shown.crossings:
        # Both curves are half circles flattened alike, so they meet where
        # (x - a)(c - x) = (x - b)(d - x).
        x = (b * d - a * c) / (b + d - a - c)
        items.append(Dot(x, Arc(a, 0, c).height_at(x), "red"))
    letters = [Text(r, -far, text, "blue", descent) for r, far, text, descent in _letters(shown)]
    bottom = min([-ROW, *[letter.y for letter in letters]]) - ROW
    top = FLATTENING * max((j - i for i, j in pairs), default=0) / 2
    return [Panel([*items, *letters], 0.3, n + 0.7, bottom, top + ROW)]


def _labelled(curves: list[Arc], labels: list[str]) -> list[Arc]:
    """Put each label on its arc, near the top, where other arcs and labels are farthest."""
    result: list[Arc] = []
    for arc, label in zip(curves, labels):
        near = [c for c in curves if c != arc and c.x < arc.x2 and arc.x < c.x2][:_NEIGHBOURS]
        middle, stride = (arc.x + arc.x2) / 2, (arc.x2 - arc.x) / 24
        places = [middle + k * stride for k in sorted(range(-9, 10), key=abs)]
        best = max(places, key=partial(_room, arc, near, result[-_NEIGHBOURS:]))
        result.append(arc._replace(label=label, label_x=best))
    return result


def _room(arc: Arc, near: list[Arc], labelled: list[Arc], x: float) -> float:
    """Return how clear a label at x on an arc is of other arcs and labels, up to one row."""
    y = arc.height_at(x)
    to_arcs = (abs(c.height_at(x) - y) for c in near if c.x < x < c.x2)
    to_labels = (hypot(x - c.label_x, y - c.height_at(c.label_x)) / 2 for c in labelled)
    return min([ROW, *to_arcs, *to_labels])


def lattice_path(heights: Sequence[int]) -> Picture:
    """Lay out a path by its 2n + 1 heights, half a unit to a step, and red below the axis."""
    n = len(heights) // 2
    bottom = min(heights) / 2
    items: list[Item] = [Line(0.5, 0, n, 0, "faint", dashed=True)]
    for k, (a, b) in enumerate(zip(heights, heights[1:])):
        items.append(Line(0.5 + k / 2, a / 2, 0.5, (b - a) / 2, "red" if min(a, b) < 0 else "ink"))
    items += (Dot(0.5 + v, heights[2 * v] / 2) for v in range(n + 1))
    items += (Text(v, bottom - ROW, str(v)) for v in range(1, n + 1))
    return [Panel(items, 0, n + 1, bottom - 2 * ROW, max(heights) / 2 + ROW)]


def foata_stage(
    n: int,
    number: int,
    before: Sequence[Pair],
    new: Pair,
    critical: tuple[Pair | None, Pair | None],
    regions: Sequence[Sequence[int]],
) -> Picture:
    """Lay out the stage ``number`` of the Foata bijection.

    ``before`` has the arcs that the stage starts from, and ``new`` is the arc that it adds.
    ``critical`` is the arcs e_L and e_S, each None if there is none. ``regions`` has the points of
    R0, R1 and R2.
    """
    [panel] = arc_diagram(n, [*before, new])
    title = [(f"stage {number}", "ink")]
    colours: dict[tuple[float, float], str] = {}
    for name, pair, colour in zip(
        ("new", "e_L", "e_S"), (new, *critical), ("green", "red", "blue")
    ):
        if pair:
            title.append((f"{name} ({pair[0]},{pair[1]})", colour))
            colours[pair] = colour
    items = [
        item._replace(colour=colours.get((item.x, item.x2), "ink"), dashed=(item.x, item.x2) == new)
        if isinstance(item, Arc)
        else item
        for item in panel.items
    ]
    for k, (region, colour) in enumerate(zip(regions, ("faint", "purple", "amber"))):
        items += (Band(v - 0.45, -ROW, v + 0.45, colour, f"R{k}") for v in region)
    return [panel._replace(items=items, bottom=panel.bottom - ROW, title=tuple(title))]


def chord_diagram(n: int, pairs: Sequence[Pair], shown: Annotations = _PLAIN) -> Picture:
    """Lay out the points 1..n clockwise from the top of a circle, with the arcs as chords.

    Here sigma(r) runs outwards from r.
    """
    radius = max(1.5, n / 6)

    def place(point: int, outside: float = 0) -> complex:
        angle = 2 * pi * (point - 1) / n
        return (radius + outside) * complex(sin(angle), cos(angle))

    # A place is a complex number. A chord is its start, and the vector from there to its end.
    chords = {(i, j): (place(i), place(j) - place(i)) for i, j in pairs}
    items: list[Item] = [Circle(0, 0, radius, "faint")]
    for pair, (start, run) in chords.items():
        colour = HIGHLIGHT if pair in shown.highlight else "ink"
        items.append(Line(start.real, start.imag, run.real, run.imag, colour))
    for v in range(1, n + 1):
        items += Dot(*_xy(place(v))), Text(*_xy(place(v, ROW)), str(v))
    for first, second in shown.crossings:
        (start, run), (other, other_run) = chords[first], chords[second]
        along = _across(other - start, other_run) / _across(run, other_run)
        items.append(Dot(*_xy(start + along * run), "red"))
    for pair, label in shown.labels.items():
        others = [chord for key, chord in chords.items() if key != pair][:_NEIGHBOURS]
        items.append(Text(*_xy(_clear_place(chords[pair], others)), str(label), "blue", boxed=True))
    reach = ROW
    for r, far, text, descent in _letters(shown):
        items.append(Text(*_xy(place(r, far)), text, "blue", underlined=descent))
        reach = max(reach, far)
    edge = radius + reach + ROW
    return [Panel(items, -edge, edge, -edge, edge)]


def _xy(z: complex) -> tuple[float, float]:
    return z.real, z.imag


def _across(a: complex, b: complex) -> float:
    """Return the cross product of two plane vectors, given as complex numbers."""
    return (a.conjugate() * b).imag


def _clear_place(chord: tuple[complex, complex], others: list[tuple[complex, complex]]) -> complex:
    """Return the place near the middle of a chord that is farthest from the others."""
    start, run = chord
    places = [start + run * (0.5 + k / 24) for k in sorted(range(-8, 9), key=abs)]
    return max(
        places, key=lambda z: min([ROW, *(abs(_across(z - s, r) / abs(r)) for s, r in others)])
    )


_WIDTH = 24  # of a gallery, in units; scaled to the width of an article, it is still legible
_GAP = 0.8  # between a caption and the next diagram


def gallery(diagrams: Sequence[Panel], captions: Sequence[Sequence[str]]) -> Picture:
    """Lay out some diagrams in a grid, each with the lines of its caption on its right.

    Each row of the grid is a panel of its own, so that a page can break between rows.
    """
    if not diagrams:
        return [Panel([], 0, 1, -ROW, ROW)]
    left, right = min(d.left for d in diagrams), max(d.right for d in diagrams)
    longest = max((text_width(line) for lines in captions for line in lines), default=0)
    width = right - left + longest + _GAP
    across = min(max(int(_WIDTH // width), 1), len(diagrams))
    rows = []
    for start in range(0, len(diagrams), across):
        row = diagrams[start : start + across]
        items: list[Item] = []
        for k, (diagram, lines) in enumerate(zip(row, captions[start:])):
            shift = k * width - left
            items += (_moved(item, shift) for item in diagram.items)
            items += (
                Text(shift + right, 1.2 * ROW * ((len(lines) - 1) / 2 - m), line, centred=False)
                for m, line in enumerate(lines)
            )
        half = 0.6 * ROW * (len(captions[start]) + 1)
        bottom, top = min(-half, *(d.bottom for d in row)), max(half, *(d.top for d in row))
        rows.append(Panel(items, 0, across * width, bottom, top))
    return rows


def _moved(item: Item, shift: float) -> Item:
    if isinstance(item, Arc):
        return item._replace(x=item.x + shift, x2=item.x2 + shift, label_x=item.label_x + shift)
    if isinstance(item, Band):
        return item._replace(x=item.x + shift, x2=item.x2 + shift)
    return item._replace(x=item.x + shift)
