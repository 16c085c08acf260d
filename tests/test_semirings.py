"""The semirings and the sweep, on random graphs whose paths are listed one by one."""

import random
from collections import Counter
from itertools import pairwise
from operator import add

import pytest

from combinat_pmaj import SetPartitions, Statistic
from combinat_pmaj._arithmetic.common_ring import ring_of
from combinat_pmaj._walk.automata import Automaton
from combinat_pmaj._walk.graph import Goal, Graph, Layer, Run, Variable
from combinat_pmaj._walk.plans import GraphSums, Walk
from combinat_pmaj._walk.problem import OnePath, Problem, Total
from combinat_pmaj._walk.readings.slots import Slots
from combinat_pmaj._walk.semirings import (
    Extreme,
    Integers,
    Packed,
    Packing,
    Truncated,
    Weighted,
    geometric,
    sweep,
)
from combinat_pmaj._walk.sums import lifted

pytestmark = pytest.mark.kernels

SEEDS = pytest.mark.parametrize("seed", range(25))


def random_graph(seed, least=0):
    """Return a graph of two variables, with runs that rise and fall, and with dead ends."""
    generator, runs, layers = random.Random(seed), [], []
    for size, following in pairwise([1, 3, 3, 3, 3, 1]):
        links = []
        for state in range(size):
            for _ in range(generator.choice([0, 1, 2, 2, 3]) if layers else 2):
                length = generator.randint(1, 4)
                slopes = tuple(generator.randint(-1, 1) * (length > 1) for _ in range(2))
                amounts = tuple(
                    least + generator.randint(0, 2) - min(s * (length - 1), 0) for s in slopes
                )
                links.append((state, 0, generator.randrange(following), len(runs)))
                runs.append(Run(amounts, length, slopes))
        layers.append(Layer.of(size, links))
    return Graph("a graph", None, layers, runs, [Goal(0, 0, [Variable(None, True, 0)] * 2)])


def members(run):
    return [tuple(a + k * s for a, s in zip(run.amounts, run.slopes)) for k in range(run.length)]


def listed(graph):
    """Count the paths by their sums, following each choice."""
    paths = [(0, (0, 0))]
    for layer in graph.layers:
        paths = [
            (target, tuple(map(add, sums, amounts)))
            for state, sums in paths
            for source, target, run in zip(layer.sources, layer.targets, layer.runs)
            if source == state
            for amounts in members(graph.runs[run])
        ]
    return Counter(sums for _, sums in paths)


def at_start(graph, semiring):
    *_, [value] = sweep(reversed(graph.layers), semiring)
    return value


@SEEDS
def test_the_light_weights_agree_with_the_listed_paths(seed):
    graph = random_graph(seed, least=-2)
    expected = listed(graph)
    runs = graph.runs
    semirings = Integers(runs), Extreme(runs, 1, least=True), Extreme(runs, 0)
    ring = ring_of("a graph", [], [float("inf")] * 2)
    found = [at_start(graph, each) for each in (*semirings, Weighted(runs, ring, ring.monomial))]
    found[-1] = found[-1] and ring.counts(found[-1])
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
    whole = Packed(graph.runs, layout)
    assert layout.terms(whole.divided(at_start(graph, whole) or 0)) == expected
    for tops in (6, 9), (14, 3), (0, 0):
        polynomial, mass = at_start(graph, Truncated(graph.runs, layout, tops)) or (0, 0)
        kept = Counter(
            {(a, b): c for (a, b), c in expected.items() if a <= tops[0] and b <= tops[1]}
        )
        assert (layout.terms(polynomial), mass) == (kept, kept.total())


@SEEDS
def test_lifting_keeps_the_values_and_leaves_no_negative_amount(seed):
    graph = random_graph(seed, least=-3)
    after = lifted(graph)
    values = {tuple(map(Variable.value, after.variables, e)): c for e, c in listed(after).items()}
    assert values == listed(graph) == GraphSums(graph).counts.run()[0]
    assert all(min(amounts) >= 0 for run in after.runs for amounts in members(run))


@SEEDS
def test_runs_hold_exactly_the_choices_that_were_joined(seed):
    generator, outcomes, amount = random.Random(seed), {}, 0
    for slot in sorted(generator.sample(range(40), 36)):
        amount += generator.choice([1] * 5 + [0, -2])
        outcomes[slot] = generator.random() < 0.1, amount

    class LastOpening(Automaton):
        def transition(self, memory, v):
            return outcomes.get(v.slot) if v.opens and v.height == 39 else (memory, 0)

    profile = [h for k in range(40) for h in (k, k)] + [40]
    path = OnePath(profile + profile[-2::-1])
    graph = Walk(Problem("40 arcs", path, [Total([(1, LastOpening())])])).sums().graph
    links = list(graph.layers[79].links_from(0))
    found = {
        choice + k: (target, amount)
        for choice, target, run in links
        for k, (amount,) in enumerate(members(graph.runs[run]))
    }
    first = outcomes[min(outcomes)][0]
    assert found == {slot: (memory != first, a) for slot, (memory, a) in outcomes.items()}
    assert len(links) < len(outcomes)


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
    monkeypatch.setattr(Packing, "__init__", lambda s, most, *a: init(s, most >> 30, *a))
    with pytest.raises(AssertionError, match="do not add up"):
        call()


@pytest.mark.usefixtures("only_the_walk")
def test_a_lost_choice_is_caught_by_the_total(monkeypatch):
    SetPartitions(10).distribution("crossings")  # so that the reading has passed its trial
    openings = Slots.openings
    monkeypatch.setattr(Slots, "openings", lambda *a: openings(*a)[:4])
    slots = Statistic.of_vertices(lambda v: -v.slot)
    for C in SetPartitions(10), SetPartitions(12, 6).subset({slots: -2}):
        with pytest.raises(AssertionError, match="do not add up"):
            C.distribution(slots)
