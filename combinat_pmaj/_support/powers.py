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

_LONG = 10**4  # bits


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
    return _fraction(value)


def bits_of_product(values: Iterable[int | Fraction], exponents: Powers) -> int:
    """Bound the length of a product of powers. Those of 0, 1 and -1 cost nothing."""
    heights = (max(abs(value.numerator), 1) * value.denominator for value in values)
    return sum(k * (height - 1).bit_length() for height, k in zip(heights, exponents))


def means_of(rows: Iterable[tuple[Sequence[Any], int]], powers: Sequence[Powers]) -> Means:
    """Return the means over rows of values, each with its count."""
    table = [(list(map(exact, row)), count) for row, count in rows]
    highest = tuple(map(max, zip(*powers)))
    bits = max([bits_of_product(values, highest) for values, _ in table], default=0)
    costs.powers(len(table) * (len(powers) // 3 + 1), bits, len(powers)).check("the moment")
    sums: dict[Powers, Any] = dict.fromkeys(powers, 0)
    size = 0
    for values, count in table:
        size += count
        bases = _quick(values, bits)
        for exponents in powers:
            sums[exponents] += count * prod(map(pow, bases, exponents))
    return {exponents: _fraction(total) / size for exponents, total in sums.items()} if size else {}


def _quick(values: Sequence[Any], bits: int) -> Sequence[Any]:
    """Return the values as GMP's, if their powers will be so long that Python's would be slow."""
    if bits < _LONG:
        return values
    from gmpy2 import mpq

    return [mpq(value.numerator, value.denominator) for value in values]


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def moment_from(means: Means, orders: Powers, central: bool) -> Fraction:
    """Return the mean of a product of powers, of the statistics or of their deviations."""
    if not central:
        return means[orders]
    places = range(len(orders))
    centres = [means.get(tuple(int(d == e) for e in places), Fraction(0)) for d in places]
    lower = powers_up_to(orders)
    bits = max(bits_of_product(centres, orders), bits_of_product([means[orders]], (1,)))
    costs.powers(len(lower), bits, 0).check("the central moment")
    bases = _quick(centres, bits)
    terms = (
        prod(comb(k, j) * (-c) ** (k - j) for k, j, c in zip(orders, kept, bases)) * means[kept]
        for kept in lower
    )
    return _fraction(sum(terms))
