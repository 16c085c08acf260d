"""Exact moments of statistics, for parents and distributions alike.

A ``Moment`` says which moment is wanted. It can be computed from the counts of a distribution, or
from the means of the products of powers of the statistics. The functions after it recognize and
convert the rational numbers of other libraries.
"""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import comb, prod
from typing import Any, NamedTuple, SupportsIndex

from . import costs
from .checks import integer, is_collection, is_from, is_truth_value, natural, quote
from .containers import integers
from .fraction import Fraction

Powers = tuple[int, ...]  # an exponent for each statistic
# The mean of the product of powers with each tuple of exponents. It is empty if no element counts.
Orders = SupportsIndex | Iterable[SupportsIndex]  # as a user gives them: one for all, or one each
Means = Mapping[Powers, Fraction]

_LONG = 10**4  # bits; from this length on, powers are left to GMP


def read_orders(order: Any, statistics: int) -> Powers:
    """Check a user's order of a moment, and return one for each of so many statistics."""
    orders = integers(order, "the order") if is_collection(order) else [order] * statistics
    if len(orders) != statistics:
        raise ValueError(
            f"the order must be one integer, or one for each of {statistics} statistics, "
            f"not {quote(orders)}"
        )
    return tuple(natural(k, "the order of a moment") for k in orders)


class Moment(NamedTuple):
    """The mean of the product of some statistics, each raised to its entry of ``orders``.

    If ``central``, each statistic is first replaced by its deviation from its own mean.
    """

    orders: Powers
    central: bool

    def of_counts(self, counts: Mapping[tuple[Any, ...], int]) -> Fraction | None:
        """Return the moment from the count of each tuple of values, or None if all are 0."""
        rows = [(list(map(exact, values)), count) for values, count in counts.items()]
        size = sum(counts.values())
        if not size:
            return None
        scales = [1] * len(self.orders)
        if self.central:  # the deviations are scaled, so that those of integers are integers
            totals = zip(*[[count * value for value in values] for values, count in rows])
            centres = [Fraction(sum(column), size) for column in totals]
            scales = [centre.denominator for centre in centres]
            rows = [
                ([c.denominator * x - c.numerator for x, c in zip(values, centres)], count)
                for values, count in rows
            ]
        bits = max([bits_of_product(values, self.orders) for values, _ in rows])
        bits = max(bits, bits_of_product(scales, self.orders))
        costs.powers(len(rows), bits, 1).check("the moment")

        def power(values: Sequence[int | Fraction]) -> Any:
            return prod(map(pow, _quick(values, bits), self.orders))

        total = sum(count * power(values) for values, count in rows)
        return _fraction(total) / (size * _fraction(power(scales)))

    def powers(self) -> list[Powers]:
        """Return the exponents of the means that ``of_means`` needs, the least first."""
        count = prod(k + 1 for k in self.orders)
        # Each product of powers is expanded into all those below it.
        costs.Cost(costs.STEP, costs.ENTRY + sum(self.orders) // 8).times(count**2).check(
            "the moment"
        )
        return powers_up_to(self.orders)

    def of_means(self, means: Means) -> Fraction | None:
        """Return the moment from the means that ``powers`` lists, or None if there are none.

        A central moment is expanded by the binomial theorem.
        """
        orders, places = self.orders, range(len(self.orders))
        if not (means and self.central):
            return means.get(orders)
        centres = [means[tuple(int(d == e) for e in places)] for d in places]
        lower = powers_up_to(orders)
        bits = max(bits_of_product(centres, orders), bits_of_product([means[orders]], (1,)))
        costs.powers(len(lower), bits, 0).check("the central moment")
        bases = _quick(centres, bits)
        terms = (
            prod(comb(k, j) * (-c) ** (k - j) for k, j, c in zip(orders, kept, bases)) * means[kept]
            for kept in lower
        )
        return _fraction(sum(terms))


def powers_up_to(orders: Powers) -> list[Powers]:
    """Return all tuples of exponents that are at most ``orders`` in each place, sorted."""
    return list(product(*(range(k + 1) for k in orders)))


def is_rational(value: Any) -> bool:
    """Tell whether a value is an integer or a fraction, of Python or of another library."""
    others = ("flint", "fmpz"), ("flint", "fmpq"), ("sympy", "PythonMPQ")
    return isinstance(value, numbers.Rational) or any(is_from(p, value, n) for p, n in others)


def exact(value: Any) -> int | Fraction:
    """Convert any library's rational number or truth value to an ``int`` or a ``Fraction``."""
    if isinstance(value, int):
        return value
    if is_truth_value(value):
        return bool(value)
    if not is_rational(value):
        raise TypeError(f"an exact mean needs rational values, not {quote(value)}")
    if isinstance(value, numbers.Integral) or is_from("flint", value, "fmpz"):
        return integer(value, "a value")
    if is_from("sage", value, "Rational"):
        return Fraction(int(value.numerator()), int(value.denominator()))
    return _fraction(value)


def bits_of_product(values: Iterable[int | Fraction], exponents: Powers) -> int:
    """Bound the length in bits of the product of the values, each raised to its exponent.

    The numerator and the denominator both count. Powers of 0, 1 and -1 add nothing.
    """
    heights = (max(abs(value.numerator), 1) * value.denominator for value in values)
    return sum(k * (height - 1).bit_length() for height, k in zip(heights, exponents))


def _quick(values: Sequence[Any], bits: int) -> Sequence[Any]:
    """Return the values as GMP's rationals, if powers of ``bits`` bits would be slow in Python."""
    if bits < _LONG:
        return values
    from gmpy2 import mpq

    return [mpq(value.numerator, value.denominator) for value in values]


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))
