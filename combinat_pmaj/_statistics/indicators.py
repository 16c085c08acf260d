"""Statistics that say whether a rule gives some kind of value on a partition, or fails on it."""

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

NEGATIVE, NOT_POSITIVE = range(-(2**10**4), 0), range(-(2**10**4), 1)


class _Passes(Greatest):
    def __init__(self, test: Test) -> None:
        self._test = test

    def read(self, value: Any) -> int:
        return int(self._test(value))


def indicator(term: Term, test: Test, on_failure: int = 0) -> Statistic:
    """Return the statistic that is 1 where some value of a rule passes a test. It never fails."""
    recipe = Call(_of_recipe, term.recipe, test, on_failure)
    own = term.changed(recipe=recipe, combine=_Passes(test), on_failure=lambda _: on_failure)
    return Statistic._of(own.changed(original=None))


def _of_recipe(made: Statistic | Weight, test: Test, on_failure: int) -> Statistic:
    """Make an indicator anew, in a worker process."""
    [term] = (made._parts[0].statistic if isinstance(made, Weight) else made)._terms
    return indicator(term, test, on_failure)


def fails(term: Term) -> Condition:
    """Return the condition that a rule raises somewhere, or gives a bad value."""
    return Condition(indicator(term, partial(_is_refused, term.combine), 1), range(1, 2))


def _is_refused(combine: Combine, value: Any) -> bool:
    combine.read(value)  # it raises if so
    return False


def gives(term: Term, sought: FactorKind | Factor) -> Condition:
    """Return the condition that a rule gives a certain factor, or some factor of a kind."""
    return Condition(indicator(term, partial(_is_of, Product(), sought)), range(1, 2))


def _is_of(product: Product, sought: FactorKind | Factor, value: Any) -> bool:
    factor = product.read(value)
    return sought in (factor.kind, factor)


def not_zero(weight: Weight, but: FactorKind | Factor | None = None) -> list[Condition]:
    """Return the conditions under which a weight has no factor 0, but perhaps of one kind."""
    found, is_zero = [], partial(_is_zero, Product(), but)
    for statistic, base in weight._parts:
        if base is None:
            found += [Condition(indicator(term, is_zero), range(1)) for term in statistic._terms]
        elif base.is_zero():
            found.append(Condition(statistic, NOT_POSITIVE))
    return found


def _is_zero(product: Product, but: FactorKind | Factor | None, value: Any) -> bool:
    factor = product.read(value)
    return bool(factor.is_zero() and factor.kind != but)
