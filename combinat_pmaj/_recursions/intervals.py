"""The recursion on intervals, for rules that read the points of noncrossing blocks.

A block of a noncrossing partition cuts the other points into intervals, which are partitioned
independently. A rule reads each block from left to right, and carries a *memory* along it.

Let F(i, j) be the sum over the partitions of the points i..j. Let G(i, m, j) be the sum over the
ways to go on up to j, if the block of i has the memory m after i. That block may end at i, and
leave F(i + 1, j). Or it has an arc to some k, which leaves F(i + 1, k - 1) under the arc, and G(k,
m', j) from k on, where m' is the next memory. Last, F(i, j) is G(i, m, j) for a block that starts
at i. Each of these steps is multiplied by its weight.
"""

from collections.abc import Hashable, Sequence
from functools import cache
from typing import Any, NamedTuple

from .._arithmetic.rings import Ring
from .._support import costs
from .._support.checks import listed, number
from .._support.limits import check
from .._support.watch import watched
from .._walk.automata import AtMost, Automaton, Transition
from .problem import Amounts, BlockProblem, Recursion, TooLong, Weigh, reads_whole_blocks

Memories = tuple[Hashable, ...]  # one for each automaton


class Extension(NamedTuple):
    """One more point for a block, with the memories after it and the amounts that it adds."""

    point: int
    memories: Memories
    amounts: Amounts


class _Counted(Automaton):
    """The condition that the size of a block is one of ``sizes``.

    Its memory is the size so far. That stops rising at ``_last``, from which on all sizes up to
    ``largest`` are allowed, so that there are few memories. A block of ``_most`` points cannot
    grow.
    """

    start = 0

    def __init__(self, sizes: Sequence[int], largest: int) -> None:
        self._sizes = {*sizes, largest + 1}  # a level on the blocks rules out what is larger
        self._last = max([s + 1 for s in range(1, largest + 1) if s not in self._sizes], default=1)
        self._most = sizes[-1] if sizes and sizes[-1] < largest else largest + 1

    def pay(self, memory: int, payment: int) -> Transition:
        return None if memory >= self._most else (min(memory + 1, self._last), 0)

    def finish(self, memory: int) -> int | None:
        return 0 if memory in self._sizes else None


class ByIntervals(Recursion):
    """The recursion for F and G above. A *state* is a point, with the memories of its block.

    The constructor finds every state. ``_states[i][memories]`` then holds the amounts for ending
    the block at i, or None if it cannot end there, and the list of its extensions.
    """

    is_beaten_by_plain_walk = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        rules = problem.rules
        is_needed = not all(rule.of_size for rule in rules)
        return problem.noncrossing and is_needed and all(rule.within for rule in rules)

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        (n, sizes, k, _), rules = problem.allowed, problem.rules
        self.why_large = f"{listed(r.name for r in rules if not r.of_size)} has many memories"
        # Refuse early, by an estimate of the fewest links, before any rule is called.
        least = n * n // 2
        if whole := [rule.name for rule in rules if rule.is_whole]:
            least, self.why_large = costs.blocks(n, sizes), reads_whole_blocks(whole)
        self._spend(least, most_steps)
        costs.Cost(work=costs.TERM * n**3 // 6).check(problem.subject, at_least=True)
        automata: list[Automaton] = [AtMost(r.within, r.most) for r in rules if r.within]
        self._automata = [*automata, _Counted(sizes, n if k is None else n - k + 1)]
        self._pays = [cache(a.pay) if r.of_size else a.pay for a, r in zip(automata, rules)]
        self._pays.append(self._automata[-1].pay)
        start = tuple([automaton.start for automaton in self._automata])
        self._starts = {link.point: link for link in self._links(start, range(1, n + 1))}
        self._states: list[dict[Memories, Any]] = [{} for _ in range(n + 1)]
        links = self.products = 0
        for i in watched(range(1, n + 1), "points"):
            if i in self._starts:
                self._states[i][self._starts[i].memories] = None
            for memories in self._states[i]:
                self._spend(links := links + n - i + 1, most_steps)
                onward = self._links(memories, range(i + 1, n + 1))
                self._states[i][memories] = self._end(memories), onward
                for link in onward:
                    self._states[link.point][link.memories] = None
                    self.products += n - link.point + 1
        self.held = sum([len(states) * (n - i) for i, states in enumerate(self._states)]) // 2 + 1
        self.most_terms = 4**n // (self.products + 1) + 1

    def _spend(self, links: int, most_steps: float) -> None:
        """Raise if so many links take more steps than ``most_steps``, or than the limit."""
        if costs.STEPS_OF_SIZE * links > most_steps:
            raise TooLong
        check("steps", costs.STEPS_OF_SIZE * links, self.problem.subject, True, self.why_large)

    def _links(self, memories: Memories, points: range) -> list[Extension]:
        """Return the extensions of a block by each of the points, where no automaton rejects it."""
        found = []
        for point in points:
            outcomes = []
            for pay, memory in zip(self._pays, memories):
                if (outcome := pay(memory, point)) is None:
                    break
                outcomes.append(outcome)
            else:
                following, amounts = zip(*outcomes)
                # The last automaton only checks the size, so its amount is dropped.
                found.append(Extension(point, following, amounts[:-1]))
        return found

    def _end(self, memories: Memories) -> Amounts | None:
        """Return the amounts for ending a block with these memories, or None if it cannot end."""
        amounts: list[Any] = []
        # Backwards, so that the size is checked before any rule is asked to finish.
        for automaton, memory in zip(self._automata[::-1], memories[::-1]):
            if (amount := automaton.finish(memory)) is None:
                return None
            amounts.append(amount)
        return tuple(amounts[:0:-1])

    def describe(self) -> str:
        states = number(sum(map(len, self._states)))
        return f"what is left of a noncrossing partition is some intervals. It has {states} states"

    def pieces(self) -> set[tuple[Amounts, int]]:
        found = {link.amounts for link in self._starts.values()}
        for end, links in (each for states in self._states for each in states.values()):
            found.update([link.amounts for link in links], [] if end is None else [end])
        return {(amounts, 1) for amounts in found}

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        """Return F(1, m) for each wanted m. The points i are taken from n down."""
        n, times, zero = self.problem.allowed.n, ring.times, ring.zero
        rest = [zero] * n + [ring.one]  # F(i + 1, j), indexed by j
        onward: dict[tuple[int, Memories], list[Any]] = {}  # G(k, m, j), a row for each (k, m)
        for i in watched(range(n, 0, -1), "points"):
            for memories, (end, links) in self._states[i].items():
                last = None if end is None else weight(end)
                row = [zero if last is None else times(last, x) for x in rest[i:]]
                arcs = [(k, m, w) for k, m, a in links if (w := weight(a)) is not None]
                under = [times(w, rest[k - 1]) for k, _, w in arcs]
                columns, reached = zip(*[onward[k, m][i:] for k, m, _ in arcs]), 0
                for j, column in enumerate(columns, i):
                    # The arcs are in order of their ends, and the first ``reached`` end by j.
                    reached += reached < len(arcs) and arcs[reached][0] == j
                    row[j - i] = sum(map(times, under[:reached], column), row[j - i])
                onward[i, memories] = [zero] * i + ring.tidy(row, len(onward) // 3 + 1)
            start = self._starts.get(i)
            rest = [zero] * (i - 1) + [ring.one] + [zero] * (n - i + 1)
            if start and (first := weight(start.amounts)) is not None:
                rest[i:] = ring.tidy([times(first, x) for x in onward[i, start.memories][i:]])
        return [rest[m] for m in self.problem.wanted()]
