"""The light weights: counts, the bounds of an exponent, and polynomials as dicts.

From this state, the slots 0, 1 and 2 lead to the end and add themselves:

>>> from combinat_pmaj._walk.weights import *
>>> from combinat_pmaj._walk.links import END, Link, Run, State
>>> state = State(2, None, ())
>>> layer = {state: [Link(0, END, Run((0,), 3, (1,)))]}
>>> for weights in Counts(), Least(0), Greatest(0), Terms(1):
...     print(weights.step_layer(layer, {END: weights.end})[state])
3
0
2
{(0,): 1, (1,): 1, (2,): 1}
"""

from operator import add

from .graph import Layer
from .readings import Vector
from .sweep import Values, Weights


class Counts(Weights):
    """The number of ways to finish."""

    end = 1

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values = {}
        for state, links in layer.items():
            total = 0
            for link in links:
                if link.target in later:
                    total += link.run.count * later[link.target]
            if total:
                values[state] = total
        return values


class Greatest(Weights):
    """The most that one variable can still gain."""

    end = 0

    def __init__(self, variable: int) -> None:
        self.variable = variable

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values, variable = {}, self.variable
        for state, links in layer.items():
            best = None
            for link in links:
                if link.target in later:
                    total = link.run.greatest[variable] + later[link.target]
                    if best is None or total > best:
                        best = total
            if best is not None:
                values[state] = best
        return values


class Least(Weights):
    """The least that one variable can still gain. It may be negative."""

    end = 0

    def __init__(self, variable: int) -> None:
        self.variable = variable

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values, d = {}, self.variable
        for state, links in layer.items():
            totals = [k.run.least[d] + later[k.target] for k in links if k.target in later]
            if totals:
                values[state] = min(totals)
        return values


class TooManyTerms(Exception):
    """A sweep with ``Terms`` has used up its additions."""


class Terms(Weights):
    """The number of ways to finish with each tuple of exponents, as a dict.

    It is slower than a packed polynomial, but a gap between two exponents costs it nothing.
    """

    def __init__(self, variables: int, additions: float = float("inf")) -> None:
        self.end = {(0,) * variables: 1}
        self.additions = additions  # that it may still make

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values = {}
        for state, links in layer.items():
            total: dict[Vector, int] = {}
            for link in links:
                terms = later.get(link.target, {})
                self.additions -= link.run.count * len(terms)
                if self.additions < 0:
                    raise TooManyTerms
                for amounts in map(link.run.member, range(link.run.count)):
                    for exponents, count in terms.items():
                        moved = tuple(map(add, exponents, amounts))
                        total[moved] = total.get(moved, 0) + count
            if total:
                values[state] = total
        return values
