"""What the arithmetic has to know about the types of SymPy, Sage and FLINT.

``polynomial_of`` takes a polynomial of any of them apart into a dict of terms, and gives a way to
put one together again. ``plus_number``, ``widened`` and ``over_rationals`` move a value from the
integers to the rationals, where its library does not. ``register_pickles`` mends their pickles.
"""

import copyreg
import sys
from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller
from typing import Any, NamedTuple

import flint

from .._support import costs
from .._support.checks import is_collection, is_from
from .._support.fraction import Fraction
from .._support.moments import is_rational
from .._support.pickling import Call
from .factors import characteristic

Terms = dict[tuple[int, ...], Any]  # the coefficients that are not 0, by their exponents


class Polynomial(NamedTuple):
    """A polynomial of some library, taken apart.

    ``variables`` has its symbols or their names. ``like`` makes another polynomial of the same ring
    from a dict of terms.
    """

    variables: Sequence[Any]
    terms: Terms
    like: Callable[[Terms], Any]


def polynomial_of(value: Any) -> Polynomial | None:
    """Take a polynomial apart, or return None if the value has no known type of polynomial."""
    if is_from("sympy", value, "Poly"):
        gens, domain = value.gens, value.domain
        terms = value.as_dict(native=True)
        return Polynomial(gens, terms, lambda t: value.from_dict(_dense(t), *gens, domain=domain))
    if is_from("sympy", value, "PolyElement"):
        return Polynomial(value.ring.symbols, dict(value), value.ring.from_dict)
    if any(is_from("sage", value, f"{prefix}Polynomial") for prefix in ("", "M", "Laurent")):
        ring, items = value.parent(), value.monomial_coefficients().items()
        terms = {tuple(map(int, e if is_collection(e) else [e])): c for e, c in items}
        is_single = not is_collection(next(iter(ring.one().monomial_coefficients())))
        return Polynomial(ring.variable_names(), terms, lambda t: _in_sage(ring, t, is_single))
    if isinstance(value, flint.fmpz_poly | flint.fmpq_poly):
        terms = {(k,): c for k, c in enumerate(value.coeffs()) if c}
        return Polynomial(["x"], terms, lambda t: type(value)(_coefficients(t)))
    if isinstance(value, flint.fmpz_mpoly | flint.fmpq_mpoly):
        context = value.context()
        terms = {tuple(map(int, e)): c for e, c in value.terms()}
        return Polynomial(
            context.names(), terms, lambda t: context.from_dict({e: _in_flint(t[e]) for e in t})
        )
    return None


def is_over_rationals(value: Any) -> bool:
    """Tell whether a value lies in a polynomial ring whose coefficients are rational numbers."""
    one = polynomial_of(value * 0 + 1)
    return one is not None and all(map(is_rational, one.terms.values()))


def plus_number(zero: Any, number: int | Fraction) -> Any:
    """Return a number as an element of the ring of ``zero``, widened to the rationals if need be.

    Some rings do not go over to the rationals by themselves. Modulo m, a fraction becomes a
    residue, and a ValueError is raised if its denominator has no inverse.
    """
    if isinstance(number, int):
        return zero + number
    if modulus := characteristic(zero):
        return zero + number.numerator * pow(number.denominator, -1, modulus)
    zero = over_rationals(zero)
    if is_from("sympy", zero, "GaussianElement"):
        return (zero + number.numerator) / number.denominator
    return zero + (_in_flint(number) if type(zero).__name__.startswith("fmpq") else number)


def widened(value: Any, zero: Any) -> Any:
    """Return ``over_rationals(value)`` if that lies in the ring of ``zero``, and else the value."""
    wider = over_rationals(value)
    return wider if type(wider) is type(zero) and _ring(wider) == _ring(zero) else value


def _ring(value: Any) -> Any:
    return getattr(value, "ring", None)


def over_rationals(value: Any) -> Any:
    """Move a value from a ring over the integers to the same ring over the rationals.

    Only the types that do not go there by themselves are converted. Others are returned as they
    are.
    """
    if isinstance(value, flint.fmpz_mpoly):
        return flint.fmpq_mpoly_ctx.from_context(value.context()).from_dict(value.to_dict())
    if is_from("sympy", value, "PolyElement") and value.ring.domain.is_ZZ:
        return value.set_ring(value.ring.clone(domain=value.ring.domain.get_field()))
    wider: dict[type, Any] = {flint.fmpz: flint.fmpq, flint.fmpz_poly: flint.fmpq_poly}
    return wider[type(value)](value) if type(value) in wider else value


def _in_flint(number: int | Fraction) -> Any:
    return number if isinstance(number, int) else flint.fmpq(number.numerator, number.denominator)


def _dense(terms: Terms) -> Terms:
    """Return the terms unchanged, or refuse them if a dense polynomial of them is too large."""
    costs.dense_polynomial(map(max, zip(*terms))).check("the polynomial")
    return terms


def _coefficients(terms: Terms) -> list[Any]:
    """Return the coefficients of a polynomial in one variable, from the constant up, for FLINT."""
    [degree] = max(_dense(terms), default=[0])
    return [_in_flint(terms.get((k,), 0)) for k in range(degree + 1)]


def _in_sage(ring: Any, terms: Terms, is_single: bool) -> Any:
    """Build a polynomial of Sage's ring. ``is_single`` says that its exponents are not tuples."""
    if is_single and not getattr(ring, "is_sparse", bool)():
        _dense(terms)
    return ring({e[0] if is_single else e: ring.base_ring()(c) for e, c in terms.items()})


def _reduced_mpoly(value: Any) -> tuple[Any, ...]:
    """Tell ``pickle`` how to rebuild one of FLINT's polynomials in several variables."""
    own = value.context()
    context = Call(type(own).get, own.names(), own.ordering().value)
    return methodcaller("from_dict", value.to_dict()), (context,)


def register_pickles() -> None:
    """Teach ``pickle`` the factors that their own library stores badly, or not at all.

    FLINT gives its elements no pickles. SymPy stores a ``Poly`` without its domain, so that a
    modulus is lost, and cannot store most domains.
    """
    reducers: dict[Any, Any] = {
        flint.nmod: lambda x: (flint.nmod, (int(x), x.modulus())),
        flint.nmod_poly: lambda x: (flint.nmod_poly, (x.coeffs(), x.modulus())),
        **dict.fromkeys([flint.fmpz_poly, flint.fmpq_poly], lambda x: (type(x), (x.coeffs(),))),
        **dict.fromkeys([flint.fmpz_mpoly, flint.fmpq_mpoly], _reduced_mpoly),
    }
    if sympy := sys.modules.get("sympy"):
        composites = sympy.PolynomialRing, sympy.FractionField
        reducers |= {
            sympy.Poly: lambda x: (partial(sympy.Poly, domain=x.domain), x.args),
            sympy.FiniteField: lambda x: (type(x), (int(x.mod), x.sym)),
            sympy.AlgebraicField: lambda x: (type(x), (x.dom, x.ext)),
            **dict.fromkeys(composites, lambda x: (type(x), (x.domain, x.symbols, x.order))),
        }
    for cls in reducers.keys() - copyreg.dispatch_table.keys():
        copyreg.pickle(cls, reducers[cls])
