"""Counts the completions from every state of a walk, from the last position to the first."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from .._limits import check
from .._progress import Progress
from .packing import Packing, geometric
from .survey import survey
from .walk import State, Vector, Walk

# The state reached, the shift of the least choice, the shift from each to the next, and
# the number of choices.
Link = tuple[int, int, int, int]


class Sweep:
    """The packed generating functions of a walk. With ``keep``, those of all positions stay.

    Most of the work lies past the first third of the vertices, where the polynomials are
    still small. A long sweep does that part in a narrower packing, if nothing forbids it.
    """

    def __init__(self, walk: Walk, keep: bool, progress: bool | None = None) -> None:
        self.walk, self.keep = walk, keep
        n = walk.paths.n
        # The survey sees heights alone, so only for an even reading do its bounds hold midway.
        narrow = n >= 20 and walk.reading.even and walk.tracked and not (keep or walk.levels)
        stop = 3 * n // 8 if narrow else 0
        whole, part = survey(walk, keep, stop)
        wide = Packing(walk, *whole)
        self._paths_count = whole[0]
        self._use(Packing(walk, *part, like=wide) if stop else wide)
        self.states = [walk.start]  # a state goes by its index here
        self.index = {walk.start: 0}
        self.table: dict[int, dict[int, Any]] = {}
        with Progress(progress, 4 * n, "step") as bar:
            layers = self._forward(bar)
            later = self._backward(
                layers, dict.fromkeys(layers.pop(), self.packing.end), 2 * stop, bar
            )
            if stop:
                later = {state: self.packing.repack(p, wide) for state, p in later.items()}
                self._use(wide)
                later = self._backward(layers, later, 0, bar)
        self._total = later.get(0, 0 * wide.end)
        self._links.clear()

    def _use(self, packing: Packing) -> None:
        self.packing = packing
        self._links: dict[int, dict[int, list[Link]]] = {}  # by vertex types, then by state

    def counts(self) -> dict[Vector, int]:
        """Return the number of elements for each tuple of values of the asked statistics."""
        counts = dict(self.packing.terms(self._total))
        # A coefficient that overflowed its packing would lower the sum.
        if not self.walk.restricted and sum(counts.values()) != self._paths_count:
            raise AssertionError(f"the counts for {self.walk.subject} do not add up; this is a bug")
        return counts

    def completions(self, position: int, state: State, sums: Vector) -> int:
        """Count the elements that go on from a state, given the partial sums of the statistics."""
        polynomial = self.table[position].get(self.index.get(state, -1))
        return 0 if polynomial is None else self.packing.completions(polynomial, sums)

    def _forward(self, bar: Progress) -> list[list[int]]:
        """Find the states at each position."""
        walk = self.walk
        layers = [[0]]
        steps = 0
        for position in range(2 * walk.paths.n):
            targets = [
                link[0] for links in self._links_from(position, layers[-1]) for link in links
            ]
            steps += len(targets)
            check("steps", steps, walk.subject, at_least=True)
            reached = sorted(set(targets))
            layers.append([s for s in reached if walk.is_alive(position + 1, self.states[s])])
            bar.advance(1)
        return layers

    def _links_from(self, position: int, states: list[int]) -> list[list[Link]]:
        types = self.walk.types_at(position)
        known = self._links.setdefault(types, {})
        for state in states:
            if state not in known:
                known[state] = self._link(types, self.states[state])
        return [known[state] for state in states]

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
            target = self.index.setdefault(after, len(self.states))
            if target == len(self.states):
                self.states.append(after)
            links.append((target, shift, abs(stride), len(run)))
        return links

    def _backward(
        self, layers: list[list[int]], later: dict[int, Any], stop: int, bar: Progress
    ) -> dict[int, Any]:
        """Use up the layers down to the position ``stop``, and return the polynomials there.

        A run of c choices weighs (X^c - 1) / (X - 1). Where it can, the sweep multiplies by
        the numerator alone, and by X - 1 on the other moves of that position, and divides
        once at the end. Only that quotient need fit the packing.
        """
        from gmpy2 import divexact, mpz

        divisor = mpz(1)
        while len(layers) > stop:
            if self.keep:
                self.table[len(layers)] = dict(later)
            states = layers.pop()
            links = self._links_from(len(layers), states)
            strides = {link[2] for row in links for link in row if link[3] > 1}
            deferred = strides.pop() if len(strides) == 1 and self.packing.mask is None else 0
            if deferred:
                divisor = (divisor << deferred) - divisor
            later = self._step_back(
                zip(states, links), Counter([k[0] for row in links for k in row]), later, deferred
            )
            bar.advance(1)
        self.table[stop] = later if self.keep else {}
        return {state: divexact(polynomial, divisor) for state, polynomial in later.items()}

    def _step_back(
        self,
        rows: Iterable[tuple[int, list[Link]]],
        uses: Counter[int],
        later: dict[int, Any],
        deferred: int,
    ) -> dict[int, Any]:
        """Sum over the moves from each state, freeing each later polynomial at its last use."""
        layer, mask = {}, self.packing.mask
        for state, links in rows:
            total = None
            for target, shift, stride, count in links:
                uses[target] -= 1
                term = later.get(target) if uses[target] else later.pop(target, None)
                if term is None:
                    continue
                if deferred:
                    term = (term << deferred * count) - term
                elif count > 1:
                    term = geometric(term, stride, count)
                if shift:
                    term <<= shift
                total = term if total is None else total + term
            if total is not None:
                layer[state] = total if mask is None else total & mask
        return layer
