"""Finds the common ring of some factors, in the fastest form that it has."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from math import gcd
from typing import Any

from .._support.checks import is_from, quote
from .._support.fraction import Fraction
from .._support.limits import LimitError
from .._support.moments import exact
from .factors import INTEGERS, Factor, FactorKind, characteristic, check_factor, factor_of
from .libraries import is_over_rationals, over_rationals, register_pickles
from .polynomials import Polynomials
from .rings import Numbers, Ring, WithVariables, lifted

_LIBRARIES = "sympy", "sage", "flint", "python"  # a sum of numbers is of the first that occurs
_LARGE = 3**1000  # a ring of residues changes it


def ring_of(subject: object, factors: Collection[Factor], tops: Sequence[float] = ()) -> Ring:
    """Return it with a kept variable for each top. If there is none, raise a TypeError."""
    samples = dict([(INTEGERS, 0), *factors])
    kinds = sorted(samples, key=lambda k: (k.is_number(), _LIBRARIES.index(k.library), str(k)))
    if libraries := [kind.library for kind in kinds if kind.is_expression()]:
        from .expressions import Expressions

        try:
            return Expressions(subject, [x for _, x in factors], tops, libraries[0] == "sage")
        except TypeError:
            if libraries[0] != "sage":  # Sage's expressions can hold the elements of its rings
                raise _clash(samples, kinds) from None
    zero = _common_zero(samples, kinds)
    for factor in factors_without_residue(factors):
        raise TypeError(
            f"{quote(factor.value)} has no residue modulo {characteristic(zero)}, so the factors "
            "have no common ring"
        )
    if kinds[0].is_number() and not tops:
        return Numbers(subject, zero)
    if kinds[0].is_number() or is_over_rationals(zero):
        return Polynomials(subject, zero, tops)
    return WithVariables(subject, zero, tops) if tops else Ring(subject, zero)


def factors_without_residue(factors: Collection[Factor]) -> list[Factor]:
    """Return the fractions whose denominators have no inverse beside the residues among these."""
    samples = dict(factors)
    modulus = max([characteristic(samples[k]) for k in samples if not k.is_number()], default=0)
    fractions = [x for x in factors if modulus and x.kind.is_number()]
    return [x for x in fractions if gcd(exact(x.value).denominator, modulus) > 1]


def _common_zero(samples: Mapping[FactorKind, Any], kinds: Sequence[FactorKind]) -> Any:
    """Each library has its own coercions, but some drop a modulus in silence."""
    zero = samples[kinds[0]] * 0
    with suppress(Exception):
        for kind in kinds[1:]:
            if not kind.is_number():
                zero = lifted(zero, samples[kind]) * 0
            elif kind.ring == "QQ" and not characteristic(zero):
                zero = lifted(zero, Fraction(1, 2)) * 0
        large = [samples[kind] * 0 + _LARGE for kind in kinds if not kind.is_number()]
        if all(factor_of(lifted(zero, x) - (zero + _LARGE)).is_zero() for x in large):
            return zero
    raise _clash(samples, kinds)


def _clash(samples: Mapping[FactorKind, Any], kinds: Sequence[FactorKind]) -> TypeError:
    named = [f"{quote(samples[k])} ({type(samples[k]).__name__})" for k in kinds if k != INTEGERS]
    if len(named) == 1:
        return TypeError(f"{named[0]} cannot be added to an integer, so it lies in no ring")
    return TypeError(f"{' and '.join(named)} have no common ring, and cannot be multiplied")


def inverse_of(factor: Factor) -> Factor:
    """Return it in the ring of the factor, or in a wider one. That of an integer is a fraction."""
    kind, value = factor
    if factor.is_zero():
        raise ZeroDivisionError("0 has no inverse")
    if is_from("flint", value, "flint_poly") and (modulus := characteristic(value)):
        # FLINT ends the process if it has to invert a leading coefficient, and cannot.
        leading = str(value.leading_coefficient())
        if leading.isdecimal() and gcd(int(leading), modulus) > 1:
            raise ZeroDivisionError(f"{leading} has no inverse modulo {modulus}")
    inverse = (Fraction(exact(value)) if kind == INTEGERS else over_rationals(value)) ** -1
    return checked_factor(factor_of(inverse))


def checked_factor(factor: Factor) -> Factor:
    """Refuse what is no factor, such as a quotient by 0. A 0 in disguise becomes a plain one."""
    register_pickles()  # a worker sends its factors back
    check_factor(factor.value)
    if factor.kind.is_expression() and not getattr(factor.value, "is_Symbol", False):
        with suppress(LimitError):  # then so will be the sum
            ring = ring_of("a factor", [factor])
            return factor if ring.of(factor.value) else factor_of(ring.result(ring.zero))
    return factor
