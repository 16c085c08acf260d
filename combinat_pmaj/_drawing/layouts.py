"""Where everything goes in each kind of picture."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from math import hypot

from .picture import Arc, Band, Dot, Item, Line, Panel, Picture, Text
from .style import FLATTENING, ROW

Pair = tuple[int, int]
HIGHLIGHT = "green"
_NEIGHBOURS = 50  # how many arcs a label avoids; among more, no place is clear


def arc_diagram(
    n: int,
    pairs: Sequence[Pair],
    labels: Mapping[Pair, int] | None = None,
    sigma: Mapping[int, Sequence[int]] | None = None,
    crossings: Sequence[tuple[Pair, Pair]] | None = None,
    highlight: Collection[Pair] = (),
) -> Picture:
    """Lay out the standard representation. sigma(r) runs downwards from r, descents underlined."""
    curves = [Arc(i, 0, j, HIGHLIGHT if (i, j) in highlight else "ink") for i, j in pairs]
    if labels:
        curves = _labelled(curves, [str(labels[pair]) for pair in pairs])
    items: list[Item] = list(curves)
    for v in range(1, n + 1):
        items += Dot(v, 0), Text(v, -ROW, str(v))
    for (a, c), (b, d) in crossings or ():
        x = (b * d - a * c) / (b + d - a - c)
        items.append(Dot(x, Arc(a, 0, c).height_at(x), "red"))
    depth = 1.0
    for r, word in (sigma or {}).items():
        for k, label in enumerate(word):
            descent = k + 1 < len(word) and label > word[k + 1]
            items.append(Text(r, -ROW * (1.25 * k + 2.4), str(label), "blue", underlined=descent))
        depth = max(depth, 1.25 * len(word) + 1.15)
    top = FLATTENING * max((j - i for i, j in pairs), default=0) / 2
    return [Panel(items, 0.3, n + 0.7, -ROW * (depth + 1), top + ROW)]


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
    y = arc.height_at(x)
    to_arcs = (abs(c.height_at(x) - y) for c in near if c.x < x < c.x2)
    to_labels = (hypot(x - c.label_x, y - c.height_at(c.label_x)) / 2 for c in labelled)
    return min([ROW, *to_arcs, *to_labels])


def lattice_path(heights: Sequence[int]) -> Picture:
    """Lay out a path, at half a unit to a step, with the part below the axis in red."""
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
    """Lay out the arcs that one stage starts from, with its new arc, critical arcs and regions."""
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
