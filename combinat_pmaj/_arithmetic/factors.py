"""The factors of a weight: which values may be one, and of which kind each is.

A *factor* is a value that a weight multiplies in. It must lie in an exact commutative ring. Its
*kind* names its library and its ring, so that one sample of each kind is enough to find a common
ring. ``factor_of`` finds the kind of a value, and ``check_factor`` refuses an unfit one.
"""

import numbers
from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from .._support.checks import is_from, is_truth_value, quote
from .._support.moments import exact, is_rational


class FactorKind(NamedTuple):
    """The library of a value, and a key that tells its ring from the others of that library."""

    library: str
    ring: Hashable

    def is_number(self) -> bool:
        """Tell whether the ring is the integers or the rationals."""
        return isinstance(self.ring, str) and self.ring in ("ZZ", "QQ")

    def is_expression(self) -> bool:
        """Tell whether the ring is that of SymPy's or Sage's symbolic expressions."""
        return isinstance(self.ring, str) and self.ring == "expressions"


INTEGERS = FactorKind("python", "ZZ")


class Factor(NamedTuple):
    """A value together with its kind.

    The value alone would not do as a key: 2 and ``GF(7)(2)`` are equal and hash alike, yet they are
    different factors.
    """

    kind: FactorKind
    value: Any

    def is_zero(self) -> bool:
        """Tell whether the value is 0. It must have passed ``check_factor``."""
        is_sages = self.kind == ("sage", "expressions")  # there, == would try to prove a theorem
        return bool(self.value.is_trivial_zero() if is_sages else self.value == 0 or not self.value)


class _FlintFactor(Factor):
    def __hash__(self) -> int:  # FLINT's polynomials have no hash
        return hash(str(self.value))


def factor_of(value: Any) -> Factor:
    """Return a value with its kind, without checking that it is fit to be a factor.

    Truth values, and the numbers of NumPy and GMP, become Python's numbers.
    """
    if type(value) is int:
        return Factor(INTEGERS, value)
    if isinstance(value, bool) or is_truth_value(value):
        return Factor(INTEGERS, int(bool(value)))
    packages = (str(cls.__module__).partition(".")[0] for cls in type(value).__mro__)
    library = next((name for name in packages if name in ("sage", "sympy", "flint")), "python")
    if is_rational(value):
        number = exact(value)
        kind = FactorKind(library, "ZZ" if isinstance(number, int) else "QQ")
        return Factor(kind, number if library == "python" else value)
    if is_from("sympy", value, "Expr") or is_from("sage", value, "Expression"):
        return Factor(FactorKind(library, "expressions"), value)
    if is_from("sympy", value, "Poly"):
        return Factor(FactorKind(library, (value.gens, value.domain)), value)
    if library == "flint":
        context = value.context() if hasattr(value, "context") else characteristic(value)
        return _FlintFactor(FactorKind(library, f"{type(value).__name__} {context}"), value)
    ring: Any = value.parent() if hasattr(value, "parent") else type(value)
    return Factor(FactorKind(library, ring), value)


def characteristic(value: Any) -> int:
    """Return the m for which a value is a residue modulo m, or has such coefficients; else 0."""
    if str(type(value).__module__).startswith("flint."):
        # Each of FLINT's rings modulo m prints -1 as m - 1.
        minus_one = str(value * 0 - 1)
        return int(minus_one) + 1 if minus_one.isdecimal() else 0
    ring: Any = value.parent() if hasattr(value, "parent") else getattr(value, "domain", None)
    with suppress(AttributeError, NotImplementedError):
        return int(ring.characteristic())
    return 0


def check_factor(value: Any) -> None:
    """Raise a TypeError unless a value is an element of an exact commutative ring."""
    if not all(map(_is_exact, _leaves(value))):
        raise TypeError(
            f"a factor must be exact, as an integer or a fraction is, not {quote(value)}"
        )
    commutes = getattr(
        value.parent() if is_from("sage", value, "Element") else value, "is_commutative", True
    )
    if not (commutes() if callable(commutes) else commutes):
        raise TypeError(f"the factors must commute, but {quote(value)} need not")
    try:
        value * value + 0 * value
    except TypeError:
        raise TypeError(f"a factor must be a number or lie in a ring, not {quote(value)}") from None


def _leaves(value: Any) -> Iterator[Any]:
    """Yield the numbers within one of Sage's expressions, or else the value itself."""
    if not is_from("sage", value, "Expression") or value.is_infinity():
        yield value
    elif value.is_numeric():
        yield value.pyobject()
    else:
        for operand in value.operands():
            yield from _leaves(operand)


def _is_exact(value: Any) -> bool:
    if is_from("sage", value, "Element"):
        return bool(value.parent().is_exact())
    if is_from("sympy", value, "Basic"):
        from sympy import Float, nan, oo, zoo

        return not value.as_expr().has(Float, nan, oo, -oo, zoo)
    if is_from("sympy", value, "DomainElement"):
        return bool(value.parent().is_Exact)
    if type(value).__module__.startswith(("flint.types.ar", "flint.types.ac")):  # ball arithmetic
        return False
    return isinstance(value, numbers.Rational) or not isinstance(value, numbers.Number)
