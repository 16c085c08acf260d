"""Conditions on what a rule does on a partition: it fails, or it gives a certain factor.

A route may call a rule on arcs or blocks that no element has, and what the rule does there must
change no answer. So ``_routes/existence.py`` asks whether any element meets one of these
conditions.

They are made of *indicators*. An indicator is the same rule with a test applied to each of its
values, and with the maximum in place of the sum. So it can be counted in the same ways as the rule.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from .._arithmetic.factors import Factor, FactorKind
from .._support.pickling import Call
from .._walk.futures import Combine, Greatest
from .conditions import Condition
from .statistic import Statistic
from .terms import Term
from .weight import Product, Weight

Test = Callable[[Any], bool]

# A level must be finite, so these reach down further than any exponent that could be used.
NEGATIVE, NOT_POSITIVE = range(-(2**10**4), 0), range(-(2**10**4), 1)


class _Passes(Greatest):
    """Combines the values of a rule into 1 if any of them passes a test, and else into 0."""

    def __init__(self, test: Test) -> None:
        self._test = test

    def read(self, value: Any) -> int:
        return int(self._test(value))


def indicator(term: Term, test: Test, on_failure: int = 0) -> Statistic:
    """Return the statistic that is 1 where some value of a rule passes a test, and else 0.

    It never raises for a failure. Where the rule or the test raises, the amount is ``on_failure``.
    """
    recipe = Call(_of_recipe, term.recipe, test, on_failure)
    own = term.changed(recipe=recipe, combine=_Passes(test), on_failure=lambda _: on_failure)
    return Statistic._of(own.changed(original=None))


def _of_recipe(made: Statistic | Weight, test: Test, on_failure: int) -> Statistic:
    """Rebuild a pickled indicator in a worker process, from the statistic or weight of its rule."""
    [term] = (made._parts[0].statistic if isinstance(made, Weight) else made)._terms
    return indicator(term, test, on_failure)


def fails(term: Term) -> Condition:
    """Return the condition that a rule raises somewhere, or gives a bad value."""
    return Condition(indicator(term, partial(_is_refused, term.combine), 1), range(1, 2))


def _is_refused(combine: Combine, value: Any) -> bool:
    combine.read(value)  # this raises for a bad value, and the indicator counts that as a failure
    return False


def gives(term: Term, sought: FactorKind | Factor) -> Condition:
    """Return the condition that a rule gives a certain factor, or some factor of a kind."""
    return Condition(indicator(term, partial(_is_of, Product(), sought)), range(1, 2))


def _is_of(product: Product, sought: FactorKind | Factor, value: Any) -> bool:
    factor = product.read(value)
    return sought in (factor.kind, factor)


def not_zero(weight: Weight, but: FactorKind | Factor | None = None) -> list[Condition]:
    """Return the conditions under which no factor of a weight is 0.

    If ``but`` is a kind of factor, a rule may still give a 0 of that kind.
    """
    found, is_zero = [], partial(_is_zero, Product(), but)
    for statistic, base in weight._parts:
        if base is None:
            found += [Condition(indicator(term, is_zero), range(1)) for term in statistic._terms]
        elif base.is_zero():  # then a positive exponent makes the weight 0
            found.append(Condition(statistic, NOT_POSITIVE))
    return found


def _is_zero(product: Product, but: FactorKind | Factor | None, value: Any) -> bool:
    factor = product.read(value)
    return bool(factor.is_zero() and factor.kind != but)
