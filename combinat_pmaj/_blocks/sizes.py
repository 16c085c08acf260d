"""For rules on block sizes, what is left is known by its size, and by the memories of the rules.

With r points left and the memory m, the value b(r, m) is the sum over the sizes j of
C(r - 1, j - 1) w(m, j) b(r - j, m'), where m' is the next memory. With no memory, that is the
exponential formula.
"""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, partial
from heapq import heappop, heappush
from typing import Any

from .._arithmetic.rings import Ring
from .._kernels.states import Numbering
from .._support import costs
from .._support.checks import listed, number
from .._support.limits import check
from .._support.watch import Watch
from .._walk.problem.automata import AtMost, Automaton
from .._walk.problem.block_sizes import Shape
from . import first_block
from .first_block import Rest
from .problem import Amounts, BlockProblem, Recursion, TooLong, Weights

Link = tuple[int, int, Amounts]  # a size, the next memory, and what the rules give
Row = dict[int, list[Any]]  # for each memory that can finish, the sum for each weight


class BySizes(Recursion):
    """The memories are numbered from the start, 0."""

    knows_family = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return not problem.noncrossing and all(rule.on_sizes for rule in problem.rules)

    def __init__(self, problem: BlockProblem, patience: float) -> None:
        super().__init__(problem, patience)
        self.links: dict[int, list[Link]] = {}  # by memory, in the order of ``_fewest``
        self._fewest: list[int] = []  # the points that it takes to reach each
        self.ends: dict[int, Amounts] = {}  # the last amounts, where a partition may end
        self._find_memories(patience)
        n, _, k, _ = problem.allowed
        self.sizes = sorted({link[0] for links in self.links.values() for link in links})
        self.rows = first_block.number_of_rows(n, k, self.sizes, problem.every_size)
        used = sum([len(own) * (n - few) for own, few in zip(self.links.values(), self._fewest)])
        self.width = used // (n * len(self.sizes) + 1) + 1  # the memories of a row, on average
        is_narrow = self.sizes and k is None and not problem.every_size
        self.products = self.rows * len(self.sizes) * self.width // 2
        self.held = (min(n, 3 * self.sizes[-1]) if is_narrow else n) * self.width
        if len(self.links) == 1:
            self.most_terms = costs.shapes(n)

    def _find_memories(self, patience: float) -> None:
        subject, (n, sizes, _, shape), rules, *_ = self.problem
        automata: list[Automaton] = [AtMost(r.on_sizes, r.most) for r in rules if r.on_sizes]
        automata += [] if shape is None else [Shape(shape)]
        pays, finishes = [cache(a.pay) for a in automata], [cache(a.finish) for a in automata]
        memories, steps = Numbering(), 0
        because = f"{listed(rule.name for rule in rules)} has many memories"
        waiting = [(0, memories.number(tuple([automaton.start for automaton in automata])))]
        with Watch("memories") as watch:
            while waiting:
                points, source = heappop(waiting)
                if source in self.links:
                    continue
                fitting = sizes[: bisect_right(sizes, n - points)]
                if (steps := steps + costs.STEPS_OF_SIZE * (len(fitting) + 1)) > patience:
                    raise TooLong
                check("steps", steps, subject, True, because)
                watch.advance()
                own, links = memories.things[source], self.links.setdefault(source, [])
                self._fewest.append(points)
                last: list[Any] = [finish(memory) for finish, memory in zip(finishes, own)]
                if None not in last:
                    self.ends[source] = tuple(last[: len(rules)])
                for size in fitting:
                    outcomes: list[Any] = [pay(memory, size) for pay, memory in zip(pays, own)]
                    if None not in outcomes:
                        target = memories.number(tuple([memory for memory, _ in outcomes]))
                        links.append((size, target, tuple([a for _, a in outcomes[: len(rules)]])))
                        if target not in self.links:
                            heappush(waiting, (points + size, target))

    def bits(self) -> tuple[int, int]:
        n = self.problem.allowed.n
        return costs.count_bits(n), min(n // 2, max(self.sizes, default=0) * n.bit_length())

    def describe(self) -> str:
        memories = f" for each of {number(len(self.links))} memories" * (len(self.links) > 1)
        return f"what is left is known by its size. It has {number(self.rows)} rows{memories}"

    def pieces(self) -> set[tuple[Amounts, int]]:
        found = {(amounts, size) for links in self.links.values() for size, _, amounts in links}
        return found | {(amounts, 0) for amounts in self.ends.values()}

    def table(self, ring: Ring, weights: Weights) -> Iterator[tuple[Rest, Row]]:
        """Yield each rest with its values. The weights share the binomial coefficients."""
        n, _, k, _ = self.problem.allowed
        weighed = [
            (memory, [(size, target, weights(a)) for size, target, a in links if weights(a)])
            for memory, links in self.links.items()
        ]

        def row(points: int, terms: dict[int, tuple[Any, Row]]) -> Row:
            found = {}
            for memory, links in weighed[: bisect_right(self._fewest, n - points)]:
                products = [
                    (term[0], each, rest)
                    for size, target, each in links[:points]
                    if (term := terms.get(size)) and (rest := term[1].get(target))
                ]
                if products:
                    ways, own, later = zip(*products)
                    values = map(partial(ring.dot, ways), zip(*own), zip(*later))
                    found[memory] = ring.tidy([*values], min(points, self.held) // 3 + 1)
            return found

        sizes = sorted({link[0] for _, links in weighed for link in links})
        ends = {memory: weights(a) for memory, a in self.ends.items() if weights(a)}
        return first_block.rows(n, k, sizes, ends, row, self.problem.every_size)

    def sums(self, ring: Ring, weights: Weights, count: int) -> list[list[Any]]:
        k, wanted = self.problem.allowed.k, self.problem.wanted()
        found = {
            points: row[0]
            for (points, blocks), row in self.table(ring, weights)
            if blocks == (k or 0) and points in wanted and 0 in row
        }
        return [found.get(points, [ring.zero] * count) for points in wanted]
