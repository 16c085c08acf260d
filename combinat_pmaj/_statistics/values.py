"""The values of users' plain functions: how they are compared, and the slips that show in them."""

from collections.abc import Iterator
from typing import Any

from .._support.checks import quote


def truth(value: Any) -> bool:
    """Return what a predicate has said."""
    if type(value) is not bool:
        check_finished(value)
    return bool(value)


def check_finished(value: Any) -> None:
    """Refuse a method that was not called, or a generator that was not run. Each is always true."""
    if hasattr(type(value), "__bool__") or hasattr(type(value), "__len__"):
        return
    if isinstance(value, Iterator):
        raise TypeError(
            f"it returned the generator {quote(value)}; put that in all(), any(), sum() or tuple()"
        )
    if callable(value) and not isinstance(value, type):
        name = getattr(value, "__name__", None) or quote(value)
        raise TypeError(f"it returned the function or method {name} itself; call it, with ()")


def frozen(value: Any) -> Any:
    """Return a value with tuples for its lists and its sets frozen, as a distribution has it."""
    if type(value) is set:
        return frozenset(value)
    if type(value) in (list, tuple):
        return tuple(map(frozen, value))
    if type(value) is not int:
        check_finished(value)
    return value


def countable(value: Any) -> Any:
    """Return it frozen, or raise if it cannot be a key even so."""
    hash(key := frozen(value))
    return key
