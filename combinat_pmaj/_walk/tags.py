"""Tags: at each point, a small number for each future that an open arc can have there.

A future (see ``futures.py``) is a long tuple, so the states of a walk hold tags instead. ``Tags``
works out the ``Changes`` of one rule's tags at each point. They are used by the reading ``Bags`` if
the order of the open arcs does not matter, and otherwise by the automaton ``TagWord``. That keeps
the tags in a *line*, an order of the open arcs from ``_kernels/lines.py``. The first two functions
find places in a line, for any automaton that keeps one.

The tags of a point are numbered in a fixed order, that of a new arc first. So a regular rule
changes its tags in the same way at point after point, and a walk can reuse its moves.
The rule for short arcs has two tags. A new arc gets 0, which pays 1 if it ends at once, and
otherwise becomes 1 for good:

>>> from combinat_pmaj._walk.futures import ArcFutures
>>> from combinat_pmaj._walk.problem import Paths
>>> from combinat_pmaj._walk.tags import Tags
>>> tags = Tags(ArcFutures("short", lambda i, j: int(j == i + 1)), Paths(10))
>>> tags.at(3).reached, tags.at(3).passed
(((0, 1), (0, 0)), ((1, 0), (1, 0)))
>>> tags.at(3) is tags.at(6)
True
"""

from collections.abc import Hashable
from typing import NamedTuple

from .._kernels.lines import LINES, closing_place, opening_place
from .automata import Automaton, Transition
from .futures import Future, Futures, Payment
from .problem import OPENER, TRANSIENT, Paths
from .vertex import Vertex


def place_closed(line: str, vertex: Vertex, arcs: int) -> int:
    """Return the index of the arc that ends at a vertex, in a line of ``arcs`` open arcs."""
    return closing_place(LINES.index(line), getattr(vertex, line), arcs)


def place_opened(line: str, vertex: Vertex, arcs: int) -> int:
    """Return the index at which a vertex's new arc enters a line of ``arcs`` others."""
    choice = getattr(vertex, line)
    return opening_place(LINES.index(line), choice if vertex.closes else -1, choice, arcs)


Charge = tuple[int, int] | None  # the next tag, and a payment; None if it cannot happen
Tagged = dict[Future, tuple[int, Future]]  # for each outlook its tag, and the first future with it


class Changes(NamedTuple):
    """What becomes of the tags at one vertex.

    Between the two halves, the block of the vertex has no open arc. It then has a tag of its own,
    from a separate numbering.
    """

    started: Charge  # the tag of a block that starts here
    reached: tuple[Charge, ...]  # for each tag of an arc that ends here, that of its block
    passed: tuple[Charge, ...]  # for each tag of an arc that passes over, its next tag
    extended: tuple[Charge, ...]  # for each tag of the block, that of the arc by which it goes on
    ended: tuple[int, ...]  # for each tag of the block, what it pays if it ends here


NO_VERTEX = Changes(None, (), (), (), ())


