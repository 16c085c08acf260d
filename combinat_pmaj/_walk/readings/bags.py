"""The reading for rules on arcs and on blocks, where no rule reads the order of the arcs.

Each such rule gives an open arc a tag (see ``tags.py``). The *kind* of an arc is the tuple of its
tags, one for each rule. Arcs of the same kind are alike, so it is enough to know how many there are
of each kind. That multiset is the *bag*.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..._support.memo import Memo
from ..tags import Changes, Charge, Tags
from .base import FLAT, PATH_FIELDS, History, Move

_LONGEST_PERIOD = 6  # so many readings are kept by ``Bags.at``

Vector = tuple[int, ...]
Kind = Vector  # a tag for each rule
Bag = tuple[tuple[Kind, int], ...]  # each kind with its number of arcs, sorted
Outline = tuple[Bag, Kind | None]  # within a vertex, its block has a kind too


class PaidMove(Move):
    """A move, with a payment for each rule."""

    __slots__ = ("payments",)

    def __init__(self, choice: int, after: Outline, count: int, payments: Vector) -> None:
        self.choice, self.after, self.count, self.payments = choice, after, count, payments


class _Change(NamedTuple):
    """The next kind of an arc or a block, and what it pays to each rule."""

    kind: Kind
    payments: Vector


def _together(charges: Sequence[Charge]) -> _Change | None:
    """Join one charge for each rule into a change, or return None if some rule rejects."""
    return None if None in charges else _Change(*zip(*charges))


def _change(columns: Sequence[Sequence[Charge]], kind: Kind) -> _Change | None:
    """Return the change of a kind. ``columns`` has, for each rule, the charge of each tag."""
    return _together([column[tag] for column, tag in zip(columns, kind)])


def _joined(rules: Sequence[Tags], paid: Vector, more: Vector, times: int) -> Vector:
    """Return, for each rule, one payment for ``paid`` and ``times`` copies of ``more``."""
    return tuple([r.futures.combine.joined(a, b, times) for r, a, b in zip(rules, paid, more)])


def _bag_passed(
    rules: Sequence[Tags], passed: Mapping[Kind, _Change | None], bag: Bag
) -> tuple[Bag, Vector] | None:
    """Return a bag after its arcs pass over a vertex, and what they pay, or None if rejected."""
    after: dict[Kind, int] = {}
    payments = (0,) * len(rules)
    for kind, arcs in bag:
        if (change := passed[kind]) is None:
            return None
        after[change.kind] = after.get(change.kind, 0) + arcs
        if any(change.payments):
            payments = _joined(rules, payments, change.payments, arcs)
    return tuple(sorted(after.items())), payments


class Bags(History):
    """The reading whose outline is the bag of the kinds of the open arcs.

    In the line, the arcs stand by kind, and then by age. The moves depend on the point, so an
    instance has the ``changes`` of each rule's tags at one point. The one that a walk starts with
    has none, and makes the others in ``at``.
    """

    knows = PATH_FIELDS
    remembers = "the kinds of the open arcs"
    blank = (), None

    def __init__(self, rules: Sequence[Tags], changes: Sequence[Changes] = ()) -> None:
        self._rules, self._changes = rules, changes
        self._recent: dict[tuple[Changes, ...], Bags] = {}
        self._at = Memo(partial(_bags_at, rules))
        self._started = _together([each.started for each in changes]) if changes else None
        self._reached = Memo(partial(_change, [each.reached for each in changes]))
        self._passed = Memo(partial(_change, [each.passed for each in changes]))
        self._bags_passed = Memo(partial(_bag_passed, rules, self._passed))
        self._extended = Memo(partial(_change, [each.extended for each in changes]))

    def at(self, point: int) -> "Bags":
        """Return the reading with the changes of a point.

        The last few are kept, since a periodic rule comes back to the same changes, and so to the
        same moves.
        """
        changes = tuple([tags.at(point) for tags in self._rules])
        is_known = changes in self._recent
        self._recent[changes] = (
            self._recent.pop(changes) if is_known else Bags(self._rules, changes)
        )
        if len(self._recent) > _LONGEST_PERIOD:
            del self._recent[next(iter(self._recent))]
        return self._recent[changes]

    def starting(self, outline: Outline, height: int) -> list[Move]:
        bag, _ = outline
        return self._passing(FLAT, 1, bag, self._started)

    def closings(self, outline: Outline, height: int) -> list[Move]:
        bag, _ = outline
        moves: list[Move] = []
        choice = 0
        for k, (kind, arcs) in enumerate(bag):
            others = bag[:k] + ((kind, arcs - 1),) * (arcs > 1) + bag[k + 1 :]
            moves += self._passing(choice, arcs, others, self._reached[kind])
            choice += arcs
        return moves

    def _passing(self, choice: int, count: int, over: Bag, block: _Change | None) -> list[Move]:
        """Return a list with the first half in which the arcs ``over`` pass over the vertex.

        ``block`` is the change of the vertex's own block. The list is empty if a rule rejects the
        move.
        """
        passed = block and self._bags_passed[over]
        if not (block and passed):
            return []
        bag, due = passed
        payments = _joined(self._rules, block.payments, due, 1) if any(due) else block.payments
        return [PaidMove(choice, (bag, block.kind), count, payments)]

    def ending(self, outline: tuple[Bag, Kind], height: int) -> list[Move]:
        bag, block = outline
        payments = tuple([each.ended[tag] for each, tag in zip(self._changes, block)])
        return [PaidMove(FLAT, (bag, None), 1, payments)]

    def openings(self, outline: tuple[Bag, Kind], height: int) -> list[Move]:
        bag, block = outline
        if (arc := self._extended[block]) is None:
            return []
        arcs = dict(bag)
        arcs[arc.kind] = arcs.get(arc.kind, 0) + 1
        return [PaidMove(0, (tuple(sorted(arcs.items())), None), 1, arc.payments)]

    def lined_up(
        self, line: list[tuple[Kind, int]], point: int, closing: int, opens: bool
    ) -> list[tuple[Kind, int]]:
        here = self._at[point]
        after = [(here._passed[kind], i) for k, (kind, i) in enumerate(line) if k != closing]
        block = here._started if closing == FLAT else here._reached[line[closing][0]]
        if opens and block:
            after.append((here._extended[block.kind], point))
        return sorted([(change.kind, i) for change, i in after if change])

    def start_of(self, entry: tuple[Kind, int]) -> int:
        return entry[1]


def _bags_at(rules: Sequence[Tags], point: int) -> Bags:
    return Bags(rules, [tags.at(point) for tags in rules])
