"""Asks whether some element of a parent meets more conditions.

A route sees vertices, arcs and blocks that no element has. What they give must change no answer.
"""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress

from .._arithmetic.factors import Factor, Kind
from .._elements.partition import SetPartition
from .._statistics.conditions import Condition, merged, select
from .._statistics.indicators import NEGATIVE, gives, not_zero
from .._statistics.weight import Weight
from .._support.limits import LimitError
from .source import Source

_DRAWS = 8


def witnesses_in(parent: Source, every_size: bool) -> Iterator[SetPartition | Source]:
    """Yield the elements that a few draws find, and then the parent at a size where it has some."""
    family, generator = parent._family, random.Random(0)
    for draw in range(_DRAWS + 1):
        right = family._random(generator) if draw else family._first()
        yield from select(parent._conditions, [SetPartition._of(right)] if right else [])
    counts = parent._cardinality_by_size() if every_size else [bool(parent)]
    if any(counts):
        yield parent._at_size(list(map(bool, counts)).index(True)) if every_size else parent


class Witnesses:
    """For the sum of a weight over a parent. What the limits leave open counts as true."""

    def __init__(self, parent: Source, every_size: bool) -> None:
        self._parent, self._every_size = parent, every_size

    def _has(self, conditions: Sequence[Condition]) -> bool:
        narrower = self._parent._restricted(merged([*self._parent._conditions, *conditions]))
        with suppress(LimitError):
            return next(witnesses_in(narrower, self._every_size), None) is not None
        return True

    def has_negative(self, weight: Weight, part: int) -> bool:
        """Tell whether a power has a negative exponent on an element that has no factor 0."""
        return self._has([Condition(weight._parts[part].statistic, NEGATIVE), *not_zero(weight)])

    def has_factor(self, weight: Weight, sought: Kind | Factor) -> bool:
        """Tell whether an element has this factor or one of this kind, and no 0 of another."""
        bases = [base for _, base in weight._parts if base]
        if sought in weight._plain_kinds or any(sought in (b.kind, b) for b in bases):
            return True
        rules = dict.fromkeys(t for s, base in weight._parts if not base for t in s._terms)
        return any(self._has([gives(t, sought), *not_zero(weight, sought)]) for t in rules)
