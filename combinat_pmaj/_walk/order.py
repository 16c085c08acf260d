"""The paths of a walk in order: iteration, rank and unrank.

Partitions are ordered by their choices, step by step. A *node* is a position, a state and the
exponents so far. The nodes are unfolded on demand, each edge with its number of ways to
finish, and an edge with none is left out.

>>> from combinat_pmaj._walk.order import *
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> from combinat_pmaj._walk.tally import tally_of
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> order = counted_order(tally_of(graph_of(Problem("all partitions of [3]", Paths(3)))))
>>> order.count(), order.unrank(2), order.rank((0, 3, 0, 0))  # the table of 13-2
(5, (0, 3, 0, 0), 2)
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import add
from typing import Any

from .._kernels.arcs import Right
from .._kernels.cursor import Cursor, Edge, Node, rank_of
from .._support.limits import check
from .links import Link, State
from .problem import Problem
from .readings import FLAT, Reading, Vector
from .tally import Table, Tally
from .walk import Walk

_MOST_EDGES = 100_000  # the order forgets its edges and starts again past this many


class Order:
    """The paths of ``length`` steps along ``links`` for which ``ways`` is never 0."""

    def __init__(
        self,
        reading: Reading,
        length: int,
        start: tuple[State, Vector],
        links: Callable[[int, State], Sequence[Link]],
        ways: Table,
    ) -> None:
        self.reading, self.length, self._links, self._ways = reading, length, links, ways
        self._root = Node((0, *start))
        self._nodes: dict[Any, Node] = {}
        self._edges = 0

    def _expand(self, node: Node) -> list[Edge]:
        if self._edges > _MOST_EDGES:
            forgotten, self._nodes, self._edges = self._nodes, {}, 0
            for old in [self._root, *list(forgotten.values())]:
                old.edges = old.tails = None
        position, state, sums = node.key
        edges: list[Edge] = []
        before = 0
        for link in self._links(position, state):
            run = link.run
            together = 1 if any(run.slopes) else run.count
            totals = tuple(map(add, sums, run.amounts))
            for choice in range(link.choice, link.choice + run.count, together):
                key = position + 1, link.target, totals
                if ways := self._ways(*key):
                    target = self._nodes.setdefault(key, Node(key))
                    edges.append(Edge(choice, choice + together, target, ways, before))
                    before += together * ways
                totals = tuple(map(add, totals, run.slopes))
        for edge, sibling in zip(edges, edges[1:]):
            edge.sibling = sibling
        self._edges += len(edges)
        node.edges = edges
        return edges

    def elements(self, start: Right | None, cls: type, parent: object) -> Iterator[Any]:
        """Iterate from a table on, or from the first, over instances of a subclass of ``Table``."""
        choices = [FLAT] * self.length if start is None else self.reading.encode(start)
        return self._cursor(choices, cls, parent)

    def last(self, cls: type, parent: object) -> Any:
        """Return the last element."""
        return next(self._cursor([self.length] * self.length, cls, parent))

    def _cursor(self, choices: list[int], cls: type, parent: object) -> Iterator[Any]:
        """Iterate from these choices on. Where one is out of range, the nearest is taken."""
        decode = None if self.reading.chooses_slots else self.reading.decode
        return Cursor(self._root, self._expand, choices, decode, cls, parent)

    def paths(self) -> Iterator[list[int]]:
        """Yield each path that has an element, as a choice 0 or ``FLAT`` for each step."""
        path: list[int] = []
        stack = [(0, FLAT, [self._root])]
        while stack:
            depth, choice, nodes = stack.pop()
            if depth:
                path[depth - 1 :] = [choice]
            if depth == self.length:
                yield list(path)
                continue
            edges = [edge for node in nodes for edge in node.edges or self._expand(node)]
            for choice in 0, FLAT:  # so that flat steps leave the stack first
                if reached := {e.target.key: e.target for e in edges if min(e.start, 0) == choice}:
                    stack.append((depth + 1, choice, list(reached.values())))


class CountedOrder(Order):
    """An order whose ``ways`` are the true numbers, so that it has ranks."""

    def count(self) -> int:
        """Return the number of elements."""
        return self._ways(*self._root.key)

    def rank(self, right: Right) -> int:
        """Return the number of elements before a member."""
        return rank_of(self._root, self._expand, self.reading.encode(right))

    def unrank(self, rank: int) -> Right:
        """Invert ``rank``."""
        node, choices = self._root, []
        for _ in range(self.length):
            for edge in node.edges or self._expand(node):
                size = (edge.stop - edge.start) * edge.ways
                if rank < size:
                    break
                rank -= size
            offset, rank = divmod(rank, edge.ways)
            choices.append(edge.start + offset)
            node = edge.target
        return self.reading.decode(choices)


def counted_order(tally: Tally) -> CountedOrder:
    """Build the table of a tally whose variables all have levels, and return its order."""
    graph, layers = tally.graph, tally.graph.layers
    tally.check(tally.cost_of_table())
    start = graph.start, (0,) * len(graph.variables)
    return CountedOrder(
        graph.reading, len(layers) - 1, start, lambda p, state: layers[p][state], tally.table()
    )


def uncounted_order(problem: Problem) -> Order:
    """Return the order of a problem with no total, whose paths foresee. It needs no table."""
    check("steps", 4 * problem.paths.n, problem.subject)
    walk = Walk(problem)
    ways = partial(_can_finish, walk) if problem.all_conditions() else lambda *_: 1
    return Order(walk.reading, 2 * problem.paths.n, (walk.start, ()), walk.links, ways)


def _can_finish(walk: Walk, position: int, state: State, _: Vector) -> int:
    if not state.endings:
        return walk.can_finish(position, state)
    return any(walk.can_finish(position + 1, link.target) for link in walk.links(position, state))
