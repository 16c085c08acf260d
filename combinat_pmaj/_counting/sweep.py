"""Counts the completions from every state of a walk, from the last position to the first."""

from collections import Counter
from typing import Any

from .._limits import check
from .packing import Packing, geometric
from .progress import Progress
from .survey import survey
from .walk import State, Vector, Walk

# The state reached, the shift of the least choice, the shift from each to the next, and
# the number of choices.
Link = tuple[int, int, int, int]


class Sweep:
    """The packed generating functions of a walk. With ``keep``, those of all positions stay."""

    def __init__(self, walk: Walk, keep: bool, progress: bool | None = None) -> None:
        self.walk = walk
        self.packing = Packing(walk, *survey(walk, keep))
        self.states = [walk.start]  # a state goes by its index here
        self.index = {walk.start: 0}
        self.table: dict[int, dict[int, Any]] = {}
        self._links: dict[int, dict[int, list[Link]]] = {}  # by vertex types, then by state
        self._strides: set[int] = set()
        with Progress(progress, 4 * walk.paths.n, "step") as bar:
            self.total = self._backward(self._forward(bar), keep, bar)
        self._links.clear()

    def completions(self, position: int, state: State, sums: Vector) -> int:
        """Count the elements that go on from a state, given the partial sums of the statistics."""
        polynomial = self.table[position].get(self.index.get(state, -1))
        return 0 if polynomial is None else self.packing.completions(polynomial, sums)

    def _forward(self, bar: Progress) -> list[list[int]]:
        """Find the states at each position."""
        walk, states = self.walk, self.states
        layers = [[0]]
        steps = 0
        for position in range(2 * walk.paths.n):
            types = walk.types_at(position)
            links = self._links.setdefault(types, {})
            for state in layers[-1]:
                if state not in links:
                    links[state] = self._link(types, states[state])
                steps += len(links[state])
            check("steps", steps, walk.subject, at_least=True)
            reached = {link[0] for state in layers[-1] for link in links[state]}
            layers.append([s for s in sorted(reached) if walk.is_alive(position + 1, states[s])])
            bar.advance(1)
        return layers

    def _link(self, types: int, state: State) -> list[Link]:
        packing, links = self.packing, []
        for _, count, after, adds, slopes in self.walk.moves(types, state):
            run = range(count) if packing.mask is None else packing.clip(count, adds, slopes)
            if not run:
                continue
            shift, stride = packing.shift(adds), 0
            if count > 1:
                stride = packing.shift(slopes)
                shift += stride * (run[0] if stride >= 0 else run[-1])
                self._strides.add(abs(stride))
            target = self.index.setdefault(after, len(self.states))
            if target == len(self.states):
                self.states.append(after)
            links.append((target, shift, abs(stride), len(run)))
        return links

    def _backward(self, layers: list[list[int]], keep: bool, bar: Progress) -> Any:
        """Return the polynomial of the whole walk.

        A run of c choices weighs (X^c - 1) / (X - 1). Where it can, the sweep multiplies by
        the numerator alone, and by X - 1 on the other moves of that position, and divides
        once at the end. Only that quotient need fit the packing.
        """
        from gmpy2 import divexact, mpz

        mask = self.packing.mask
        deferred = max(self._strides) if len(self._strides) == 1 and mask is None else 0
        divisions = 0
        later = dict.fromkeys(layers.pop(), self.packing.end)
        while layers:
            if keep:
                self.table[len(layers)] = later
            states = layers.pop()
            links = self._links[self.walk.types_at(len(layers))]
            defer = bool(deferred) and any(link[3] > 1 for s in states for link in links[s])
            divisions += defer
            uses = Counter([] if keep else [link[0] for s in states for link in links[s]])
            layer = {}
            for state in states:
                total = None
                for target, shift, stride, count in links[state]:
                    term = later.get(target)
                    if term is None:
                        continue
                    if not keep:
                        uses[target] -= 1
                        if not uses[target]:
                            del later[target]
                    if defer:
                        term = (term << deferred * count) - term
                    elif count > 1:
                        term = geometric(term, stride, count)
                    if shift:
                        term <<= shift
                    total = term if total is None else total + term
                if total is not None:
                    layer[state] = total if mask is None else total & mask
            later = layer
            bar.advance(1)
        self.table[0] = later
        return divexact(later.get(0, mpz(0)), ((mpz(1) << deferred) - 1) ** divisions)
