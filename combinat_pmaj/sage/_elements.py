"""Sage's set partitions and perfect matchings, with the methods of the core added."""

from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any

from sage.combinat import perfect_matching, set_partition
from sage.rings.integer import Integer
from sage.structure.list_clone import ClonableArray

import combinat_pmaj as core

from .._parents.base import Parent


def to_sage(value: Any) -> Any:
    """Convert a result of the core: numbers, our objects, and containers of them."""
    if type(value) is int:
        return Integer(value)
    if type(value) is Fraction:
        return Integer(value.numerator) / value.denominator
    if type(value) in (list, tuple):
        return type(value)(map(to_sage, value))
    if type(value) is dict:
        return {to_sage(key): to_sage(item) for key, item in value.items()}
    if isinstance(value, core.SetPartition | core.Distribution | Parent):
        from ._parents import with_pmaj

        return with_pmaj(value)
    return value


def from_core(owner: type, name: str) -> Callable[..., Any]:
    """Make a method that asks ``self._core``, and converts the answer."""

    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        return to_sage(getattr(self._core, name)(*args, **kwargs))

    return wraps(getattr(owner, name))(method)


def _on_plain(inherited: Any, name: str) -> Callable[..., Any]:
    """Make one of Sage's methods run on plain copies, so that its result may leave our parent."""

    def plain(value: Any) -> Any:
        return value._plain() if isinstance(value, _Added) else value

    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        keywords = {key: plain(value) for key, value in kwargs.items()}
        return getattr(self._plain(), name)(*map(plain, args), **keywords)

    return wraps(inherited, updated=())(method)


class _Added:
    """What both element classes share."""

    _sage_class: Any
    parent: Callable[[], Any]
    _known: core.SetPartition | None = None

    @property
    def _core(self) -> core.SetPartition:
        known = self._known
        return self.parent()._core(self) if known is None else known

    def _plain(self) -> Any:
        return self._sage_class(list(self))  # type: ignore[call-overload]

    def __copy__(self) -> Any:
        duplicate = ClonableArray.__copy__(self)
        duplicate._known = None  # Sage's copies are mutable
        return duplicate

    def clone(self, check: bool = True) -> Any:
        """Return a mutable copy, as a plain Sage partition.

        EXAMPLES::

            sage: with_pmaj(SetPartition([[1, 2]])).clone().is_mutable()
            True
        """
        return self._plain().clone(check)

    def __reduce__(self) -> tuple[Any, ...]:
        return to_sage(self._core.parent()._storable()), ([sorted(b) for b in self._core],)

    def _repr_svg_(self) -> str | None:
        return self._core._repr_svg_()

    def _repr_html_(self) -> str | None:
        return self._core._repr_html_()


class Partition(_Added, set_partition.SetPartition):
    """A Sage ``SetPartition`` that also has the methods of the core's."""

    _sage_class = set_partition.SetPartition


class Matching(_Added, perfect_matching.PerfectMatching):
    """A Sage ``PerfectMatching`` that also has the methods of the core's ``SetPartition``."""

    _sage_class = perfect_matching.PerfectMatching


_ABOUT_THIS_OBJECT = {"check", "latex_options", "set_latex_options", "cardinality"}
_SAME_BUT_FASTER = {"number_of_crossings", "number_of_nestings", "is_noncrossing", "is_nonnesting"}

for _class in Partition, Matching:
    for _base in _class._sage_class.__mro__:
        if _base.__module__ in (set_partition.__name__, perfect_matching.__name__):
            for _name in vars(_base).keys() - _ABOUT_THIS_OBJECT - _SAME_BUT_FASTER:
                if not _name.startswith("_"):
                    setattr(_class, _name, _on_plain(getattr(_class._sage_class, _name), _name))
    for _name in dir(core.SetPartition):
        if not _name.startswith(("_", "from_")) and (
            _name in _SAME_BUT_FASTER or not hasattr(_class._sage_class, _name)
        ):
            setattr(_class, _name, from_core(core.SetPartition, _name))
