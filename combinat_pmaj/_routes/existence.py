"""Asks whether some element of a parent has a given factor, or makes a rule fail.

A route calls rules on vertices, arcs and blocks that no element may have. What they give there must
change no answer. So a factor that no element has must not widen the ring of a sum, which
``Existence`` sees to. And a failure that no element meets is no error, which ``LenientRules`` sees
to. Both make the elements in question a subset, and ask whether it is empty.
"""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from .._arithmetic.factors import Factor, FactorKind
from .._elements.partition import SetPartition
from .._statistics.conditions import Condition, merged, select
from .._statistics.errors import StatisticError
from .._statistics.indicators import NEGATIVE, fails, gives, not_zero
from .._statistics.statistic import Statistic, told_apart
from .._statistics.terms import Term
from .._statistics.weight import Weight
from .._support.limits import LimitError
from .._support.memo import Memo
from .parent_base import ParentBase

_DRAWS = 8


def examples_in(parent: ParentBase, every_size: bool) -> Iterator[SetPartition | ParentBase]:
    """Yield evidence that a parent is not empty, the cheapest first.

    First come the elements that a few random draws find. Then the parent is counted, and is yielded
    itself, at a size where it has an element. Nothing is yielded if it is empty.
    """
    family, generator = parent._family, random.Random(0)
    for draw in range(_DRAWS + 1):
        right = family._random(generator) if draw else family._first()
        yield from select(parent._conditions, [SetPartition._of(right)] if right else [])
    counts = parent._cardinality_by_size() if every_size else [bool(parent)]
    if any(counts):
        yield parent._at_size(list(map(bool, counts)).index(True)) if every_size else parent


class Existence:
    """Tells which factors of a weight occur on the elements of a parent.

    Where the limits leave that open, the factor is taken to occur. Each answer is remembered.
    """

    def __init__(self, parent: ParentBase, weight: Weight, every_size: bool) -> None:
        self._parent, self._weight, self._every_size = parent, weight, every_size
        self._found = Memo(self._has_factor)
        self.has_negative, self.has_factor = cache(self._has_negative), self._found.__getitem__

    def _has(self, conditions: Sequence[Condition]) -> bool:
        """Tell whether some element meets these conditions too."""
        narrower = self._parent._restricted(merged([*self._parent._conditions, *conditions]))
        with suppress(LimitError):
            return next(examples_in(narrower, self._every_size), None) is not None
        return True

    def _has_negative(self, part: int) -> bool:
        """Tell whether a power has a negative exponent on an element that has no factor 0."""
        exponent = self._weight._parts[part].statistic
        return self._has([Condition(exponent, NEGATIVE), *not_zero(self._weight)])

    def _has_factor(self, sought: FactorKind | Factor) -> bool:
        """Tell whether an element has this factor or one of this kind, and no 0 of another."""
        weight = self._weight
        bases = [base for _, base in weight._parts if base]
        if sought in weight._plain_kinds or any(sought in (b.kind, b) for b in bases):
            return True
        rules = dict.fromkeys(t for s, base in weight._parts if not base for t in s._terms)
        return any(self._has([gives(t, sought), *not_zero(weight, sought)]) for t in rules)

    def allows(self, values: Sequence[Any]) -> bool:
        """Tell whether these values of the parts need no wider ring than the elements do."""
        pairs = list(enumerate(zip(self._weight._parts, values)))
        factors = (x for _, (part, value) in pairs if not part.base for x, _ in value)
        falling = (k for k, (part, value) in pairs if part.base and value < 0)
        # A single factor is asked for only if it has no residue. Once it is ruled out, it stays so.
        is_met = (self.has_factor(x.kind) and self._found.get(x, True) for x in factors)
        return all(is_met) and all(map(self.has_negative, falling))


class LenientRules:
    """Makes rules that fail only where an element of a parent makes them fail.

    The parent is a family under some conditions, on n points or on ``every_size`` up to n. At the
    first failure of a rule, the elements on which it fails are looked for. If there is one, its
    error is raised. If there is none, each failure of that rule adds 0.
    """

    def __init__(
        self, family: ParentBase, conditions: Sequence[Condition], every_size: bool = False
    ) -> None:
        self._family, self._conditions, self._every_size = family, conditions, every_size
        self._unmet: set[Term] = set()

    def of(self, statistic: Statistic) -> Statistic:
        """Return a statistic with lenient rules. On a single element it fails as before."""
        return statistic._with_terms(self._lenient)

    def of_conditions(self) -> list[Condition]:
        """Return the parent's own conditions, with lenient rules."""
        own = [c.statistic for c in self._conditions if not c.is_named()]
        places = [f"condition {k}" for k in range(1, len(own) + 1)]
        lenient = dict(zip(own, map(self.of, told_apart(own, places))))
        return [Condition(lenient.get(s, s), level) for s, level in self._conditions]

    def _lenient(self, term: Term) -> Term:
        def on_failure(error: Exception) -> int:
            if term not in self._unmet:
                self._raise_if_met(term, error)
                self._unmet.add(term)
            return 0

        return term if term.on_failure else term.changed(on_failure=on_failure, original=term)

    def _raise_if_met(self, term: Term, error: Exception) -> None:
        """Raise what the rule raises on some element or, past the limits, the error at hand."""
        others = [c for c in self._conditions if term not in c.statistic._terms]
        failing = self._family._restricted(merged([*others, fails(term)]))
        with suppress(LimitError):
            found = next(examples_in(failing, self._every_size), None)
            if found is None:
                return
            if isinstance(found, ParentBase):
                if not all(condition.has_walk() for condition in found._conditions):
                    raise error  # to draw an element could take an enumeration
                found = SetPartition._of(found._random(random.Random(0)) or ())
            try:
                list(term.amounts(found))
            except StatisticError as met:
                error = met
        raise error


def lenient_everywhere(statistic: Statistic) -> Statistic:
    """Return a statistic whose lenient rules stay lenient on single elements.

    A reduction counts elements that its own parent does not have, and may have to list them.
    """
    return statistic._with_terms(lambda term: term.changed(original=None))
