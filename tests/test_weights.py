"""The weights and the sweep, on random graphs whose paths are listed one by one."""

import random
from collections import Counter
from operator import add

import pytest

from combinat_pmaj import SetPartitions, Statistic
from combinat_pmaj._walk import packing, readings, tally
from combinat_pmaj._walk.graph import Goal, Graph, Variable
from combinat_pmaj._walk.lifting import lifted
from combinat_pmaj._walk.links import END, Link, Runs, State, joined
from combinat_pmaj._walk.packed import Packed, Truncated
from combinat_pmaj._walk.packing import Packing, geometric
from combinat_pmaj._walk.sweep import sweep
from combinat_pmaj._walk.weights import Counts, Greatest, Least, Terms

SEEDS = pytest.mark.parametrize("seed", range(25))


def random_graph(seed, least=0):
    """Return a graph of two variables, with runs that rise and fall, and with dead ends."""
    generator, runs = random.Random(seed), Runs()
    layers, states = [], [State(0, None, ())]
    for position in range(5):
        targets = [END] if position == 4 else [State(h, None, ()) for h in range(3)]
        layer = {}
        for state in states:
            layer[state] = []
            for _ in range(generator.choice([0, 1, 2, 2, 3]) if position else 2):
                count = generator.randint(1, 4)
                slopes = tuple(generator.randint(-1, 1) * (count > 1) for _ in range(2))
                amounts = tuple(
                    least + generator.randint(0, 2) - min(s * (count - 1), 0) for s in slopes
                )
                layer[state].append(
                    Link(0, generator.choice(targets), runs.of(amounts, count, slopes))
                )
        layers.append(layer)
        states = list({link.target: None for links in layer.values() for link in links})
    goal = Goal(0, *layers[0], [Variable(None, True, 0)] * 2)
    return Graph("a graph", None, layers, runs, [goal], "", 0, None)


def listed(graph):
    """Count the paths by their sums, following each choice."""
    paths = [(graph.start, (0, 0))]
    for layer in graph.layers:
        paths = [
            (
                link.target,
                tuple(s + a + k * d for s, a, d in zip(sums, link.run.amounts, link.run.slopes)),
            )
            for state, sums in paths
            for link in layer[state]
            for k in range(link.run.count)
        ]
    return Counter(sums for _, sums in paths)


def first_values(graph, weights):
    *_, values = sweep(graph.layers, weights)
    return values


@SEEDS
def test_the_light_weights_agree_with_the_listed_paths(seed):
    graph = random_graph(seed, least=-2)
    expected = listed(graph)
    found = [
        first_values(graph, w).get(graph.start) for w in (Counts(), Least(1), Greatest(0), Terms(2))
    ]
    if expected:
        ends = min(b for _, b in expected), max(a for a, _ in expected)
        assert found == [expected.total(), *ends, expected]
    else:
        assert found == [None] * 4


@SEEDS
def test_packed_and_truncated_polynomials_agree_with_the_listed_paths(seed):
    graph = random_graph(seed)
    expected = listed(graph)
    layout = Packing(expected.total(), [30, 31])
    whole = Packed(layout)
    assert layout.terms(whole.divided(first_values(graph, whole).get(graph.start, 0))) == expected
    for tops in (6, 9), (14, 3), (0, 0):
        polynomial, mass = first_values(graph, Truncated(layout, tops)).get(graph.start, (0, 0))
        kept = Counter(
            {(a, b): c for (a, b), c in expected.items() if a <= tops[0] and b <= tops[1]}
        )
        assert (layout.terms(polynomial), mass) == (kept, kept.total())


@SEEDS
def test_lifting_keeps_the_values_and_leaves_no_negative_amount(seed):
    graph = random_graph(seed, least=-3)
    after = lifted(graph)
    values = {tuple(map(Variable.value, after.variables, e)): c for e, c in listed(after).items()}
    assert values == listed(graph) == tally.tally_of(graph).counts()
    assert all(min(run.least) >= 0 for run in after.runs)


@SEEDS
def test_runs_hold_exactly_the_choices_that_were_joined(seed):
    generator, runs, other = random.Random(seed), Runs(), State(0, None, ())
    choices, amounts = [], (0, 0)
    for choice in sorted(generator.sample(range(40), 36)):
        amounts = tuple(map(add, amounts, generator.choice([(1, 0)] * 5 + [(0, 0), (-1, 2)])))
        choices.append((choice, generator.choice([END] * 9 + [other]), amounts))
    links = joined([Link(choice, target, runs.of(a)) for choice, target, a in choices], runs)
    found = [(k.choice + m, k.target, k.run.member(m)) for k in links for m in range(k.run.count)]
    assert found == choices
    assert len(links) < len(choices)


def test_geometric_sums_and_repacking():
    for count in range(1, 20):
        assert geometric(5, 7, count) == sum(5 << 7 * k for k in range(count))
    narrow = Packing(200, [3, 2, 4])
    wide = Packing(10**9, [5, 9, 4], narrow.order)
    terms = {(0, 0, 0): 200, (2, 1, 0): 1, (1, 0, 3): 77}
    polynomial = sum(c << narrow.shift(e) for e, c in terms.items())
    assert narrow.terms(polynomial) == wide.terms(narrow.repack(polynomial, wide)) == terms


@pytest.mark.usefixtures("only_the_walk")
@pytest.mark.parametrize(
    "call",
    [
        lambda: SetPartitions(30).distribution("pmaj"),
        lambda: SetPartitions(30).subset(pmaj=40).cardinality(),
        lambda: SetPartitions(30).subset(pmaj=40).random_element(),
        lambda: SetPartitions(22).subset(crossings=9).distribution("blocks"),
    ],
)
def test_an_overflow_is_caught_by_the_total(monkeypatch, call):
    init = Packing.__init__
    monkeypatch.setattr(packing.Packing, "__init__", lambda s, most, *a: init(s, most >> 30, *a))
    with pytest.raises(AssertionError, match="do not add up"):
        call()


@pytest.mark.usefixtures("only_the_walk")
def test_a_lost_choice_is_caught_by_the_total(monkeypatch):
    openings = readings.Slots.openings
    monkeypatch.setattr(readings.Slots, "openings", lambda *a: openings(*a)[:4])
    slots = Statistic.of_vertices(lambda v: -v.slot)
    for C in SetPartitions(10), SetPartitions(12, 6).subset({slots: -2}):
        with pytest.raises(AssertionError, match="do not add up"):
            C.distribution(slots)
