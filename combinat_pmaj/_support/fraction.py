"""The fractions that the library returns.

Python's own take a Sage rational for one of theirs, and then read its ``numerator``, which is a
method. So they equal none of Sage's numbers, and their powers by Sage's integers become floats.
"""

import fractions
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .checks import is_from
from .pickling import Call, Public

_RATIONALS = "sage.rings.rational"
_ASKED_BY_SAGE = {"_integer_", "_rational_", "_symbolic_", "factor", "log"}


class Fraction(fractions.Fraction):
    """Beside Sage's elements it acts as Sage's rational. Its arithmetic gives more of its kind."""

    __slots__ = ()
    __hash__ = fractions.Fraction.__hash__

    if TYPE_CHECKING:  # the operators are made below

        def __mul__(self, other: Any) -> "Fraction": ...  # type: ignore[override]

        __add__ = __sub__ = __rmul__ = __truediv__ = __mul__  # type: ignore[assignment]

    def _sage_(self) -> Any:
        """Sage's coercion calls this."""
        return sys.modules[_RATIONALS].Rational((self.numerator, self.denominator))

    def __getattr__(self, name: str) -> Any:
        """Sage converts Python's fractions by their exact type, and any other by such methods."""
        if name in _ASKED_BY_SAGE and _RATIONALS in sys.modules:
            return getattr(self._sage_(), name)
        raise AttributeError(f"'Fraction' object has no attribute {name!r}")

    def limit_denominator(self, max_denominator: int = 10**6) -> "Fraction":
        return Fraction(super().limit_denominator(int(max_denominator)))

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle names nothing private, so it asks for the mean of this one value."""
        counts = {fractions.Fraction(self): 1}
        return Public("Distribution.mean"), (Call(Public("Distribution"), counts),)


def returned(value: Any) -> Any:
    """Return a value, with this kind of fraction in place of Python's."""
    if type(value) is tuple:
        return tuple(map(returned, value))
    return Fraction(value) if type(value) is fractions.Fraction else value


def _operator(name: str) -> Callable[..., Any]:
    inherited = getattr(fractions.Fraction, name)

    def method(self: Fraction, *others: Any) -> Any:
        if others and is_from("sage", others[0], "Element"):
            return getattr(self._sage_(), name)(*others)
        return returned(inherited(self, *others))

    return method


for _name in "add", "sub", "mul", "truediv", "mod", "divmod", "pow":
    setattr(Fraction, f"__r{_name}__", _operator(f"__r{_name}__"))
    setattr(Fraction, f"__{_name}__", _operator(f"__{_name}__"))
for _name in "eq", "lt", "le", "gt", "ge", "pos", "neg", "abs", "round":
    setattr(Fraction, f"__{_name}__", _operator(f"__{_name}__"))
