"""A value stays in its own ring: each sum is what Sage's own * and + give."""

import math

import pytest
import sympy
from plugin_prompt import (
    QQ,
    ZZ,
    Integer,
    SetPartitions,
    Statistic,
    StatisticError,
    Weight,
    with_pmaj,
)
from sage.functions.all import beta, exp, gamma, harmonic_number, lambert_w, log, sin
from sage.misc.functional import sqrt
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.number_field.order import GaussianIntegers
from sage.rings.qqbar import AA
from sage.symbolic.constants import I, euler_gamma, pi
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR

import combinat_pmaj as core

x, u = SR.var("x"), ZZ["u"].gen()
w = exp(2 * pi * I / 3)
ALGORITHMS = pytest.mark.parametrize("algorithm", ["auto", "enumerate"])


def S(n):
    return with_pmaj(SetPartitions(n))


@ALGORITHMS
@pytest.mark.parametrize("name", ["gamma", "beta", "zeta", "N", "exp", "sin", "f"])
def test_a_users_function_is_not_taken_for_its_namesake(name, algorithm):
    g = function(name)
    found = S(4).sum(Weight.of_block_sizes(g), algorithm=algorithm)
    expected = g(1) ** 4 + 6 * g(1) ** 2 * g(2) + 3 * g(2) ** 2 + 4 * g(1) * g(3) + g(4)
    assert (found - expected).is_trivial_zero()


BASES = [
    lambert_w(-1, x),
    harmonic_number(x),
    x * AA(2).sqrt(),
    function("gamma")(x) - gamma(x),
    1 / (beta(x, 2) + log(x) + euler_gamma),
    sin(function("cos")(x)) + sqrt(x) * w,
    1 / (x + w),
    GF(7)["u"].gen(),
    Zmod(9)["u"].gen() + 3,
    GF(2)["u"].quotient(u**3 + 1, "v").gen(),
    ZZ["u"].quotient(u**2 + 1, "v").gen(),
    QQ["u"].quotient(u**2, "v").gen() + 1,
    GaussianIntegers().gen(1) + 1,
]


@pytest.mark.parametrize("base", BASES, ids=range(len(BASES)))
def test_every_route_agrees_with_the_plain_products(base):
    for C in S(4), S(7), S(6).up_to_symmetry("rotation"), S(7).up_to_symmetry("dihedral"):
        plain = sum(count * base**k for k, count in C.distribution("blocks").items())
        for weight in Weight.power(base, "blocks"), Weight.of_block_sizes(lambda size: base):
            found = C.sum(weight)
            assert found.parent() is plain.parent()
            if plain.parent() is not SR:
                assert found == plain
            elif not (found - plain).expand().is_trivial_zero():  # a quotient
                assert abs((found / plain).subs(x=QQ((3, 7))).n(200) - 1) < 1e-50


@ALGORITHMS
def test_roots_of_unity_are_reduced_and_a_hidden_zero_has_no_inverse(algorithm):
    def powers(base, exponent):
        return S(4).sum(Weight.power(base, exponent * Statistic("blocks")), algorithm=algorithm)

    assert str(powers(w, 10**9)) == str(powers(w, 1)) == str((2 * w + 7 * w**2 + 6).expand())
    assert str(powers(SR(I), 10**9)) == "15"
    root = AA(2).sqrt()
    for zero in (1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2), (x + root) * (x - root) - x**2 + 2:
        with pytest.raises(StatisticError, match="0 has no inverse"):
            powers(zero, -1)


def test_a_fraction_beside_a_residue_is_a_residue():
    weight = Weight.power(GF(7)(2), "blocks") * Weight.of_block_sizes(lambda size: 1 / size)
    assert S(6).sum(weight) == sum(math.prod(GF(7)(2) / len(B) for B in P) for P in S(6))
    with pytest.raises(StatisticError, match="1/7 has no residue modulo 7"):
        S(7).sum(weight)


def test_sympy_is_given_none_of_sages_functions_by_name():
    mixed = Weight.power(function("gamma")(Integer(3)), "blocks")
    with pytest.raises(StatisticError, match="no common ring"):
        S(3).sum(mixed * Weight.power(sympy.Symbol("q"), "arcs"))
    with pytest.raises(TypeError, match="exact numbers or polynomials"):
        core.guess.recurrence([function("gamma")(Integer(n)) for n in range(1, 14)])
