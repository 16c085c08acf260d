"""The routes to the sum of a weight that list no element: the walk, and the recurrence on sizes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial
from math import comb, gcd, inf, prod
from typing import Any

from .._statistics.conditions import Condition, merged
from .._statistics.indicators import NOT_POSITIVE
from .._statistics.statistic import Statistic
from .._support import costs
from .._support.factors import is_zero
from .._support.rings import height
from .._support.watch import watched
from .._walk.graph.layers import Graph, Run, Vector
from .._walk.problem.automata import AtMost, Automaton
from .._walk.problem.totals import top_of
from .._walk.sums.extremes import Extreme
from .._walk.sums.integers import Integers
from .._walk.sums.sparse import Terms
from .._walk.sums.sweep import Semiring, Values, at_goals, sweep
from .._walk.sums.weighted import Weighted, WeightedTerms
from . import walking
from .formulas.recurrence import description, family_for
from .formulas.size_automata import Amounts, Totalled
from .formulas.size_recurrence import Recurrence, SizeFamily
from .question import Plan, Question, Sum


class _Factors:
    """Turns the amounts of the parts of a weight into elements of their ring."""

    def __init__(self, wanted: Sum) -> None:
        self._weight, self._numbered = wanted
        self._bases, zeros = [base for _, base in self._weight._parts], self._numbered.zeros
        self._zeros = [*zeros, *[base for base in self._bases if base and is_zero(base.value)]]
        self.ring = self._weight._ring([*self._numbered.factors, *zeros])
        self.parts = range(len(self._bases))
        self._value, self._height = cache(self._find_value), cache(self._find_height)

    def _find_value(self, part: int, amount: int) -> Any:
        if self._bases[part]:
            return self._weight._raised(self.ring, part, amount)
        return self.ring.power(self._numbered.factors[amount], 1)

    def _find_height(self, part: int, amount: int) -> int:
        base = self._bases[part]
        bits = height(self.ring.power(base or self._numbered.factors[amount], 1))
        return int(64 * bits) * (abs(amount) if base else 1) // 64

    def of(self, amounts: Sequence[int], parts: Iterable[int]) -> Any:
        """Return the product for the amounts of some parts."""
        return self.ring.product([self._value(d, amounts[d]) for d in parts if amounts[d]])

    def height(self, amounts: Sequence[int]) -> int:
        """Return about the bits of that product, without working it out."""
        return sum([self._height(d, amounts[d]) for d in self.parts])

    def result(self, values: list[Any]) -> Any:
        """Return their sum, in the ring of the bases and of the factors 0 too."""
        if values:
            ones = [self.ring.power(base, 0) for base in self._bases if base]
            values = [self.ring.product([self.ring.sum(values), *ones])]
        zeros = [self.ring.power(zero, 1) for zero in self._zeros]
        return self.ring.result(self.ring.sum([*values, *zeros]))


def by_weighted_walk(question: Question, budget: float) -> Plan[Any] | None:
    """Sweep in the ring of the factors. The base 0 is a level too, and so cuts the walk short."""
    wanted = question.wanted
    assert isinstance(wanted, Sum)
    parts = zip(question.asked, wanted.weight._parts)
    vanishing = [Condition(s, NOT_POSITIVE) for s, (_, b) in parts if b and is_zero(b.value)]
    question = question._replace(conditions=merged([*question.conditions, *vanishing]))
    if any(condition.level == range(0) for condition in question.conditions):
        zeros = [_Factors(wanted).result([])] * (question.subject._n * question.every_size + 1)
        return Plan(costs.Cost(), lambda: zeros, lambda: "Every element has a factor 0.")
    sweeps = walking.sweeps_for(question, budget)
    if sweeps is None:
        return None
    weighing = _Weighing(sweeps.graph, _Factors(wanted))
    cost = weighing.cost()
    cost.check(question.subject, because=f"of the factors of {wanted.weight.name}")
    return Plan(cost, weighing.run, lambda: walking.description(question, cost))


class _Weighing:
    """The sweep of one graph, whose first variables are the parts of a weight.

    A part is *paid* link by link. But a variable is *kept* as an exponent to the end if it has a
    level, or may be negative: then only its total tells whether it needs an inverse.
    """

    def __init__(self, graph: Graph, factors: _Factors) -> None:
        self._graph, self._factors, self._ring = graph, factors, factors.ring
        self._tops: dict[int, float] = {}  # of the kept variables
        for d, (level, _, offset, _) in enumerate(graph.variables):
            falls = any(run.least(d) < 0 for run in graph.runs)
            if level is not None or falls or offset < 0:
                self._tops[d] = inf if level is None or falls else top_of(level) - offset
        self._paid = [d for d in factors.parts if d not in self._tops]

    def cost(self) -> costs.Cost:
        """Estimate it, with no weight worked out."""
        graph, has_terms = self._graph, self._ring.has_variables or bool(self._tops)
        heights = [max(map(self._factors.height, _members(run))) for run in graph.runs]
        lengths = [len(_members(run)) if has_terms else 1 for run in graph.runs]
        layers = [layer.runs for layer in graph.layers]
        return costs.weighted_sweep(
            products=sum([sum(map(lengths.__getitem__, runs)) for runs in layers]),
            states=max(layer.size for layer in graph.layers),
            terms=self._spans() * (len(layers) if self._ring.has_variables else 1),
            bits=sum([3 + max(map(heights.__getitem__, runs), default=0) for runs in layers]),
            factor_bits=max(heights, default=0),
        )

    def _spans(self) -> int:
        """Return about the number of terms in the kept variables. Each has at least one path."""
        if not self._tops:
            return 1
        counts = sweep(reversed(self._graph.layers), Integers(self._graph.runs))
        paths = max([count for _, count in at_goals(self._graph, counts)], default=1)
        return int(min(prod(map(self._span, self._tops)), paths))

    def _span(self, d: int) -> int:
        """Return about the number of exponents that a kept variable has."""
        graph, ends = self._graph, [0]
        for least in True, False:
            values = sweep(reversed(graph.layers), Extreme(graph.runs, d, least))
            ends += [value for _, value in at_goals(graph, values)]
        amounts = {member[d] for run in graph.runs for member in _members(run)}
        width = max(int(min(max(ends), self._tops[d])) - min(ends), 0)
        multisets = comb(len(graph.layers) // 2 + len(amounts), len(amounts))
        return min(width // (gcd(*amounts) or 1) + 1, multisets)

    def run(self) -> list[Any]:
        """Return the sum at each goal."""
        graph, ring, tops = self._graph, self._ring, list(self._tops.values())
        weights = list(map(self._weight, watched(graph.runs, "runs")))
        semiring: Semiring = (
            WeightedTerms(weights, tops, ring.times)
            if tops
            else Weighted([weight[()] for weight in weights], ring.times)
        )
        layers = map(self._checked, sweep(watched(reversed(graph.layers), "layers"), semiring))
        found: dict[int, Any] = {
            p: value if tops else {(): value} for p, value in at_goals(graph, layers)
        }
        return [
            self._result(found.get(goal.position, {})) for goal in watched(graph.goals, "sizes")
        ]

    def _weight(self, run: Run) -> Terms:
        """A run of the base q weighs a geometric sum. It is worked out once, for all its links."""
        members, found = _members(run), defaultdict[Vector, list[Any]](list)
        for amounts in members:
            factor = self._factors.of(amounts, self._paid) * (run.length // len(members))
            found[tuple([amounts[d] for d in self._tops])].append(factor)
        return {key: self._ring.sum(each) for key, each in found.items()}

    def _checked(self, values: Values) -> Values:
        present = (value for value in values if value is not None)
        self._ring.check(
            (x for terms in present for x in terms.values()) if self._tops else present
        )
        return values

    def _result(self, terms: Terms) -> Any:
        variables, values = self._graph.variables, []
        for key, value in terms.items():
            exponents = dict(zip(self._tops, key))
            if all(variables[d].allows(exponent) for d, exponent in exponents.items()):
                totals = [variables[d].value(exponents.get(d, 0)) for d in self._factors.parts]
                values.append(
                    self._ring.times(value, self._factors.of(totals, self._factors.parts))
                )
        return self._factors.result(values)


def _members(run: Run) -> list[Vector]:
    """Return the amounts of its choices, or just one if they are all alike."""
    return list(map(run.member, range(run.length if any(run.slopes) else 1)))


def by_weighted_recurrence(question: Question, budget: float) -> Plan[Any] | None:
    """Take the recurrence on block sizes in the ring of the factors."""
    wanted, family = question.wanted, family_for(question)
    assert isinstance(wanted, Sum)
    if family is None:
        return None
    automata = [_automaton_of_part(family, statistic) for statistic in question.asked]
    recurrence = Recurrence(family, automata, question.conditions, question.every_size)
    factors = _Factors(wanted)
    ring, graph = factors.ring, recurrence.graph
    heights = {amounts: factors.height(amounts) for amounts in graph.all_amounts()}
    rates = [
        family.n * heights[a] // size for links in graph.links.values() for size, _, a in links
    ]
    most = max(heights.values(), default=0)
    cost = recurrence.cost(3 * (family.n if ring.has_variables else 1))
    cost = costs.with_longer_terms(cost, family.n, max(rates, default=0) + most, most)
    cost.check(question.subject, because=f"of the factors of {wanted.weight.name}")
    weight = cache(partial(factors.of, parts=factors.parts))

    def total(own: list[tuple[Amounts, Any, Any]]) -> Any:
        integer, times = ring.integer, ring.times
        value = sum([times(weight(a) * integer(ways), later) for a, ways, later in own])
        ring.check([value])
        return value

    def run() -> list[Any]:
        values = recurrence.values(weight, total)
        return [factors.result([] if value is None else [value]) for value in values]

    return Plan(cost, run, lambda: f"{description(question, recurrence)}.")


def _automaton_of_part(family: SizeFamily, statistic: Statistic) -> Automaton:
    """A power that may fall is paid at the end, when it is known whether it needs an inverse."""
    term = statistic._only_term()
    if term and term.combine.most < inf:
        return AtMost(family.amounts_of(term), term.combine.most)
    rises = statistic._constant >= 0 and family.never_falls(statistic)
    return family.sum_for(statistic) if rises else Totalled(family.sum_for(statistic))
