"""Moments from the means of products of powers, for parents and distributions alike."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import comb, prod
from typing import Any

from . import costs
from .checks import integer, is_collection, is_from, is_truth_value, natural, quote
from .containers import integers

Powers = tuple[int, ...]  # an exponent for each statistic
Means = Mapping[Powers, Fraction]  # of the products with these exponents; empty if nothing counts


def read_orders(order: Any, statistics: int) -> Powers:
    """Return one order for each statistic."""
    orders = integers(order, "the order") if is_collection(order) else [order] * statistics
    if len(orders) != statistics:
        raise ValueError(
            f"the order must be one integer, or one for each of {statistics} statistics, "
            f"not {quote(orders)}"
        )
    return tuple(natural(k, "the order of a moment") for k in orders)


def powers_up_to(orders: Powers) -> list[Powers]:
    """Return the exponents that a moment of these orders is made from, the least first."""
    costs.products_of_powers(prod(k + 1 for k in orders), sum(orders)).check("the moment")
    return list(product(*(range(k + 1) for k in orders)))


def is_rational(value: Any) -> bool:
    """Recognize the integers and fractions of Python and of the libraries."""
    return isinstance(value, numbers.Rational) or any(
        is_from("flint", value, name) for name in ("fmpz", "fmpq")
    )


def exact(value: Any) -> int | Fraction:
    """Return a rational number or a truth value, of Python or of a library."""
    if isinstance(value, int):
        return value
    if is_truth_value(value):
        return bool(value)
    if not is_rational(value):
        raise TypeError(f"an exact mean needs rational values, not {quote(value)}")
    if isinstance(value, numbers.Integral):
        return integer(value, "a value")
    if is_from("sage", value, "Rational"):
        return Fraction(int(value.numerator()), int(value.denominator()))
    return Fraction(int(value.numerator), int(value.denominator))


def means_of(rows: Iterable[tuple[Sequence[Any], int]], powers: Sequence[Powers]) -> Means:
    """Return the means over rows of values, each with its count."""
    sums: dict[Powers, Any] = dict.fromkeys(powers, 0)
    size = 0
    for row, count in rows:
        values = list(map(exact, row))
        size += count
        for exponents in powers:
            sums[exponents] += count * prod(map(pow, values, exponents))
    return {exponents: Fraction(total, size) for exponents, total in sums.items()} if size else {}


def moment_from(means: Means, orders: Powers, central: bool) -> Fraction:
    """Return the mean of a product of powers, of the statistics or of their deviations."""
    if not central:
        return means[orders]
    places = range(len(orders))
    centres = [means.get(tuple(int(d == e) for e in places), Fraction(0)) for d in places]
    return sum(
        (
            means[kept]
            * prod(comb(k, j) * (-c) ** (k - j) for k, j, c in zip(orders, kept, centres))
            for kept in powers_up_to(orders)
        ),
        Fraction(0),
    )
