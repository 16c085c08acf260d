"""Reports a fault of a user's function, with the place where it happened."""

from typing import Any

from .._support.checks import cut


class StatisticError(RuntimeError):
    """A user's function or rule raised an error, or returned what it must not.

    ``element`` is the partition that it was given. It is None if a walk called the rule.

    >>> SetPartitions(2).distribution(lambda P: 1 // P.pmaj())
    Traceback (most recent call last):
    combinat_pmaj.StatisticError: <lambda> failed on {{1}, {2}}: ZeroDivisionError: ...
    >>> SetPartitions(30).distribution(Statistic.of_arcs(lambda i, j: j / i, name="ratio"))
    Traceback (most recent call last):
    combinat_pmaj.StatisticError: ratio failed on the arc (...): TypeError: an amount must be
    an integer or a bool, not ...
    """

    __module__ = "combinat_pmaj"
    element: Any = None


def failure(name: str, place: str, cause: Exception) -> Exception:
    """Return the error to raise from ``cause``. Running out of memory is no fault of a rule."""
    if isinstance(cause, MemoryError):
        return MemoryError()
    return StatisticError(
        f"{name} failed on {place}: {cut(f'{type(cause).__name__}: {cause}', 300)}"
    )
