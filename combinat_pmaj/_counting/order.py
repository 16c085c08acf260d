"""The elements of a walk in order: iteration, rank and unrank."""

from collections.abc import Iterator
from typing import Any

from .._elements.partition import SetPartition
from .._kernels import slots
from .._kernels.arcs import Right
from .._kernels.cursor import Cursor, Edge, Node
from .._limits import check
from .sweep import Sweep
from .walk import Walk

_MOST_EDGES = 100_000  # the graph forgets its edges and starts again past this many


class Order:
    """The graph of a walk, unfolded on demand. Elements are ordered by their choices.

    With ``counted``, each edge knows its number of completions, and those with none are
    left out. A walk without levels has no dead ends, and can be iterated uncounted.
    """

    def __init__(self, walk: Walk, counted: bool) -> None:
        check("steps", 4 * walk.paths.n, walk.subject, at_least=True)
        self.walk = walk
        self.length = 2 * walk.paths.n
        self._sweep = Sweep(walk, keep=True) if counted else None
        self._root = Node((0, walk.start, (0,) * len(walk.tracked)))
        self._nodes: dict[Any, Node] = {}
        self._edges = 0

    def count(self) -> int:
        """Return the number of elements. The order must be counted."""
        return self._ways(self._root.key)

    def _ways(self, key: Any) -> int:
        if self._sweep is None:
            return self.walk.is_alive(key[0], key[1])
        return self._sweep.completions(*key)

    def _expand(self, node: Node) -> list[Edge]:
        if self._edges > _MOST_EDGES:
            forgotten, self._nodes, self._edges = self._nodes, {}, 0
            for old in [self._root, *list(forgotten.values())]:
                old.edges = old.tails = None
        position, state, sums = node.key
        edges: list[Edge] = []
        for choice, count, after, adds, slopes in self.walk.moves(
            self.walk.types_at(position), state
        ):
            together = 1 if any(slopes) else count
            for t in range(0, count, together):
                totals = tuple([s + add + slope * t for s, add, slope in zip(sums, adds, slopes)])
                key = position + 1, after, totals
                if ways := self._ways(key):
                    target = self._nodes.setdefault(key, Node(key))
                    edges.append(Edge(choice + t, choice + t + together, target, ways))
        for edge, sibling in zip(edges, edges[1:]):
            edge.sibling = sibling
        self._edges += len(edges)
        node.edges = edges
        return edges

    def elements(self, choices: list[int], parent: object) -> Iterator[SetPartition]:
        """Iterate from the given choices on. All -1 means the first element, all n the last."""
        kernel = self.walk.reading.kernel
        decode = None if kernel is slots else kernel.decode
        return Cursor(self._root, self._expand, choices, decode, SetPartition, parent)

    def rank(self, right: Right) -> int:
        """Return the number of elements before a member."""
        node, rank = self._root, 0
        for choice in self.walk.reading.kernel.encode(right):
            for edge in node.edges or self._expand(node):
                if choice < edge.stop:
                    break
                rank += (edge.stop - edge.start) * edge.ways
            rank += (choice - edge.start) * edge.ways
            node = edge.target
        return rank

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
        right: Right = self.walk.reading.kernel.decode(choices)
        return right

    def paths(self) -> Iterator[list[bool]]:
        """Yield each path that has an element, as whether each step moves. Flat steps go first."""
        moving: list[bool] = []
        stack = [(0, False, [self._root])]
        while stack:
            depth, moves, nodes = stack.pop()
            if depth:
                moving[depth - 1 :] = [moves]
            if depth == self.length:
                yield list(moving)
                continue
            edges = [edge for node in nodes for edge in node.edges or self._expand(node)]
            for moves in (True, False):
                if reached := {e.target.key: e.target for e in edges if (e.start >= 0) == moves}:
                    stack.append((depth + 1, moves, list(reached.values())))
