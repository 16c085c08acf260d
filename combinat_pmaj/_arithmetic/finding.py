"""Finds the common ring of some factors, in the fastest form that it has."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from .._support.checks import quote
from .._support.fraction import Fraction
from .._support.powers import exact
from .factors import INTEGERS, Factor, Kind, factor_of
from .libraries import is_over_rationals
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
    if kinds[0].is_number() and not tops:
        return Numbers(subject, zero)
    if kinds[0].is_number() or is_over_rationals(zero):
        return Polynomials(subject, zero, tops)
    return WithVariables(subject, zero, tops) if tops else Ring(subject, zero)


def _common_zero(samples: Mapping[Kind, Any], kinds: Sequence[Kind]) -> Any:
    """Each library has its own coercions, but some drop a modulus in silence."""
    zero = samples[kinds[0]] * 0
    with suppress(Exception):
        for kind in kinds[1:]:
            zero = lifted(zero, Fraction(1, 2) if kind.ring == "QQ" else samples[kind]) * 0
        large = [samples[kind] * 0 + _LARGE for kind in kinds if not kind.is_number()]
        if not any(lifted(zero, x) - (zero + _LARGE) != 0 for x in large):
            return zero
    raise _clash(samples, kinds)


def _clash(samples: Mapping[Kind, Any], kinds: Sequence[Kind]) -> TypeError:
    named = [f"{quote(samples[k])} ({type(samples[k]).__name__})" for k in kinds if k != INTEGERS]
    return TypeError(f"{' and '.join(named)} have no common ring, and cannot be multiplied")


def inverse_of(factor: Factor) -> Factor:
    """Return it in the ring of the factor, or in a wider one. That of an integer is a fraction."""
    kind, value = factor
    if factor.is_zero():
        raise ZeroDivisionError("0 has no inverse")
    return factor_of((Fraction(exact(value)) if kind == INTEGERS else value) ** -1)
