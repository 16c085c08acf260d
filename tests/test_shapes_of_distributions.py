"""Moments for all sizes, marginals, gamma vectors, real roots and densities."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy

from combinat_pmaj import Distribution, PerfectMatchings, SetPartitions, Statistic

PARENTS = [
    SetPartitions,
    lambda n: SetPartitions(n, block_sizes=[1, 3]),
    lambda n: SetPartitions(n).subset(crossings=0),
    PerfectMatchings,
]


@pytest.mark.parametrize("statistic", ["pmaj", "nestings", "blocks", "max_nesting", len])
@pytest.mark.parametrize("parent", PARENTS)
@pytest.mark.parametrize("order", [1, 3])
def test_the_moments_by_size_are_those_of_enumeration(parent, statistic, order):
    found = parent(6).moment_by_size(statistic, order=order)
    assert len(found) == 7
    for n in range(0, 7, 2 if parent is PerfectMatchings else 1):
        D = parent(n).distribution(statistic, algorithm="enumerate")
        assert found[n] == Fraction(sum(c * v**order for v, c in D.items()), sum(D.values()))


def distribution_of(polynomial):
    return Distribution({k: int(c) for (k,), c in sympy.Poly(polynomial).terms()})


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_gamma_vector_is_found(seed):
    generator, q = random.Random(seed), sympy.Symbol("q")
    degree = generator.randint(1, 9)
    gamma = [generator.randint(1, 9) for _ in range(degree // 2 + 1)]
    polynomial = sum(g * q**i * (1 + q) ** (degree - 2 * i) for i, g in enumerate(gamma))
    assert distribution_of(q**seed * polynomial).gamma_vector() == gamma


def test_only_a_symmetric_distribution_has_a_gamma_vector():
    with pytest.raises(ValueError, match="symmetric"):
        SetPartitions(4).distribution("blocks").gamma_vector()


def test_real_roots_count_with_their_multiplicities():
    q = sympy.Symbol("q")
    assert distribution_of(q**2 * (1 + q) ** 3 * (2 + q)).is_real_rooted()
    assert not distribution_of((1 + q) ** 3 * (1 + q**2) ** 2).is_real_rooted()
    assert SetPartitions(30).distribution("blocks").is_real_rooted()


def test_the_bars_of_a_density_sum_to_one():
    from matplotlib.figure import Figure

    ax = Figure().subplots()
    SetPartitions(4).distribution("blocks").plot(ax=ax, density=True)
    assert [15 * bar.get_height() for bar in ax.patches] == pytest.approx([1, 7, 6, 1])


def test_a_marginal_takes_a_statistic_as_itself():
    a, b = Statistic.of_arcs(lambda i, j: j - i), Statistic.of_arcs(lambda i, j: i)
    C = SetPartitions(5)
    both = C.distribution(a, b, "blocks")
    assert both.marginal(b) == C.distribution(b) != both.marginal(a)
    for D in C.distribution(a, "blocks"), both.marginal(0, 2):
        with pytest.raises(ValueError, match="not itself"):
            D.marginal(b)
    assert pickle.loads(pickle.dumps(C.distribution(a, "blocks"))).marginal(a) == C.distribution(a)
    with pytest.raises(ValueError, match="several"):
        pickle.loads(pickle.dumps(both)).marginal(a)


def test_bars_have_their_true_heights_on_a_logarithmic_axis_and_in_their_labels():
    from matplotlib.figure import Figure

    ax = Figure().subplots()
    SetPartitions(4).distribution("blocks").plot(ax=ax, log=True).draw_without_rendering()
    assert [label.get_text() for label in ax.bar_label(ax.containers[0])] == ["1", "7", "6", "1"]


def test_a_high_moment_is_taken_from_a_small_distribution():
    total = sum(len(P) ** 2500 for P in SetPartitions(6))
    assert SetPartitions(6).moment("blocks", order=2500) == Fraction(total, 203)
