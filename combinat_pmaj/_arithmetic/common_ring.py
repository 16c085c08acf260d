"""Finds the common ring of some factors, and picks its fastest representation.

``ring_of`` does that. ``inverse_of`` and ``checked_factor`` work on a single factor. Factors and
their kinds are defined in ``factors.py``, and kept variables and tops in ``rings.py``.
"""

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

# A sum of numbers from several libraries gets the type of the first of these that occurs.
_LIBRARIES = "sympy", "sage", "flint", "python"
_LARGE = 3**1000  # large enough to be changed by a reduction modulo m


def ring_of(subject: object, factors: Collection[Factor], tops: Sequence[float] = ()) -> Ring:
    """Return the common ring of some factors, or raise a TypeError if they have none.

    The ring has one kept variable for each entry of ``tops``, which is the highest exponent to
    keep, or infinity. ``subject`` names the computation in the message of a refusal.
    """
    # One value of each kind is kept. The numbers are sorted last, so the first kind is a number
    # only if all are.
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
    """Return the fractions among some factors that have no residue in the ring of the others.

    If some factors are residues modulo m, these are the fractions whose denominator is not coprime
    to m. Otherwise there are none.
    """
    samples = dict(factors)
    modulus = max([characteristic(samples[k]) for k in samples if not k.is_number()], default=0)
    fractions = [x for x in factors if modulus and x.kind.is_number()]
    return [x for x in fractions if gcd(exact(x.value).denominator, modulus) > 1]


def _common_zero(samples: Mapping[FactorKind, Any], kinds: Sequence[FactorKind]) -> Any:
    """Return the 0 of the common ring of one sample of each kind, or raise a TypeError.

    The ring is found by adding the samples, so that each library applies its own coercions.
    """
    zero = samples[kinds[0]] * 0
    with suppress(Exception):
        for kind in kinds[1:]:
            if not kind.is_number():
                zero = lifted(zero, samples[kind]) * 0
            elif kind.ring == "QQ" and not characteristic(zero):
                zero = lifted(zero, Fraction(1, 2)) * 0
        # Some coercions drop a modulus in silence. To notice that, take a large integer into the
        # common ring by way of each kind. It must come out the same as when it goes directly.
        large = [samples[kind] * 0 + _LARGE for kind in kinds if not kind.is_number()]
        if all(factor_of(lifted(zero, x) - (zero + _LARGE)).is_zero() for x in large):
            return zero
    raise _clash(samples, kinds)


def _clash(samples: Mapping[FactorKind, Any], kinds: Sequence[FactorKind]) -> TypeError:
    """Return the error for kinds of factors that have no common ring."""
    named = [f"{quote(samples[k])} ({type(samples[k]).__name__})" for k in kinds if k != INTEGERS]
    if len(named) == 1:
        return TypeError(f"{named[0]} cannot be added to an integer, so it lies in no ring")
    return TypeError(f"{' and '.join(named)} have no common ring, and cannot be multiplied")


def inverse_of(factor: Factor) -> Factor:
    """Return the inverse of a factor, in its own ring or in a wider one.

    For example, the inverse of an integer is a fraction.
    """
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
    """Return a factor after checking it, or refuse it, as for a quotient by 0.

    A symbolic expression that reduces to 0 is replaced by a plain 0.
    """
    register_pickles()  # a worker process sends its factors back as pickles
    check_factor(factor.value)
    if factor.kind.is_expression() and not getattr(factor.value, "is_Symbol", False):
        with suppress(LimitError):  # if the factor is too large, the sum will be refused too
            ring = ring_of("a factor", [factor])
            return factor if ring.of(factor.value) else factor_of(ring.result(ring.zero))
    return factor
