"""Reports a fault of a user's function, with the place where it happened.

The values of users' plain functions: how they are compared, and the slips that show in them.

What a user's step may do with its memory. A walk keeps each, and shares it among states.
"""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import Any

from .._support.checks import cut, is_from, quote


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


Step = Callable[[Any, Any], Any]  # from a memory and an input to the next memory and an amount

_FIXED = frozenset({int, bool, str, type(None)})
_DEPTH = 4  # to which a memory is searched for changes


def check_memory(memory: Any) -> None:
    """Say why a walk cannot keep a memory, if it cannot."""
    try:
        hash(memory)
    except TypeError as error:
        raise TypeError(
            f"a memory must be hashable, as a tuple or a frozenset is, but {quote(memory)} "
            f"is not ({error})"
        ) from None


def checked(step: Step) -> Step:
    """Return a step that raises unless it gives a memory and an amount, and leaves the old memory.

    Once it has changed a memory, even its start may be spoilt, and so it raises for good.
    """
    is_spoilt = False

    def checked_step(memory: Any, x: Any) -> tuple[Hashable, Any]:
        nonlocal is_spoilt
        kind = type(memory)
        if kind in _FIXED or (kind is tuple and _FIXED.issuperset(map(type, memory))):
            result = step(memory, x)
        else:
            before = _contents(memory, _DEPTH)
            result = step(memory, x)
            is_spoilt = is_spoilt or _contents(memory, _DEPTH) != before
        if is_spoilt:
            raise TypeError("step must return a new memory, but it changes its memory in place")
        if not isinstance(result, tuple | list) or len(result) != 2:
            raise TypeError(f"step must return a memory and an amount, not {quote(result)}")
        check_memory(result[0])
        return result[0], result[1]

    return checked_step


def _contents(x: Any, depth: int) -> Any:
    """Return what shows a change in place. A hash does, unless it is that of the address."""
    kind = type(x)
    if kind in _FIXED or not depth:
        return x if kind in _FIXED else None
    if isinstance(x, dict | tuple | list | frozenset | set | deque | bytearray):
        return [_contents(part, depth - 1) for part in (x.items() if isinstance(x, dict) else x)]
    if isinstance(x, Iterator):
        raise TypeError(f"a memory must hold no iterator, since {quote(x)} changes in place")
    if kind.__hash__ is not None and (hash(x) not in (id(x), object.__hash__(x)) or callable(x)):
        return hash(x)
    if is_from("numpy", x, "ndarray"):
        return x.tobytes()
    names = [*getattr(x, "__dict__", ()), *getattr(kind, "__slots__", ())]
    own = [name for name in names if not isinstance(getattr(kind, name, None), cached_property)]
    return [_contents(getattr(x, name, None), depth - 1) for name in own]
