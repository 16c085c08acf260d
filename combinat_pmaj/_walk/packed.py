"""The heavy weights: the generating function of the ways to finish, as a packed polynomial.

No amount may be negative. ``Packed`` keeps whole polynomials. ``Truncated`` drops the terms
past the top of a level as it goes. From this state, the slots 0 to 4 add themselves:

>>> from combinat_pmaj._walk.packed import *
>>> from combinat_pmaj._walk.links import END, Link, State
>>> state, packing = State(4, None, ()), Packing(largest=5, lengths=[5])
>>> layer = {state: [Link(0, END, Run((0,), 5, (1,)))]}
>>> whole = Packed(packing)
>>> packing.terms(whole.divided(whole.step_layer(layer, {END: whole.end})[state]))
{(0,): 1, (1,): 1, (2,): 1, (3,): 1, (4,): 1}
>>> cut = Truncated(packing, tops=[1])
>>> polynomial, mass = cut.step_layer(layer, {END: cut.end})[state]
>>> packing.terms(polynomial), mass
({(0,): 1, (1,): 1}, 2)
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

from .graph import Layer
from .links import Link, Run, State
from .packing import Packing, geometric
from .sweep import Values, Weights


class Factor(NamedTuple):
    """The packed weight of a run: 2^shift times 1 + X + ... + X^(terms - 1), for X = 2^stride."""

    shift: int
    stride: int
    terms: int


def _factor(packing: Packing, run: Run, members: range) -> Factor:
    """Return the weight of some neighbouring members of a run."""
    if not members:
        return Factor(0, 0, 0)
    stride = packing.shift(run.slopes)
    lowest = members[0] if stride >= 0 else members[-1]
    return Factor(packing.shift(run.amounts) + stride * lowest, abs(stride), len(members))


def _using_up(layer: Layer, later: Values) -> Iterator[tuple[State, Sequence[Link]]]:
    """Yield each state with its links, and free each later value after its last use."""
    last_user = {link.target: state for state, links in layer.items() for link in links}
    for state, links in layer.items():
        yield state, links
        for link in links:
            if last_user[link.target] is state:
                later.pop(link.target, None)


class Packed(Weights):
    """Whole polynomials, each times a common factor that ``divided`` takes out.

    A run of c choices weighs (X^c - 1) / (X - 1). If the runs of a layer share their X, it is
    cheaper to multiply by the numerator alone, and the other links by X - 1, and to divide once
    at the end. The integers stay exact, so only that quotient has to fit the packing.
    """

    def __init__(self, packing: Packing) -> None:
        from gmpy2 import mpz

        self.packing = packing
        self.end, self._divisor = mpz(1), mpz(1)
        self._factors: dict[Run, Factor] = {}

    def step_layer(self, layer: Layer, later: Values) -> Values:
        factors = self._factors
        runs = {link.run for links in layer.values() for link in links}
        for run in runs.difference(factors):
            factors[run] = _factor(self.packing, run, range(run.count))
        strides = {factors[run].stride for run in runs} - {0}
        deferred = strides.pop() if len(strides) == 1 else 0
        if deferred:
            self._divisor = (self._divisor << deferred) - self._divisor
        values = {}
        for state, links in _using_up(layer, later):
            total = None
            for link in links:
                term = later.get(link.target)
                if term is None:
                    continue
                shift, stride, terms = factors[link.run]
                if terms > 1 and not (deferred and stride):
                    term, terms = geometric(term, stride, terms), 1
                if deferred:
                    term = (term << deferred * terms) - term
                if shift:
                    term <<= shift
                total = term if total is None else total + term
            if total is not None:
                values[state] = total
        return values

    def divided(self, value: Any) -> Any:
        """Return the true polynomial for a value of the layer that was reached last."""
        from gmpy2 import divexact

        return divexact(value, self._divisor)


class Truncated(Weights):
    """Polynomials without their terms past the ``tops``, each with its *mass*.

    The mass is the number of ways that went in, less those that were dropped. It is what the
    coefficients must add up to, and they do not if one has overflowed. The packing needs room
    for twice the top of each variable that is cut, unless that variable is the slowest.

    The empty path has the value 1, or else the product of the polynomials in ``end``.
    """

    def __init__(
        self, packing: Packing, tops: Sequence[int], end: Sequence[Sequence[bool]] | None = None
    ) -> None:
        self.packing, self.tops = packing, tops
        end = end or [[True]] * len(tops)
        self.end = packing.product_of(end), prod(map(sum, end))
        self._modulus = 2**packing.bits - 1  # a polynomial is its mass, modulo this
        self._kept = packing.product_of([[True] * (top + 1) for top in tops], self._modulus)
        self._length = self._kept.bit_length()
        self._gaps = self._kept ^ (2**self._length - 1)
        self._factors: dict[Run, Factor] = {}

    def step_layer(self, layer: Layer, later: Values) -> Values:
        values = {}
        for state, links in _using_up(layer, later):
            total: Any = None
            mass = 0
            for link in links:
                shift, stride, terms = self._factors.get(link.run) or self._clipped(link.run)
                if terms and link.target in later:
                    term, ways = later[link.target]
                    if terms > 1:
                        term = geometric(term, stride, terms)
                    if shift:
                        term <<= shift
                    total = term if total is None else total + term
                    mass += terms * ways
            if total is None:
                continue
            if dropped := (total >> self._length) + (total & self._gaps):
                total &= self._kept
                mass -= dropped % self._modulus
            if total or mass:
                values[state] = total, mass
        return values

    def _clipped(self, run: Run) -> Factor:
        """Return the weight of those members of a run that alone pass no top."""
        start, stop = 0, run.count
        for amount, slope, top in zip(run.amounts, run.slopes, self.tops):
            if slope < 0:
                start = max(start, -((top - amount) // -slope))
            elif slope > 0:
                stop = min(stop, (top - amount) // slope + 1)
            elif amount > top:
                stop = 0
        factor = self._factors[run] = _factor(self.packing, run, range(start, stop))
        return factor
