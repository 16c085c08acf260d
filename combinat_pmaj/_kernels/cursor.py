"""Depth-first iteration over the graph of a walk."""

from collections.abc import Callable
from typing import Any

from .interrupt import checkpoint
from .table import wrap


class Node:
    """A state of the walk at one position. Its edges are found on first use."""

    __slots__ = ("edges", "key")

    def __init__(self, key: Any) -> None:
        self.key = key
        # A list, since Python frees long chains of lists without recursing.
        self.edges: list[Edge] | None = None


class Edge:
    """The choices start..stop - 1, which lead to one node with ``ways`` completions."""

    __slots__ = ("sibling", "start", "stop", "target", "ways")

    def __init__(self, start: int, stop: int, target: Node, ways: int) -> None:
        self.start = start
        self.stop = stop
        self.target = target
        self.ways = ways
        self.sibling: Edge | None = None


class Cursor:
    """Yields the elements of a graph without dead ends, in order, from given choices on.

    With ``decode=None`` the choices are slots. The table is then kept up to date step by
    step, so an element costs little more than its own allocation.
    """

    def __init__(
        self,
        root: Node,
        expand: Callable[[Node], list[Edge]],
        choices: list[int],
        decode: Callable[[list[int]], tuple[int, ...]] | None,
        cls: type,
        parent: Any,
    ) -> None:
        self.root = root
        self.expand = expand
        self.decode = decode
        self.cls = cls
        self.parent = parent
        self.choices = choices
        self.ticks = 0
        self.done = False
        self._seek()
        self.fresh = True  # the element in place has not been yielded
        self.busy = False

    def __iter__(self) -> "Cursor":
        return self

    def __next__(self) -> Any:
        self.ticks += 1
        if self.ticks & 0xFF == 0:
            checkpoint()
        if self.busy:  # Ctrl-C landed inside the last call
            self._recover()
        if self.done:
            raise StopIteration
        if not self.fresh:
            self.turn = -1
            self.busy = True
            self._advance()
            self.busy = False
            if self.done:
                raise StopIteration
        right = tuple(self.right) if self.decode is None else self.decode(self.choices)
        element = wrap(self.cls, right, self.parent)
        self.fresh = False
        return element

    def _edges(self, node: Node) -> list[Edge]:
        edges = node.edges
        return self.expand(node) if edges is None else edges

    def _seek(self) -> None:
        """Follow the choices from the root. Where one is out of range, take the nearest."""
        self.path: list[Edge] = []
        self.right = [0] * (len(self.choices) // 2 + 1)
        self.word: list[int] = []  # left endpoints in closing order; those before head are closed
        self.head = 0
        node = self.root
        for position in range(len(self.choices)):
            if position & 0xFFF == 0:
                checkpoint()
            choice = self.choices[position]
            edge = self._edges(node)[0]
            while choice >= edge.stop and edge.sibling is not None:
                edge = edge.sibling
            choice = min(max(choice, edge.start), edge.stop - 1)
            self.path.append(edge)
            self._do(position, choice)
            node = edge.target

    def _recover(self) -> None:
        """Rebuild the state, finishing the turn that ``_advance`` had decided on, if any."""
        if self.turn >= 0:
            rest = len(self.choices) - self.turn - 1
            self.choices[self.turn :] = [self.turned] + [-1] * rest
            self.fresh = True
        self._seek()
        self.busy = False

    def _advance(self) -> None:
        """Raise the last choice that can rise, and take the least ones after it."""
        size = len(self.path)
        position = size
        while True:
            position -= 1
            if position < 0:
                self.done = True
                return
            choice = self.choices[position]
            self._undo(position, choice)
            edge = self.path[position]
            choice += 1
            if choice < edge.stop:
                break
            if edge.sibling is not None:
                edge = edge.sibling
                choice = edge.start
                break
        self.turned = choice
        self.turn = position
        while True:
            self.path[position] = edge
            self._do(position, choice)
            position += 1
            if position == size:
                self.fresh = True
                return
            edge = self._edges(edge.target)[0]
            choice = edge.start

    def _do(self, position: int, choice: int) -> None:
        self.choices[position] = choice
        if self.decode is not None:
            return
        vertex = (position >> 1) + 1
        if position & 1:
            if choice < 0:
                self.right[vertex] = 0
            else:
                self.word.insert(self.head + choice, vertex)
        elif choice >= 0:
            opener = self.word[self.head]
            self.right[opener] = vertex
            self.head += 1

    def _undo(self, position: int, choice: int) -> None:
        if self.decode is None and choice >= 0:
            if position & 1:
                self.word.pop(self.head + choice)
            else:
                self.head -= 1
