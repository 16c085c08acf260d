"""Turns results of the core into Sage's. The modules above register their own kinds of object."""

from collections.abc import Callable
from fractions import Fraction
from functools import singledispatch, wraps
from typing import Any

from sage.rings.integer import Integer


@singledispatch
def to_sage(value: Any) -> Any:
    """Convert numbers, our objects, and plain containers of them. Anything else stays."""
    if type(value) is int:
        return Integer(value)
    if isinstance(value, Fraction):
        return Integer(value.numerator) / value.denominator
    if type(value) in (list, tuple):
        return type(value)(map(to_sage, value))
    if type(value) is dict:
        return {to_sage(key): to_sage(item) for key, item in value.items()}
    return value


def from_core(core_method: Callable[..., Any]) -> Callable[..., Any]:
    """Make a method that calls its namesake on ``self._core``, and converts the answer."""

    @wraps(core_method)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        return to_sage(getattr(self._core, core_method.__name__)(*args, **kwargs))

    return method
