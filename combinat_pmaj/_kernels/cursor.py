"""Depth-first iteration over the graph of a walk.

The graph is made of ``Node`` and ``Edge``. Each path from its root has one choice for each half of
a vertex, and stands for one partition. The paths come in the lexicographic order of their choices.
``rank_of`` finds the place of a path in that order, and a ``Cursor`` yields the partitions.

Most steps of an iteration change only the last few choices. So the ways to make those choices,
which are the *tails* of a node, are worked out once for each node at which they start.
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

from .arcs import ArcTable
from .interrupt import ALREADY_RUNNING, checkpoint
from .lines import LINES, closing_place, opening_place
from .table import wrap

# One way to finish from a node: its choices, and the right ends that they give. The ends are
# those of the open arcs, in the order of the line, and then those of the arcs from the remaining
# vertices. An end counts from the last vertex before the tail, and 0 means that no arc starts.
Tail = tuple[tuple[int, ...], bytes]
_TAIL_HALVES = 8  # the number of choices in a tail, unless the path is shorter
_BLANK = bytearray(256)


class Node:
    """A state of the walk at one position. Its edges are found on first use."""

    __slots__ = ("edges", "key", "tails")

    def __init__(self, key: Any) -> None:
        self.key = key
        # A list, since Python frees long chains of lists without recursing.
        self.edges: list[Edge] | None = None
        self.tails: list[Tail] | None = None


class Edge:
    """The choices start..stop - 1 from a node, which all lead to the node ``target``.

    ``ways`` counts the paths from the target to the end. ``before`` counts the paths that leave the
    node by earlier edges, and ``sibling`` is its next edge.
    """

    __slots__ = ("before", "sibling", "start", "stop", "target", "ways")

    def __init__(self, start: int, stop: int, target: Node, ways: int, before: int) -> None:
        self.start = start
        self.stop = stop
        self.target = target
        self.ways = ways
        self.before = before
        self.sibling: Edge | None = None


def rank_of(node: Node, expand: Callable[[Node], list[Edge]], choices: list[int]) -> int:
    """Return the number of paths from a node that come before these choices.

    ``expand`` gives the edges of a node that does not have them yet.
    """
    rank = 0
    for choice in choices:
        edges = node.edges
        edge = (expand(node) if edges is None else edges)[0]
        while choice >= edge.stop and edge.sibling is not None:
            edge = edge.sibling
        rank += edge.before
        if choice > edge.start:
            rank += (choice - edge.start) * edge.ways
        node = edge.target
    return rank


class Cursor:
    """Yields the elements of a graph without dead ends, in order, from given choices on.

    They are instances of ``cls`` in ``parent``. ``expand`` gives the edges of a node that does not
    have them yet.

    ``reading`` says how choices become a table. If it is a function, it decodes each list of
    choices anew. If it is one of ``LINES``, the table is kept up to date half by half, and the last
    halves are replayed from a list of tails. Then an element costs little more than its own
    allocation.
    """

    def __init__(
        self,
        root: Node,
        expand: Callable[[Node], list[Edge]] | None,
        choices: list[int],
        reading: Callable[[list[int]], ArcTable] | str,
        cls: type,
        parent: Any,
    ) -> None:
        self.root = root
        self.expand: Any = expand  # None if every node has its edges
        self.decode = None if isinstance(reading, str) else reading
        self.line = LINES.index(reading) if isinstance(reading, str) else -1
        self.cls = cls
        self.parent = parent
        self.n = len(choices) // 2
        cut = max(len(choices) - _TAIL_HALVES, 0) if self.decode is None else len(choices)
        self.choices = array("q", choices[:cut])
        self.last = cut >> 1  # the last vertex before the tails
        self._seek()
        # The next element is made of ``self.choices`` and the tail with this index.
        self.index = min(bisect_left(self.tails, (tuple(choices[cut:]),)), len(self.tails) - 1)
        self.buffer = _BLANK[:256]  # compiled, this copies a C array
        self.running = False
        self.stale = True  # the buffer lacks what comes before the tails
        self.ticks = 0
        self.busy = self.done = False  # ``busy`` is set while ``_advance`` changes the path

    def __iter__(self) -> "Cursor":
        return self

    def __next__(self) -> Any:
        if self.running:
            raise ValueError(ALREADY_RUNNING)
        try:
            self.running = True
            if not (self.fill_buffer() if self.n < 256 else self._has_next()):
                raise StopIteration
            # Compiled, a slice of the buffer is bytes already.
            right = self.buffer[: self.n + 1] if self.n < 256 else self._long_table()
            element = wrap(self.cls, right, self.parent)
            self.index += 1
            return element
        finally:
            self.running = False

    def _has_next(self) -> bool:
        """Move to the next element, and tell whether there is one.

        The cursor stays there until the caller takes the element, by adding 1 to ``index``.
        """
        self.ticks += 1
        if self.ticks & 0xFF == 0:
            checkpoint()
        if self.busy:  # Ctrl-C landed inside the last call
            self._recover()
        if self.index == len(self.tails) and not self.done:
            self.turn = -1
            self.busy = True
            self._advance()
            self.busy = False
        return not self.done

    def fill_buffer(self) -> bool:
        """Write the table of the next element into ``buffer``, and tell whether there is one.

        It must have fewer than 256 points. The caller takes it by adding 1 to ``index``.
        """
        if not self._has_next():
            return False
        if self.decode is not None:
            right = self.decode(list(self.choices))
            for k in range(self.n + 1):
                self.buffer[k] = right[k]
            return True
        if self.stale:
            for k in range(self.n + 1):
                self.buffer[k] = self.right[k]
            self.stale = False
        tail = self.tails[self.index]
        ends = tail[1]
        for k in range(len(ends)):
            self.buffer[self.word[k]] = self._point(ends[k])
        return True

    def _long_table(self) -> ArcTable:
        """Return the table of the next element, where it is too long for the buffer."""
        if self.decode is not None:
            return self.decode(list(self.choices))
        tail = self.tails[self.index]
        ends = tail[1]
        for k in range(len(ends)):
            self.right[self.word[k]] = self._point(ends[k])
        return tuple(self.storage)

    def _point(self, end: int) -> int:
        """Turn a right end of a tail into a point of the partition."""
        return end + self.last * (end != 0)  # 0 stays 0; an ``if`` would be slower

    def _edges(self, node: Node) -> list[Edge]:
        edges = node.edges
        return self.expand(node) if edges is None else edges

    def _arrive(self, node: Node, height: int) -> None:
        """Switch to the tails of the node where the path now ends, finding them if need be."""
        tails = node.tails
        if tails is None:
            found: list[tuple[tuple[int, ...], Node]] = [((), node)]
            for _ in range(2 * self.n - len(self.choices)):
                found = [
                    ((*choices, choice), edge.target)
                    for choices, end in found
                    for edge in self._edges(end)
                    for choice in range(edge.start, edge.stop)
                ]
            tails = node.tails = [_tail(choices, height, self.line) for choices, _ in found]
        self.tails: list[Tail] = tails
        self.height = height
        for k in range(self.n - self.last):  # now the word lists all the points that a tail serves
            self.word[height + k] = self.last + 1 + k
        self.stale = True

    def _seek(self) -> None:
        """Follow the choices from the root. Where one is out of range, take the nearest."""
        self.path: list[Edge] = []
        self.storage = array("q", [0]) * (self.n + 1)
        self.right = self.storage  # compiled, this is a typed view
        self.word = array("q", [0]) * (self.n + 1)  # the left ends of the open arcs, in line
        self.opener = array("q", [0]) * (self.n + 1)  # the left end of the arc that ends at v
        height = 0
        node = self.root
        for position in range(len(self.choices)):
            if position & 0xFF == 0:
                checkpoint()
            choice = self.choices[position]
            edge = self._edges(node)[0]
            while choice >= edge.stop and edge.sibling is not None:
                edge = edge.sibling
            choice = min(max(choice, edge.start), edge.stop - 1)
            self.path.append(edge)
            height = self._do(position, choice, height)
            node = edge.target
        self._arrive(node, height)

    def _recover(self) -> None:
        """Rebuild the path after an interrupt, so that no element is lost or repeated.

        If ``_advance`` had decided to make the choice ``turned`` at the position ``turn``, finish
        that step. The later choices are set to -1, for which ``_seek`` takes the least.
        """
        if self.turn >= 0:
            for position in range(self.turn, len(self.choices)):
                self.choices[position] = self.turned if position == self.turn else -1
            self.index = 0
        self._seek()
        self.busy = False

    def _advance(self) -> None:
        """Raise the last choice that can rise, and take the least ones after it."""
        position = len(self.path)
        height = self.height
        while True:
            position -= 1
            if position < 0:
                self.done = True
                return
            choice = self.choices[position]
            height = self._undo(position, choice, height)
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
            height = self._do(position, choice, height)
            position += 1
            if position == len(self.path):
                break
            edge = self._edges(edge.target)[0]
            choice = edge.start
        self._arrive(edge.target, height)
        self.index = 0

    def _do(self, position: int, choice: int, height: int) -> int:
        """Make a choice, and return the new height."""
        self.choices[position] = choice
        vertex = (position >> 1) + 1
        if self.decode is not None:
            return height
        if choice < 0:
            if position & 1:
                self.right[vertex] = 0
            return height
        if position & 1:
            place = opening_place(self.line, self.choices[position - 1], choice, height)
            self._insert(place, vertex, height)
            return height + 1
        self.opener[vertex] = self._remove(closing_place(self.line, choice, height), height)
        self.right[self.opener[vertex]] = vertex
        return height - 1

    def _undo(self, position: int, choice: int, height: int) -> int:
        """Take back a choice, and return the old height."""
        if self.decode is not None or choice < 0:
            return height
        if position & 1:
            self._remove(
                opening_place(self.line, self.choices[position - 1], choice, height - 1), height
            )
            return height - 1
        place = closing_place(self.line, choice, height + 1)
        self._insert(place, self.opener[(position >> 1) + 1], height)
        return height + 1

    def _insert(self, place: int, start: int, height: int) -> None:
        for k in range(height, place, -1):
            self.word[k] = self.word[k - 1]
        self.word[place] = start

    def _remove(self, place: int, height: int) -> int:
        start = self.word[place]
        for k in range(place, height - 1):
            self.word[k] = self.word[k + 1]
        return start


def mixed_radix(profile: list[int], choices: list[int], cls: type, parent: Any) -> Cursor:
    """Return a cursor over the partitions whose path has the heights ``profile``.

    It starts at these choices. The slot at each opening is free of the others, so the graph is a
    chain of single edges, and the slots count up like the digits of a number in a mixed radix.
    """
    node = Node(None)
    for position in range(len(profile) - 1, 0, -1):
        before = profile[position - 1]
        after = profile[position]
        start = -1 if before == after else 0
        edge = Edge(start, after if after > before else start + 1, node, 1, 0)
        node = Node(None)
        node.edges = [edge]
    return Cursor(node, None, choices, "slot", cls, parent)


def _tail(choices: tuple[int, ...], height: int, line: int) -> Tail:
    """Return the tail that these last choices make, if ``height`` arcs are open before them.

    An open arc is kept as the index in ``ends`` at which its right end is to be written.
    """
    count = len(choices) // 2
    ends = bytearray(height + count)
    word = list(range(height))
    for k in range(count):
        if choices[2 * k] >= 0:
            ends[word.pop(closing_place(line, choices[2 * k], len(word)))] = k + 1
        if choices[2 * k + 1] >= 0:
            word.insert(
                opening_place(line, choices[2 * k], choices[2 * k + 1], len(word)), height + k
            )
    return choices, bytes(ends)
