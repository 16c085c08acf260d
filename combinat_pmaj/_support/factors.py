"""The factors of a weight: which values may be one, and how they are told apart."""

import fractions
import numbers
from typing import Any, NamedTuple

from .checks import is_from, is_truth_value, quote
from .fraction import Fraction


class Factor(NamedTuple):
    """A value with its kind. 2 and ``GF(7)(2)`` are equal and hash alike, yet are two factors."""

    kind: object
    value: Any


def factor_of(value: Any) -> Factor:
    """Truth values and NumPy's integers become ``int``. Nothing is checked."""
    if type(value) is int:
        return Factor(int, value)
    if isinstance(value, fractions.Fraction):
        return Factor(Fraction, value)
    if isinstance(value, bool) or is_truth_value(value):
        return Factor(int, int(bool(value)))
    if isinstance(value, numbers.Integral) and type(value).__module__ == "numpy":
        return Factor(int, int(value))
    if is_from("sage", value, "Element"):
        return Factor(value.parent(), value)
    return Factor("sympy" if is_from("sympy", value, "Expr") else type(value), value)


def check_factor(value: Any) -> None:
    """Refuse what is not an element of an exact commutative ring."""
    if not _is_exact(value):
        raise TypeError(
            f"a factor must be exact, as an integer or a fraction is, not {quote(value)}"
        )
    ring = value.parent() if is_from("sage", value, "Element") else value
    commutes = getattr(ring, "is_commutative", True)
    if not (commutes() if callable(commutes) else commutes):
        raise TypeError(f"the factors must commute, but {quote(value)} need not")
    try:
        value * value + 0 * value
    except TypeError:
        raise TypeError(f"a factor must be a number or lie in a ring, not {quote(value)}") from None


def _is_exact(value: Any) -> bool:
    if is_from("sage", value, "Expression"):
        if value.is_numeric():
            return _is_exact(value.pyobject())
        return not value.is_infinity() and all(map(_is_exact, value.operands()))
    if is_from("sage", value, "Element"):
        return bool(value.parent().is_exact())
    if is_from("sympy", value, "Basic"):
        from sympy import Float, nan, oo, zoo

        return not value.as_expr().has(Float, nan, oo, -oo, zoo)
    if is_from("sympy", value, "DomainElement"):
        return bool(value.parent().is_Exact)
    if any(is_from("flint", value, name) for name in ("arb", "acb")):
        return False
    return isinstance(value, numbers.Rational) or not isinstance(value, numbers.Number)


def is_zero(value: Any) -> bool:
    """Tell whether it is plainly 0. To miss one only costs time."""
    return bool(value.is_trivial_zero() if is_from("sage", value, "Expression") else value == 0)
