"""The paths of a walk in order: iteration, rank and unrank.

Partitions are ordered lexicographically by their 2n choices. A *node* is a position, a state and
the exponents so far. An *edge* is a range of choices that lead from one node to the same next node.
It knows the number of *completions* of that node: its ways to finish within the levels. The edges
of a node are found on demand, and an edge with no completion is left out. So iteration never meets
a dead end.

An ``Order`` only has to know whether a node has any completion, and can iterate. A ``CountedOrder``
knows how many, and so has ranks too.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from operator import add
from threading import RLock
from typing import Any

from .._kernels.arcs import ArcTable
from .._kernels.cursor import Cursor, Edge, Node, rank_of
from .._kernels.states import Link
from .graph import Graph, Run, Vector
from .readings.base import FLAT, Reading
from .states import StateSpace
from .sums import Completions

_MOST_EDGES = 100_000  # the order forgets its edges and starts again past this many


class Order:
    """The partitions of a walk, in the order of their choices.

    ``length`` is the number of halves, and ``variables`` the number of variables. ``links`` takes a
    position and a state, and gives the links from there, which refer to ``runs``. ``ways`` is 0 for
    just those nodes that cannot finish.
    """

    def __init__(
        self,
        reading: Reading,
        length: int,
        variables: int,
        links: Callable[[int, int], Iterable[Link]],
        runs: Sequence[Run],
        ways: Completions,
    ) -> None:
        self.reading, self.length, self._links, self._ways = reading, length, links, ways
        self._runs = runs
        self._root = Node((0, 0, (0,) * variables))
        self._nodes: dict[Any, Node] = {}
        self._edges = 0
        self._lock = RLock()  # threads may share a parent, and a walk numbers its states as it goes

    def _expand(self, node: Node) -> list[Edge]:
        """Find the edges of a node, store them in it, and return them."""
        with self._lock:
            if self._edges > _MOST_EDGES:
                forgotten, self._nodes, self._edges = self._nodes, {}, 0
                for old in [self._root, *forgotten.values()]:
                    old.edges = old.tails = None
            edges = node.edges = self._edges_from(*node.key)
            self._edges += len(edges)
            return edges

    def _edges_from(self, position: int, state: int, sums: Vector) -> list[Edge]:
        edges: list[Edge] = []
        before = 0
        for first, reached, run in self._links(position, state):
            amounts, length, slopes = self._runs[run]
            # Choices that add the same amounts reach the same node, and so share an edge.
            together = 1 if any(slopes) else length
            totals = tuple(map(add, sums, amounts))
            for choice in range(first, first + length, together):
                key = position + 1, reached, totals
                if ways := self._ways(*key):
                    target = self._nodes.setdefault(key, Node(key))
                    edges.append(Edge(choice, choice + together, target, ways, before))
                    before += together * ways
                totals = tuple(map(add, totals, slopes))
        for edge, sibling in zip(edges, edges[1:]):
            edge.sibling = sibling
        return edges

    def elements(self, start: ArcTable | None, cls: type, parent: object) -> Iterator[Any]:
        """Iterate over the elements, from the arc table ``start`` on, or else from the first.

        Each is an instance of ``cls``, a subclass of ``Table``, and has the given parent.
        """
        choices = [FLAT] * self.length if start is None else self.reading.encode(start)
        return self._cursor(choices, cls, parent)

    def last(self, cls: type, parent: object) -> Any:
        """Return the last element, as an instance of ``cls`` with the given parent."""
        return next(self._cursor([self.length] * self.length, cls, parent))

    def _cursor(self, choices: list[int], cls: type, parent: object) -> Iterator[Any]:
        """Iterate from these choices on. Where one is out of range, the nearest is taken."""
        reading = self.reading.line or self.reading.decode
        return Cursor(self._root, self._expand, choices, reading, cls, parent)

    def paths(self) -> Iterator[list[int]]:
        """Yield each Motzkin path that has an element.

        A path has an entry for each half: 0 if an arc closes or opens there, and otherwise
        ``FLAT``.
        """
        path = [FLAT] * self.length
        branches = lru_cache(_MOST_EDGES // 100)(self._branches)
        stack = [(0, FLAT, (self._root,))]
        while stack:
            depth, choice, nodes = stack.pop()
            if depth:
                path[depth - 1] = choice
            if depth == self.length:
                yield list(path)
            else:
                stack += branches(depth + 1, nodes)

    def _branches(self, depth: int, nodes: tuple[Node, ...]) -> list[tuple[int, int, Any]]:
        """Return the ways to extend a path by one half, each with the nodes that it reaches.

        ``nodes`` are all those that the path has reached so far. The flat half comes last, so that
        it is taken from the stack first.
        """
        edges = [edge for node in nodes for edge in node.edges or self._expand(node)]
        return [
            (depth, choice, tuple(reached.values()))
            for choice in (0, FLAT)
            if (reached := {e.target.key: e.target for e in edges if min(e.start, 0) == choice})
        ]


class CountedOrder(Order):
    """An order whose ``ways`` are the true numbers, so that it has ranks."""

    def count(self) -> int:
        """Return the number of elements."""
        return self._ways(*self._root.key)

    def rank(self, right: ArcTable) -> int:
        """Return the number of elements before a member, which is given by its arc table."""
        return rank_of(self._root, self._expand, self.reading.encode(right))

    def unrank(self, rank: int) -> ArcTable:
        """Return the arc table of the element with this rank."""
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


def counted_order(graph: Graph, completions: Completions) -> CountedOrder:
    """Return the order of a graph whose variables all have levels."""
    layers, variables = graph.layers, len(graph.variables)

    def links(position: int, state: int) -> Iterable[Link]:
        return layers[position].links_from(state)

    return CountedOrder(graph.reading, len(layers) - 1, variables, links, graph.runs, completions)


def uncounted_order(space: StateSpace) -> Order:
    """Return the order of a walk whose problem is trim: each dead end shows in its state.

    It counts nothing, and so has no ranks.
    """
    ways = partial(_can_finish, space) if space.lookouts else lambda *_: 1
    return Order(space.reading, 2 * space.paths.n, 0, space.links, space.runs, ways)


def _can_finish(space: StateSpace, position: int, state: int, _: Vector) -> int:
    """Tell whether a state can finish. Within a vertex, look ahead to the end of that vertex."""
    if position % 2 == 0:
        return space.can_finish(position, state)
    return any(space.can_finish(position + 1, end) for _, end, _ in space.links(position, state))
