"""Refuses ``list(C)`` on a parent too large for memory, while ``len(C)`` still answers.

Python's ``list`` and ``sorted`` ask for an iterator and then for a length, within one
instruction of the caller. Nothing else tells them from ``len``, so the instruction is noted.
Both functions must be called directly by ``__iter__`` and ``__len__``.
"""

import sys
from collections.abc import Callable

from .._routes.parent_base import ParentBase
from .._support import costs
from .._support.checks import number

Price = Callable[[int, int], costs.Cost]  # of so many elements on so many points


def note_iteration(parent: ParentBase) -> None:
    """Remember which instruction has asked for an iterator."""
    vars(parent)["_iterated_at"] = _call_site()


def length(parent: ParentBase, price: Price = costs.list_of_elements) -> int:
    """Return the length of a parent, unless it is about to be listed and cannot be."""
    size = parent._size_at_least()
    noted, site = vars(parent).pop("_iterated_at", None), _call_site()
    if noted and site and noted[0] is site[0] and noted[1] == site[1]:
        check_list(parent, size, price)
    if size > sys.maxsize:
        raise OverflowError(
            f"{parent} has at least {number(size, 9)} elements, too many for len; "
            "call cardinality()"
        )
    return size


def check_list(parent: ParentBase, size: int, price: Price = costs.list_of_elements) -> None:
    """Refuse a list of so many elements of a parent, if it is past the limit on memory."""
    cost = price(size, parent._n)
    if not cost.is_within_limits():  # a parent's repr can be slow
        cost.check(f"listing {parent}", at_least=True)


def _call_site() -> tuple[object, int] | None:
    """Return the caller's code and instruction. Holding the code keeps it from being reused."""
    frame = sys._getframe(2).f_back
    return frame and (frame.f_code, frame.f_lasti)
