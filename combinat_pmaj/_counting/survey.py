"""Measures a walk before it is taken: to pack its polynomials, and to refuse it in time."""

from functools import cache
from math import prod
from operator import add

from .._limits import check
from .statistics import CLOSE, END, OPEN, START, Step
from .walk import Vector, Walk, top_of

_STATE_BYTES = 200  # what Python spends on a state, beside its polynomial
_SAMPLES = 128  # at most this many vertices are weighed, each for its neighbours too


Bounds = tuple[int, Vector]  # on a number of completions, and on what they add to each statistic


def survey(walk: Walk, keep: bool, stop: int) -> tuple[Bounds, Bounds]:
    """Return bounds for the whole walk, and for the part of it after the vertex ``stop``.

    This goes back over the heights alone, and the reading says how many states stand behind
    each. The cost is checked on the way, so a hopeless walk is refused early. With ``keep``,
    all positions stay in memory.
    """
    paths, tallest = walk.paths, walk.caps["height"]
    widths, costs = _check_steps(walk)
    most = cache(lambda height, kind: _most_added(walk, height, kind))
    combine = [max if s.peak else add for s in walk.tracked]
    zero = (0,) * len(combine)
    budget = _Budget(walk, keep)
    stride = paths.n // _SAMPLES + 1
    later = {(0, 0): (1, zero)}  # from height and spare to completions and their degrees
    part = 1, zero
    for v in range(paths.n, 0, -1):
        kinds = [kind for kind in range(4) if paths.types(v) >> kind & 1]
        layer = {}
        for spare, heights in paths.bands(v - 1, tallest):
            for height in heights:
                ways, degrees = 0, zero
                for kind in kinds:
                    closes, opens = kind >> 1, kind & 1
                    starts = paths.k is not None and not closes
                    after = later.get((height - closes + opens, spare - starts))
                    if after and closes <= height:
                        ways += after[0] * (height - closes + 1 if opens else 1)
                        if combine:
                            found = zip(degrees, combine, most(height, kind), after[1])
                            degrees = tuple([max(d, join(a, b)) for d, join, a, b in found])
                if ways:
                    layer[height, spare] = ways, degrees
        later = layer
        if v - 1 == stop and layer:
            counts, vectors = zip(*layer.values())
            part = max(counts), tuple(map(max, zip(*vectors)))
        if (v - 1) % stride == 0:
            budget.weigh([(widths[h], costs[h], *rest) for (h, _), rest in layer.items()], stride)
    return later.get(walk.start[:2], (0, zero)), part


def _check_steps(walk: Walk) -> tuple[list[int], list[int]]:
    """Return the number of states, and of steps from them, at each height."""
    paths, tallest = walk.paths, walk.caps["height"]
    check("steps", 4 * paths.n, walk.subject, at_least=True)
    # The records of a peak statistic multiply the states by about this much.
    records = prod(
        1 + min(walk.caps.get(s.bounds, tallest), tallest) // 5 for s in walk.tracked if s.peak
    )
    widths, costs = [], []
    for _, (width, openings) in zip(range(tallest + 1), walk.reading.widths(walk.caps)):
        widths.append(width * records)
        costs.append(widths[-1] * (3 + openings))
        check("steps", costs[-1], walk.subject, at_least=True)
    steps = 0
    for v in range(paths.n):
        steps += sum(sum(costs[h.start : h.stop : h.step]) for _, h in paths.bands(v, tallest))
        check("steps", steps, walk.subject, at_least=True)
    return widths, costs


def _most_added(walk: Walk, height: int, kind: int) -> Vector:
    """Return the most that a vertex of one type can add to each statistic."""
    closes, opens = kind >> 1, kind & 1
    first = Step(CLOSE if closes else START, height)
    h = height - closes
    seconds = [Step(END, h, not closes)]
    if opens:
        seconds = [Step(OPEN, h, False, t, g, h + 1, h + 1) for t in (0, h) for g in (0, h)]
    return tuple(rule(first) + max(map(rule, seconds)) for rule in walk.rules)


class _Budget:
    """Estimates the memory and the work of the packed polynomials, one vertex at a time.

    A polynomial is a stack of rows, one for each power of its slowest variable. Which that
    is shows only at the end, so the rows are counted for each candidate.
    """

    def __init__(self, walk: Walk, keep: bool) -> None:
        self.subject, self.keep = walk.subject, keep
        self.tops = [
            top_of(walk.levels[s.name]) if s.name in walk.levels else None for s in walk.tracked
        ]
        self.sizes = [1] * max(len(self.tops), 1)
        self.held = [0] * len(self.sizes)  # rows in memory at once
        self.added = [0] * len(self.sizes)  # rows that pass through an addition
        self.states = self.bits = 0

    def weigh(self, layer: list[tuple[int, int, int, Vector]], repeats: int) -> None:
        """Take in the states, steps, completions and degrees at each height of one vertex."""
        if not layer:
            return
        self.bits = max(self.bits, *(ways.bit_length() for _, _, ways, _ in layer))
        self.states += 2 * repeats * sum(width for width, *_ in layer)
        for d, top in enumerate(self.tops or [0]):
            rows = [1 + degrees[d] if self.tops else 1 for *_, degrees in layer]
            self.sizes[d] = max(self.sizes[d], *rows)
            if top is not None:  # a level can fill all its rows, so each polynomial counts as one
                self.sizes[d], rows = min(self.sizes[d], top + 1), [1] * len(layer)
            held = sum(r * width for r, (width, *_) in zip(rows, layer))
            self.held[d] = (
                self.held[d] + 2 * repeats * held if self.keep else max(self.held[d], held)
            )
            self.added[d] += repeats * sum(r * steps for r, (_, steps, *_) in zip(rows, layer))
        slowest = self.sizes.index(max(self.sizes))
        padded = [size if top is None else 2 * size - 1 for size, top in zip(self.sizes, self.tops)]
        row = prod(padded[:slowest] + padded[slowest + 1 :]) * (self.bits // 8 + 1)
        spare_copies = 6 * row * self.sizes[slowest]
        if self.tops and self.tops[slowest] is not None:
            row *= self.sizes[slowest]
        if self.keep and not self.tops:
            row //= 2  # plain counts grow steadily to their full length
        memory = row * self.held[slowest] * 5 // 4 + spare_copies + _STATE_BYTES * self.states // 2
        check("memory", memory, self.subject, at_least=True)
        check("work", row * self.added[slowest] // 4, self.subject, at_least=True)
