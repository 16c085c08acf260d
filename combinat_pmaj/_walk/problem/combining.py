"""How the amounts of a rule make one value: as a sum, as a maximum, or as a product."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

from ..._support.checks import whole


class Combine:
    """The sum, and the base of the others. In each of them, the amount 0 changes nothing."""

    most: float = inf  # an amount past this rejects the partition

    def read(self, value: Any) -> Any:
        """Return the amount for what a rule has returned, or raise."""
        return whole(value)

    def total(self, amounts: Iterable[Any]) -> Any:
        """Return the value of a partition."""
        return sum(amounts)

    def is_last(self, amount: Any) -> bool:
        """Tell whether no later amount could change the value."""
        return False

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        """Return one amount for ``paid`` together with so many of ``more``."""
        return paid + times * more

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        """One of these amounts is due. Return what is left of each, and what can be paid now."""
        least = min(amounts)
        return tuple([amount - least for amount in amounts] if least else amounts), least


class Greatest(Combine):
    """The greatest of 0 and the amounts. It may be announced early, but not paid in parts."""

    def total(self, amounts: Iterable[int]) -> int:
        return max([0, *amounts])

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        return max(paid, more)

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        return tuple(amounts), min(amounts)


SUM, MAX = Combine(), Greatest()