class Tags:
    """The changes of the tags of one rule, worked out from the left as far as they are needed."""

    def __init__(self, futures: Futures, paths: Paths) -> None:
        self.futures, self._paths = futures, paths
        self._changes: list[Changes] = []
        self.open: list[Future] = []  # the future of each tag, after the last point worked out

    def at(self, point: int) -> Changes:
        """Return the changes at a point. If they equal the last point's, they are that object."""
        while len(self._changes) < point:
            changes = self._advance(len(self._changes) + 1)
            self._changes += self._changes[-1:] if self._changes[-1:] == [changes] else [changes]
        return self._changes[point - 1]

    def _advance(self, point: int) -> Changes:
        """Return the changes at the next point, and move ``open`` past that point."""
        futures, paths, n = self.futures, self._paths, self._paths.n
        blocks: Tagged = {}
        arcs: Tagged = {}
        started = self._charge(blocks, futures.started(point, n))
        reached = [self._charge(blocks, futures.reached(future, point)) for future in self.open]
        # Give no tag to an arc that the paths do not allow to open, or to pass over this vertex.
        types = paths.types(point) if point < n else frozenset()
        going_on = [started] * (OPENER in types) + reached * (TRANSIENT in types)
        extensible = {tag for tag, _ in filter(None, going_on)}
        extended = [
            self._charge(arcs, futures.extended(future, point, n)) if tag in extensible else None
            for tag, future in blocks.values()
        ]
        _, room = paths.heights(2 * point - 1)
        passed = [self._charge(arcs, futures.passed(f)) if room else None for f in self.open]
        self.open = [future for _, future in arcs.values()]
        ended = tuple([futures.ended(future) for _, future in blocks.values()])
        return Changes(started, tuple(reached), tuple(passed), tuple(extended), ended)

    def _charge(self, tags: Tagged, payment: Payment) -> Charge:
        """Return the tag of a future and its payment, or None if that payment is too great.

        A future with a new outlook is added to ``tags``.
        """
        future, paid = payment
        if paid > self.futures.most:
            return None
        tag, _ = tags.setdefault(self.futures.outlook(future), (len(tags), future))
        return tag, paid


Word = tuple[int, ...]
Memory = tuple[Word, Hashable]


class TagWord(Automaton):
    """An automaton with futures, turned into one on vertices that can run beside any other.

    It remembers the *word* of the tags of the open arcs, in the order of ``line``, and the memory
    of the ``inner`` automaton. A place in the line is read only where the tags differ, so a rule
    with one kind of arc asks for no further field.
    """

    reads = frozenset({"closes", "opens"})

    def __init__(
        self, inner: Automaton, tags: Tags, line: str, changes: Changes = NO_VERTEX
    ) -> None:
        self._inner, self._tags, self._line, self._changes = inner, tags, line, changes
        self.name, self.start = inner.name, ((), inner.start)
        self._join = tags.futures.combine.joined
        self._passed: dict[Word, tuple[Word, int] | None] = {}

    def at(self, point: int) -> "TagWord":
        changes = self._tags.at(point)
        if changes is self._changes:
            return self
        return TagWord(self._inner, self._tags, self._line, changes)

    def transition(self, memory: Memory, vertex: Vertex) -> Transition:
        (word, remembered), changes, joined = memory, self._changes, self._join
        block = changes.started
        if vertex.closes:
            alike = word.count(word[0]) == len(word)
            place = 0 if alike else place_closed(self._line, vertex, len(word))
            block, word = changes.reached[word[place]], word[:place] + word[place + 1 :]
        passing = self._passing(word)
        if block is None or passing is None:
            return None
        (tag, paid), (word, due) = block, passing
        if not vertex.opens:
            last = changes.ended[tag]
        elif (arc := changes.extended[tag]) is None:
            return None
        else:
            tag, last = arc
            alike = word.count(tag) == len(word)
            place = 0 if alike else place_opened(self._line, vertex, len(word))
            word = (*word[:place], tag, *word[place:])
        inner = self._inner.pay(remembered, joined(joined(paid, due), last))
        return inner and ((word, inner[0]), inner[1])

    def _passing(self, word: Word) -> tuple[Word, int] | None:
        """Return the tags of some arcs after they pass over the vertex, and what they pay.

        Return None if one of them cannot pass.
        """
        if word not in self._passed:
            charges = list(filter(None, map(self._changes.passed.__getitem__, word)))
            paid = 0
            for _, due in charges:
                paid = self._join(paid, due)
            after = tuple([tag for tag, _ in charges])
            self._passed[word] = (after, paid) if len(after) == len(word) else None
        return self._passed[word]

    def finish(self, memory: Memory) -> int | None:
        return self._inner.finish(memory[1])

    def can_finish(self, memory: Memory, height: int, left: int) -> bool:
        return self._inner.can_finish(memory[1], height, left)
