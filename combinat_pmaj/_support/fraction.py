"""The fractions that the library returns: a subclass of Python's that also works with Sage.

Python's own ``Fraction`` takes a Sage rational for one of its kind, and then uses its
``numerator``, which in Sage is a method. So Python's fractions equal none of Sage's numbers, and
their powers by Sage's integers become floats.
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
    """A fraction that acts as Sage's rational when it meets an element of Sage.

    Where Python's arithmetic gives a fraction, this gives one of its own class.
    """

    __slots__ = ()
    __hash__ = fractions.Fraction.__hash__

    if TYPE_CHECKING:  # the operators are made below

        def __mul__(self, other: Any) -> "Fraction": ...  # type: ignore[override]

        __add__ = __sub__ = __rmul__ = __truediv__ = __mul__  # type: ignore[assignment]

    def _sage_(self) -> Any:
        """Return the equal rational of Sage. Sage's coercion calls this."""
        return sys.modules[_RATIONALS].Rational((self.numerator, self.denominator))

    def __getattr__(self, name: str) -> Any:
        """Supply the methods that Sage asks for, from the equal rational of Sage.

        Sage knows Python's fractions by their exact type, so it converts a subclass by such
        methods.
        """
        if name in _ASKED_BY_SAGE and _RATIONALS in sys.modules:
            return getattr(self._sage_(), name)
        raise AttributeError(f"'Fraction' object has no attribute {name!r}")

    def limit_denominator(self, max_denominator: int = 10**6) -> "Fraction":
        return Fraction(super().limit_denominator(int(max_denominator)))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the fraction as the mean of a distribution that has this one value.

        A pickle must name nothing private, and this class is private.
        """
        counts = {fractions.Fraction(self): 1}
        return Public("Distribution.mean"), (Call(Public("Distribution"), counts),)


def returned(value: Any) -> Any:
    """Return a value with our ``Fraction`` in place of Python's, also within tuples."""
    if type(value) is tuple:
        return tuple(map(returned, value))
    return Fraction(value) if type(value) is fractions.Fraction else value


def _operator(name: str) -> Callable[..., Any]:
    """Return the method with this name, which hands over to Sage if the operand is Sage's."""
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
