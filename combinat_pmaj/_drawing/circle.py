"""The layout of a partition on a circle, where two chords meet only if their arcs cross."""

from collections.abc import Collection, Mapping, Sequence
from math import cos, pi, sin

from .layouts import HIGHLIGHT, Pair
from .picture import Dot, Item, Line, Panel, Picture, Ring, Text
from .style import ROW

_NEIGHBOURS = 50  # how many chords a label avoids


def chord_diagram(
    n: int,
    pairs: Sequence[Pair],
    labels: Mapping[Pair, int] | None = None,
    sigma: Mapping[int, Sequence[int]] | None = None,
    crossings: Sequence[tuple[Pair, Pair]] | None = None,
    highlight: Collection[Pair] = (),
) -> Picture:
    """The points run clockwise from the top, and sigma(r) runs outwards from r."""
    radius = max(1.5, n / 6)

    def place(point: int, outside: float = 0) -> complex:
        angle = 2 * pi * (point - 1) / n
        return (radius + outside) * complex(sin(angle), cos(angle))

    chords = {(i, j): (place(i), place(j) - place(i)) for i, j in pairs}
    items: list[Item] = [Ring(0, 0, radius, "faint")]
    for pair, (start, run) in chords.items():
        colour = HIGHLIGHT if pair in highlight else "ink"
        items.append(Line(start.real, start.imag, run.real, run.imag, colour))
    for v in range(1, n + 1):
        items += Dot(*_xy(place(v))), Text(*_xy(place(v, ROW)), str(v))
    for first, second in crossings or ():
        (start, run), (other, other_run) = chords[first], chords[second]
        along = _across(other - start, other_run) / _across(run, other_run)
        items.append(Dot(*_xy(start + along * run), "red"))
    for pair, label in (labels or {}).items():
        others = [chord for key, chord in chords.items() if key != pair][:_NEIGHBOURS]
        items.append(Text(*_xy(_clear_place(chords[pair], others)), str(label), "blue", boxed=True))
    reach = ROW
    for r, word in (sigma or {}).items():
        for k, label in enumerate(word):
            descent = k + 1 < len(word) and label > word[k + 1]
            outside = ROW * (1.25 * k + 2.4)
            items.append(Text(*_xy(place(r, outside)), str(label), "blue", underlined=descent))
            reach = max(reach, outside)
    edge = radius + reach + ROW
    return [Panel(items, -edge, edge, -edge, edge)]


def _xy(z: complex) -> tuple[float, float]:
    return z.real, z.imag


def _across(a: complex, b: complex) -> float:
    """Return the cross product."""
    return (a.conjugate() * b).imag


def _clear_place(chord: tuple[complex, complex], others: list[tuple[complex, complex]]) -> complex:
    """Return the place near the middle of a chord that is farthest from the others."""
    start, run = chord
    places = [start + run * (0.5 + k / 24) for k in sorted(range(-8, 9), key=abs)]
    return max(
        places, key=lambda z: min([ROW, *(abs(_across(z - s, r) / abs(r)) for s, r in others)])
    )
