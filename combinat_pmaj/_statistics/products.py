"""The ways in which the factors of a weight combine. Each serves one request."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from .._kernels.states import Numbering
from .._support.checks import quote
from .._support.factors import Factor, check_factor, factor_of, is_zero
from .._walk.problem.combining import Combine
from .errors import StatisticError

_MOST_KEPT = 10**5  # of the factors that need not be checked again


class Product(Combine):
    """For one partition at a time. An amount is a factor, and the value is their multiset."""

    def __init__(self) -> None:
        self._checked: set[Factor] = set()
        self._kinds: dict[object, Any] = {}  # a factor of each

    def read(self, value: Any) -> Any:
        factor = factor_of(value)
        try:
            is_new = factor not in self._checked
        except TypeError:
            raise TypeError(f"a factor must be hashable, but {quote(value)} is not") from None
        if is_new and factor.kind is not int:
            check_factor(factor.value)
            if factor.kind not in self._kinds:
                self._check_against_the_others(factor.value)
                self._kinds[factor.kind] = factor.value
            if len(self._checked) < _MOST_KEPT:
                self._checked.add(factor)
        return factor

    def _check_against_the_others(self, value: Any) -> None:
        for other in self._kinds.values():
            try:
                check_factor(other * value + value * other + other)
            except (TypeError, ValueError, ArithmeticError):
                raise TypeError(
                    f"the factor {quote(value)} cannot be multiplied by the factor {quote(other)}"
                ) from None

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
        return type(amount) is Factor and is_zero(amount.value)


class NumberedProduct(Product):
    """For a walk or a recurrence, whose links carry integers: an amount is the number of a factor.

    The integer 1 has the number 0. A factor 0 has a number past ``most``, and so ends its branch.
    """

    most: int = 2**60

    def __init__(self) -> None:
        super().__init__()
        self._numbering = Numbering()
        self._numbering.number(factor_of(1))
        self.factors: list[Factor] = self._numbering.things
        self.zeros: set[Factor] = set()  # they add nothing, but the sum lies in their ring

    def read(self, value: Any) -> int:
        factor = super().read(value)
        if factor in self.zeros or (factor not in self._numbering and is_zero(factor.value)):
            self.zeros.add(factor)
            return self.most + 1
        return self._numbering.number(factor)

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        if not more or max(paid, more) > self.most or (not paid and times == 1):
            return max(paid, more)
        return self.read(self.factors[paid].value * self.factors[more].value ** times)

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        """A ring may have no division, so a factor is paid early only once it is certain."""
        is_certain = amounts.count(amounts[0]) == len(amounts)
        return ((0,) * len(amounts), amounts[0]) if is_certain else (tuple(amounts), 0)
