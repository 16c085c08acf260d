"""Excuses the failures of a rule that no element meets.

A route may call a rule on a vertex, an arc or a size that no element has. So at its first failure,
the elements on which it fails are counted, as a subset. If there is none, a failure adds nothing.
"""

import random
from collections.abc import Sequence
from contextlib import suppress

from .._elements.partition import SetPartition
from .._statistics.conditions import Condition, merged
from .._statistics.errors import StatisticError
from .._statistics.indicators import fails
from .._statistics.statistic import Statistic, told_apart
from .._statistics.terms import Term
from .._support.limits import LimitError
from .source import Source
from .witnesses import witnesses_in


class Excuses:
    """For the elements of a family that meet some conditions, on n points or on ``every_size``."""

    def __init__(
        self, family: Source, conditions: Sequence[Condition], every_size: bool = False
    ) -> None:
        self._family, self._conditions, self._every_size = family, conditions, every_size
        self._unmet: set[Term] = set()

    def of(self, statistic: Statistic) -> Statistic:
        """Return the same statistic, for the routes. On a single element it fails as before."""
        return statistic._with_terms(self._excused)

    def of_conditions(self) -> list[Condition]:
        """Return the conditions in the same way."""
        own = [c.statistic for c in self._conditions if not c.is_named()]
        places = [f"condition {k}" for k in range(1, len(own) + 1)]
        excused = dict(zip(own, map(self.of, told_apart(own, places))))
        return [Condition(excused.get(s, s), level) for s, level in self._conditions]

    def _excused(self, term: Term) -> Term:
        def excuse(error: Exception) -> int:
            if term not in self._unmet:
                self._raise_if_met(term, error)
                self._unmet.add(term)
            return 0

        return term if term.excuse else term.changed(excuse=excuse, unexcused=term)

    def _raise_if_met(self, term: Term, error: Exception) -> None:
        """Raise what the rule raises on some element or, past the limits, the error at hand."""
        others = [c for c in self._conditions if term not in c.statistic._terms]
        failing = self._family._restricted(merged([*others, fails(term)]))
        with suppress(LimitError):
            found = next(witnesses_in(failing, self._every_size), None)
            if found is None:
                return
            if isinstance(found, Source):
                if not all(condition.has_walk() for condition in found._conditions):
                    raise error  # to draw an element could take an enumeration
                found = SetPartition._of(found._random(random.Random(0)) or ())
            try:
                list(term.amounts(found))
            except StatisticError as met:
                error = met
        raise error
