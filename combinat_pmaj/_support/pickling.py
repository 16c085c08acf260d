"""Pickles that name only the public interface, so that they outlive any internal change.

An object pickles itself as the public call that would make it again. ``Public`` stands for the
function of such a call, and ``Call`` for an argument that is itself the result of a call. The last
two functions serve the subclasses that users write.
"""

import copyreg
from collections.abc import Callable
from functools import partial
from types import MemberDescriptorType
from typing import Any

from .checks import is_from


class Public:
    """Stands in a pickle for a public callable, such as ``combinat_pmaj:SetPartitions``.

    The pickle holds that text and a call to the standard ``pkgutil.resolve_name``. A class
    itself would be stored under the private module that defines it.
    """

    def __init__(self, name: str, module: str = "combinat_pmaj") -> None:
        self.address = f"{module}:{name}"

    def __reduce__(self) -> tuple[Any, ...]:
        from pkgutil import resolve_name

        return resolve_name, (self.address,)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:  # copy.copy calls it unpickled
        resolve, address = self.__reduce__()
        return resolve(*address)(*arguments, **keywords)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Public) and self.address == other.address

    def __hash__(self) -> int:
        return hash(self.address)


class Call:
    """Stands in a pickle for the result of a call. Two are equal if they make the same call."""

    def __init__(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> None:
        self._function, self._arguments, self._keywords = function, arguments, keywords

    def __reduce__(self) -> tuple[Any, ...]:
        function = partial(self._function, **self._keywords) if self._keywords else self._function
        return function, self._arguments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Call) and _are_alike(vars(self), vars(other))

    def __hash__(self) -> int:
        try:
            return hash(self._arguments)
        except TypeError:  # a user's callable need not be hashable
            return 0


def _are_alike(a: Any, b: Any) -> bool:
    """Tell whether two values are equal and have the same types throughout.

    Equality alone is not enough, since equal values may lie in different rings.
    """
    if a is b:
        return True
    if type(a) is not type(b):
        return False
    if isinstance(a, tuple | list):
        return len(a) == len(b) and all(map(_are_alike, a, b))
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(_are_alike(a[key], b[key]) for key in a)
    if isinstance(a, frozenset):
        return _are_alike({x: x for x in a}, {x: x for x in b})
    if is_from("sage", a, "Element"):
        return a.parent() is b.parent() and bool(a == b)
    if hasattr(a, "__dataclass_fields__") and a == b:
        return all(
            _are_alike(getattr(a, name), getattr(b, name)) for name in a.__dataclass_fields__
        )
    return bool(a == b)


def subclass_pickle(thing: object, ours: Any, added: dict[str, Any]) -> tuple[Any, ...]:
    """Return the ``__reduce__`` of an instance of a user's subclass.

    ``ours`` is public data for our part of it, and ``added`` has the attributes of the subclass.
    """
    for cls in type(thing).__mro__:
        if not cls.__module__.startswith("combinat_pmaj."):
            slots = [name for name, x in vars(cls).items() if isinstance(x, MemberDescriptorType)]
            added = added | {name: getattr(thing, name) for name in slots if hasattr(thing, name)}
    return copyreg.__newobj__, (type(thing),), (ours, added)  # type: ignore[attr-defined]


def restore_subclass(thing: object, state: tuple[Any, dict[str, Any]]) -> Any:
    """Set the attributes that ``subclass_pickle`` has stored, and return its ``ours``."""
    ours, added = state
    for name, value in added.items():
        object.__setattr__(thing, name, value)
    return ours
