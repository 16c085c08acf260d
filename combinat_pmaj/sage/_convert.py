"""Converts results of the core, which is the library outside this folder, to Sage's objects.

``to_sage`` knows numbers and containers here. The other modules of this folder register with it
the classes that they wrap: vertices, distributions, parents and elements.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import singledispatch, wraps
from typing import Any

from sage.rings.integer import Integer


@singledispatch
def to_sage(value: Any) -> Any:
    """Return Sage's version of a number, a registered object, or a list, tuple or dict of them.

    Anything else is returned as it is.
    """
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
    """Make a method that calls ``core_method`` on ``self._core``, and converts the answer.

    The method is looked up by name, so an override in a subclass is used. The result keeps the
    docstring of ``core_method``.
    """

    @wraps(core_method)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        return to_sage(getattr(self._core, core_method.__name__)(*args, **kwargs))

    return method
