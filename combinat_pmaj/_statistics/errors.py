"""Errors in a user's functions and rules: how they are found, and how they are reported.

``StatisticError`` comes first. It names the function, and the input on which that failed.

Then come the checks on the value of a plain function or a predicate. They catch two common slips, a
method that was not called and a generator that was not run, and make lists and sets hashable.

Last come the checks on the ``step`` of a scan. Its *memory* is the value that it carries from one
input to the next. A walk keeps each memory and shares it among its states, so a memory must be
hashable, and must never be changed in place.
"""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import Any, TypeVar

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
    """Return the error to raise when the function ``name`` has raised ``cause``.

    ``place`` is its input in words, such as ``"the arc (1, 3)"``. Running out of memory is no fault
    of a rule, so that stays a ``MemoryError``.
    """
    if isinstance(cause, MemoryError):
        return MemoryError()
    return StatisticError(
        f"{name} failed on {place}: {cut(f'{type(cause).__name__}: {cause}', 300)}"
    )


def truth(value: Any) -> bool:
    """Return the result of a predicate as a bool, unless ``check_finished`` refuses it."""
    if type(value) is not bool:
        check_finished(value)
    return bool(value)


def check_finished(value: Any) -> None:
    """Refuse a method that was not called, or a generator that was not run.

    Python counts either as true, so the slip would give a wrong answer with no error.
    """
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
    """Return a value as a distribution keeps it: lists become tuples, and sets frozensets."""
    if type(value) is set:
        return frozenset(value)
    if type(value) in (list, tuple):
        return tuple(map(frozen, value))
    if type(value) is not int:
        check_finished(value)
    return value


def countable(value: Any) -> Any:
    """Return ``frozen(value)``, or raise a ``TypeError`` if even that is not hashable."""
    hash(key := frozen(value))
    return key


Input = TypeVar("Input")
Step = Callable[[Any, Input], tuple[Hashable, Any]]  # from a memory to the next, and an amount
Finish = Callable[[Any], Any] | None  # from the last memory to a last amount

_FIXED = frozenset({int, bool, str, type(None)})  # types whose values cannot change in place
_DEPTH = 4  # the levels of nesting to which a memory is searched for changes


def check_memory(memory: Any) -> None:
    """Raise a ``TypeError`` if a memory is not hashable, since a walk could not keep it."""
    try:
        hash(memory)
    except TypeError as error:
        raise TypeError(
            f"a memory must be hashable, as a tuple or a frozenset is, but {quote(memory)} "
            f"is not ({error})"
        ) from None


def checked(step: Step[Any]) -> Step[Any]:
    """Wrap a user's ``step`` so that it raises a ``TypeError`` when it misbehaves.

    A step must return a hashable memory and an amount, and leave the old memory as it was. Once it
    has changed a memory in place, even its start may be spoilt. So every later call raises too.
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
    """Return a snapshot of a memory, to compare before and after a step.

    The hash of an object serves as its snapshot, unless it is only the hash of the address. Then
    its attributes are searched instead, down to ``depth`` levels.
    """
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
    # A cached property that is filled on first use is no change of the memory.
    own = [name for name in names if not isinstance(getattr(kind, name, None), cached_property)]
    return [_contents(getattr(x, name, None), depth - 1) for name in own]
