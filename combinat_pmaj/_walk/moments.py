"""Light weights for moments: in place of a polynomial, the sums of a few powers.

A state keeps, over its ways to finish, the sum of x^0, x^1, ... for what a variable still
gains. To add an amount to x is then the binomial theorem. From this state, the slots 0 to 3 add
themselves:

>>> from combinat_pmaj._walk.moments import *
>>> from combinat_pmaj._walk.links import END, Link, State
>>> state = State(3, None, ())
>>> weights = PowerSums([Variable(None, True, 0)], [(0,), (1,), (2,)])
>>> layer = {state: [Link(0, END, Run((0,), 4, (1,)))]}
>>> list(map(int, weights.step_layer(layer, {END: weights.end})[state]))
[4, 6, 14]
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product, repeat
from math import comb, log2, prod
from operator import add, mul, sub
from typing import Any

from .._support import costs
from .._support.checks import check_total
from .._support.powers import Means, Powers
from .._support.progress import Progress
from .graph import Graph, Layer, Variable, count_links
from .lifting import lifted
from .links import Run
from .packing import Packing
from .survey import survey
from .sweep import Values, Weights, sweep

# For each power, its terms: the index of a lower power, and the factor of that one's sum.
Expansion = list[list[tuple[int, Any]]]


class PowerSums(Weights):
    """A sum for each of ``powers``, which must hold every lower power too, the least first."""

    def __init__(self, variables: Sequence[Variable], powers: Sequence[Powers]) -> None:
        from gmpy2 import mpz

        self.variables, self.powers = variables, powers
        self.end = [mpz(prod(map(pow, [v.offset for v in variables], power))) for power in powers]
        index = {power: k for k, power in enumerate(powers)}
        self._binomials = [
            [
                (index[lower], index[tuple(map(sub, power, lower))], prod(map(comb, power, lower)))
                for lower in product(*[range(k + 1) for k in power])
            ]
            for power in powers
        ]
        self._expansions: dict[Run, Expansion | None] = {}

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values, expansions = {}, self._expansions
        for state, links in layer.items():
            total = None
            for link in links:
                sums = later.get(link.target)
                if sums is None:
                    continue
                if link.run not in expansions:
                    expansions[link.run] = self._expansion(link.run)
                if (expansion := expansions[link.run]) is not None:
                    sums = _expanded(sums, expansion)
                total = sums if total is None else list(map(add, total, sums))
            if total is not None:
                values[state] = total
        return values

    def _expansion(self, run: Run) -> Expansion | None:
        """Return what a run does to the sums, or None if it does nothing."""
        if run.count == 1 and not any(run.amounts):
            return None
        sums = self._sums_over(run)
        return [
            [(lower, times * sums[rest]) for lower, rest, times in terms if sums[rest]]
            for terms in self._binomials
        ]

    def _sums_over(self, run: Run) -> list[Any]:
        return [sum(self._products(run, power)) for power in self.powers]

    def _products(self, run: Run, power: Powers) -> Any:
        """Return the product of the powers of the amounts, for each member of a run."""
        found: Any = repeat(1, run.count)
        for variable, amount, slope, k in zip(self.variables, run.amounts, run.slopes, power):
            if k:
                first, step = variable.unit * amount, variable.unit * slope
                amounts = range(first, first + step * run.count, step) if step else repeat(first)
                found = map(mul, found, map(pow, amounts, repeat(k)))
        return found


def _expanded(sums: list[Any], expansion: Expansion) -> list[Any]:
    result = []
    for terms in expansion:
        total: Any = 0
        for lower, factor in terms:
            total = total + factor * sums[lower] if total else factor * sums[lower]
        result.append(total)
    return result


class LevelledPowerSums(PowerSums):
    """Each sum is a packed polynomial in the variables that have levels, cut at their ``tops``.

    No amount may be negative, and the offsets are left out, so that no coefficient is.
    """

    def __init__(
        self,
        variables: Sequence[Variable],
        powers: Sequence[Powers],
        packing: Packing,
        tops: list[int],
    ) -> None:
        super().__init__([variable._replace(offset=0) for variable in variables], powers)
        self.packing, self.tops = packing, tops
        self.bounded = [d for d, variable in enumerate(variables) if variable.level is not None]
        self._kept = packing.product_of([[True] * (top + 1) for top in tops], 2**packing.bits - 1)

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values = super().step_layer(layer, later)
        for state, sums in values.items():
            values[state] = [total & self._kept for total in sums]
        return values

    def _sums_over(self, run: Run) -> list[Any]:
        from gmpy2 import mpz

        members = [[run.member(k)[d] for d in self.bounded] for k in range(run.count)]
        monomials = [
            mpz(1) << self.packing.shift(e) if min(map(sub, self.tops, e)) >= 0 else 0
            for e in members
        ]
        return [sum(map(mul, monomials, self._products(run, power))) for power in self.powers]


class MomentTally:
    """The means of products of powers of the first variables, on a graph with no level."""

    def __init__(self, graph: Graph, powers: Sequence[Powers]) -> None:
        self.graph, self.asked = graph, powers
        self.powers = [power + (0,) * (len(graph.variables) - len(power)) for power in powers]

    def cost(self) -> costs.Cost:
        """Estimate the cost of ``means``."""
        graph = self.graph
        choices = max([run.count for run in graph.runs], default=1) + 1
        largest = max([abs(a) for run in graph.runs for a in run.least + run.greatest], default=0)
        bits = len(graph.layers) // 2 * log2(choices)
        bits += max(map(sum, self.powers)) * log2(largest * len(graph.layers) + 2)
        return self._cost(int(bits) // 8 + 1, 1)

    def _cost(self, length: int, factor_words: int) -> costs.Cost:
        """Return the cost if each sum has so many bytes."""
        layers, sums = self.graph.layers, len(self.powers)
        links = count_links(layers)
        products = links * sum(prod(k + 1 for k in power) for power in self.powers) // 2
        return costs.sweep(
            worked=self.graph.worked,
            links=links + products,
            added=products * length * factor_words,
            states=sum(map(len, layers)),
            held=2 * max(map(len, layers)) * sums * (length + costs.ENTRY),
            longest=length,
        )

    def means(self, size: int, progress: bool | None = None) -> Means:
        """Return the means. ``size`` is the number of elements, as something else counts them."""
        sums = self._sums(progress)
        check_total(self.graph.subject, sums[0], size)
        return {p: Fraction(total, size) for p, total in zip(self.asked, sums)} if size else {}

    def _sums(self, progress: bool | None) -> list[int]:
        return list(map(int, self._sweep(PowerSums(self.graph.variables, self.powers), progress)))

    def _sweep(self, weights: PowerSums, progress: bool | None) -> list[Any]:
        values: Values = {}
        with Progress(progress, len(self.graph.layers), "layer") as bar:
            for values in sweep(self.graph.layers, weights):  # noqa: B007
                bar.advance(1)
        sums: list[Any] = values.get(self.graph.start, [0] * len(self.powers))
        return sums


class LevelledMomentTally(MomentTally):
    """The same within levels, whose variables are kept in full."""

    def __init__(self, graph: Graph, powers: Sequence[Powers]) -> None:
        super().__init__(lifted(graph), powers)
        variables, first = self.graph.variables, survey(self.graph)[0]
        spans = [variable.unit * degree + 1 for variable, degree in zip(variables, first.degrees)]
        largest = first.ways * max(prod(map(pow, spans, power)) for power in self.powers)
        self.bounded = [v for v in variables if v.level is not None]
        self.tops = [v.top(d) for v, d in zip(variables, first.degrees) if v.level is not None]
        self.packing = Packing(largest, [2 * top + 1 for top in self.tops])

    def cost(self) -> costs.Cost:
        packing = self.packing
        length = packing.strides[packing.slowest] * (self.tops[packing.slowest] + 1) // 8
        return self._cost(length, packing.bits // 64 + 1)

    def _sums(self, progress: bool | None) -> list[int]:
        variables = self.graph.variables
        weights = LevelledPowerSums(variables, self.powers, self.packing, self.tops)
        sums = [
            sum(
                count
                for exponents, count in self.packing.terms(polynomial).items()
                if all(map(Variable.allows, self.bounded, exponents))
            )
            for polynomial in self._sweep(weights, progress)
        ]
        offsets = tuple([variable.offset for variable in variables])
        plain = PowerSums([Variable(None, True, 0)] * len(variables), self.powers)
        expansion = plain._expansion(Run(offsets, 1, (0,) * len(offsets)))
        return sums if expansion is None else _expanded(sums, expansion)


def moment_tally_of(graph: Graph, powers: Sequence[Powers]) -> MomentTally:
    """Return the tally that suits a graph."""
    levelled = any(variable.level is not None for variable in graph.variables)
    return (LevelledMomentTally if levelled else MomentTally)(graph, powers)
