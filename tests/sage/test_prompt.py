"""What users do at Sage's prompt: globals, its numbers, its plots, and pasting from the manual."""

import doctest
import operator
import pickle
from fractions import Fraction
from pathlib import Path

import plugin_prompt as prompt
import pytest
from plugin_prompt import QQ, ZZ, Integer, Mod, SetPartitions, Statistic, with_pmaj
from sage.misc.cachefunc import cached_function
from sage.plot.graphics import Graphics
from sage.plot.plot import graphics_array, plot
from sage.repl.preparse import preparse

import combinat_pmaj as core

ROOT = Path(__file__).parents[2]


def test_a_subset_is_fresh_after_a_global_has_changed():
    def short(i, j):
        return j - i <= k

    def has_no_short_arc(P):
        return not any(short(*arc) for arc in P.arcs())

    kept = []  # so that no parent is forgotten in between
    for k, size in (1, 203), (2, 52), (3, 15):  # noqa: B007
        for condition in {Statistic.of_arcs(short): 0}, has_no_short_arc:
            kept.append(with_pmaj(SetPartitions(7)).subset(condition))
            assert kept[-1].cardinality() == len(kept[-1].list()) == size


@pytest.mark.parametrize("wrap", [lambda m: m, lambda m: (m,), lambda m: (1, (m,))])
def test_scans_that_start_in_different_rings_are_different(wrap):
    def step(memory, v):
        while isinstance(memory, tuple):
            memory = memory[-1]
        return wrap(memory + v.opens), memory == 0

    a, b = (core.Statistic.scan(step, wrap(Mod(0, m))) for m in (2, 4))
    assert core.SetPartitions(6).mean(a - b) == Fraction(345, 203)


def fractions():
    C, half = core.SetPartitions(4), core.Weight.of_arcs(lambda i, j: Fraction(1, 2))
    D, mean = C.distribution("crossings", "blocks"), C.mean("crossings")
    yield from [mean, C.variance(), C.covariance("pmaj", "blocks"), C.moment_by_size()[4]]
    yield from [*D.mean(), *D.variance(), D.covariance(), C.sum(half), half("12-34")]
    yield from [mean - C.mean("blocks"), 1 - mean, -mean, abs(mean), mean**2, 2 / mean, mean % 1]
    yield from [Fraction(1, 3) + mean, sum([mean, mean]), pickle.loads(pickle.dumps(mean))]
    yield from C.distribution(lambda P: Fraction(1, len(P)))


def test_every_fraction_compares_with_sages_numbers_from_either_side():
    tests = operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge
    for x in fractions():
        assert isinstance(x, Fraction)
        assert repr(x) == f"Fraction({x.numerator}, {x.denominator})"
        own = Integer(x.numerator) / x.denominator
        assert QQ(x) == own == x + Integer(0) == Integer(1) * x == x ** Integer(1)
        for other in own, own + 1, Integer(0), ZZ["t"](1):
            assert [(t(x, other), t(other, x)) for t in tests] == [
                (t(own, other), t(other, own)) for t in tests
            ]


def test_plots_are_graphics(tmp_path):
    C = with_pmaj(SetPartitions(4))
    P = core.SetPartition("14-27-38-56")
    things = [C, C.distribution(), C.distribution("pmaj", "blocks"), core.SetPartitions(3)]
    things += [P, P.lattice_path(), C.last().lattice_path(), P.foata_trace()]
    plots = [plot(thing, figsize=3, title="A title") for thing in things]
    plots += [C.plot(statistics="pmaj"), C.distribution().plot() + C.distribution("blocks").plot()]
    assert all(isinstance(each, Graphics) for each in plots)
    assert plots[0].matplotlib(**plots[0]._extra_kwds | {"figsize": None}).axes[0].get_aspect() == 1
    for k, each in enumerate([*plots, graphics_array(plots[:4], 2, 2)]):
        each.save(tmp_path / f"{k}.png")
        assert (tmp_path / f"{k}.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(TypeError, match="colour"):
        C.plot(colour="red")


def test_a_cached_function_is_a_rule_for_workers():
    @cached_function
    def odd(i, j):
        return (j - i) % 2

    C, statistic = with_pmaj(SetPartitions(6)), Statistic.of_arcs(odd)
    assert C.distribution(statistic, n_jobs=2, algorithm="enumerate") == C.distribution(statistic)


def test_values_of_sages_own_objects_may_be_lists():
    over = [prompt.Permutations(4)]
    left, right = (lambda w: w.descents()), (lambda w: w.inverse().descents())
    assert prompt.find_counterexample(left, right, over) is None


PAGES = [ROOT / "README.rst", *sorted((ROOT / "doc").glob("*.rst"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manual_can_be_pasted(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {name: x for name, x in vars(prompt).items() if not name.startswith("__")}
    test = doctest.DocTestParser().get_doctest(page.read_text(), names, page.name, str(page), 0)
    for example in test.examples:
        example.source = preparse(example.source) + "\n"
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test).failed == 0


def test_a_plot_is_saved_and_loaded_as_any_other(tmp_path):
    C, P = with_pmaj(SetPartitions(4)), core.SetPartition("14-27-38-56")
    plots = [
        C.plot(statistics=prompt.pmaj, figsize=3),
        C.distribution().plot(density=True, legend_label="pmaj") + C.distribution("blocks").plot(),
        plot(C.distribution("pmaj", "blocks"), title="A title", norm="log"),
        plot(P, sigma=True),
        plot(P.lattice_path()),
        plot(P.foata_trace()),
    ]
    for each in plots:
        each.save(tmp_path / "plot.sobj")
        loaded = prompt.load(str(tmp_path / "plot.sobj"))
        each.save(tmp_path / "before.png")
        loaded.save(tmp_path / "after.png")
        assert (tmp_path / "before.png").read_bytes() == (tmp_path / "after.png").read_bytes()
        assert b"combinat_pmaj.sage._" not in pickle.dumps(each)


def test_a_stored_plot_opens_whole():
    loaded = prompt.load(str(ROOT / "tests" / "stored" / "plugin-6.sobj"))
    assert (type(loaded), len(loaded), loaded._extra_kwds["title"]) == (Graphics, 2, "Stored")
    [bars] = loaded.matplotlib().axes[0].containers
    assert [bar.get_height() for bar in bars] == [1, 7, 6, 1]
