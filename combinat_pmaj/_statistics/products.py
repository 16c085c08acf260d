"""The ways in which the factors of a weight combine. Each serves one request."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .._arithmetic.factors import INTEGERS, Factor, factor_of
from .._kernels.states import Numbering
from .._support.checks import quote
from .._walk.problem.combining import Combine
from .errors import StatisticError

_MOST_KEPT = 10**5  # of the factors that need not be checked again
_LONG = 10**4  # bits; a longer product of integers waits until it has been priced


class Product(Combine):
    """For one partition at a time. An amount is a factor, and the value is their multiset."""

    def __init__(self) -> None:
        self._checked: dict[Factor, Factor] = {}

    def read(self, value: Any) -> Any:
        factor = factor_of(value)
        if factor.kind is INTEGERS:
            return factor
        try:
            found = self._checked.get(factor)
        except TypeError:
            raise TypeError(f"a factor must be hashable, but {quote(value)} is not") from None
        if found is None:
            from .._arithmetic.finding import checked_factor

            found = factor if factor.kind.is_number() else checked_factor(factor)
            if len(self._checked) < _MOST_KEPT:
                self._checked[factor] = found
        return found

    def total(self, amounts: Iterable[Any]) -> Any:
        """After a factor 0 nothing is computed. A failure before it does not matter either."""
        found, rest, error = [], iter(amounts), None
        while True:
            try:
                for factor in filter(None, rest):
                    if self.is_last(factor):
                        return frozenset([(factor, 1)])
                    found.append(factor)
            except StatisticError as failure:
                error = error or failure
            else:
                if error:
                    raise error
                return frozenset(Counter(found).items())

    def is_last(self, amount: Any) -> bool:
        return isinstance(amount, Factor) and amount.is_zero()


class Joined(NamedTuple):
    """The factor of one number, times a power of that of another. Their ring is not yet known."""

    paid: int
    more: int
    times: int


class NumberedProduct(Product):
    """For a walk or a recursion, whose links carry integers: an amount is the number of a factor.

    The integer 1 has the number 0. A factor 0 has a number past ``most``, and so ends its branch.
    """

    most: int = 2**60

    def __init__(self) -> None:
        super().__init__()
        self._numbering = Numbering()
        self._numbering.number(factor_of(1))
        self.factors: list[Factor | Joined] = self._numbering.things
        self._of_integers: dict[int, int] = {}  # most rules give only a few
        self.zeros: set[Factor] = set()  # they add nothing, but the sum lies in their ring

    def read(self, value: Any) -> int:
        if type(value) is not int and type(value) is not bool:
            return self._number(value)
        if value not in self._of_integers:
            self._of_integers[value] = self._number(value)
        return self._of_integers[value]

    def _number(self, value: Any) -> int:
        factor = super().read(value)
        if factor in self.zeros or (factor not in self._numbering and factor.is_zero()):
            self.zeros.add(factor)
            return self.most + 1
        return self._numbering.number(factor)

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        if not more or max(paid, more) > self.most or (not paid and times == 1):
            return max(paid, more)
        a, b = self.factors[paid], self.factors[more]
        if a[0] is b[0] is INTEGERS and a[1].bit_length() + b[1].bit_length() * times < _LONG:
            return self.read(a[1] * b[1] ** times)
        return self._numbering.number(Joined(paid, more, times))

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        """A ring may have no division, so a factor is paid early only once it is certain."""
        is_certain = amounts.count(amounts[0]) == len(amounts)
        return ((0,) * len(amounts), amounts[0]) if is_certain else (tuple(amounts), 0)
