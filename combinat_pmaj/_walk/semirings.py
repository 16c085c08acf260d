"""The sweep that multiplies the layers of a graph, and the semirings that it runs in.

A *sweep* goes from the last layer back to the first. It gives each state a *value*: the sum, over
its links, of the weight of the link's run times the value of its target. That is a sum over all
the ways to finish from the state. The *semiring* says what a value is. Here it is a count:

>>> from combinat_pmaj._walk.plans import Walk
>>> from combinat_pmaj._walk.problem import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> from combinat_pmaj._walk.semirings import Integers
>>> from combinat_pmaj._walk.semirings import sweep
>>> graph = Walk(Problem("all partitions of [4]", Paths(4))).sums().graph
>>> [list(values) for values in sweep(reversed(graph.layers), Integers(graph.runs))][::2]
[[1], [1, 1], [2, 3, 1], [5, 10], [15]]

``Integers`` counts the ways to finish. ``Extreme`` finds the least, or the most, that one variable
can still gain. ``Weighted`` sums in any ring of ``_arithmetic/``.

Polynomials are fastest by Kronecker substitution, which *packs* a polynomial in several variables
into one big integer. Each coefficient gets the same number of bits. The variable with the least
degree counts fastest, like the last digit of a number. To multiply by a monomial is then to shift:

>>> from combinat_pmaj._walk.semirings import Packing
>>> packing = Packing(largest=99, lengths=[2, 3])
>>> packing.bits, packing.strides
(8, [8, 16])
>>> polynomial = (5 << packing.shift((0, 0))) + (7 << packing.shift((1, 2)))
>>> packing.terms(polynomial)
{(0, 0): 5, (1, 2): 7}

``Packed`` keeps the whole generating function of the ways to finish. ``Truncated`` drops, as it
goes, the terms past the *tops*: the greatest exponents that the levels allow. In both, no amount
may be negative.

A moment needs no polynomial, but only a few of its derivatives at 1. In ``PowerSums`` a state
keeps, over its ways to finish, the sums of x^0, x^1, ..., where x is what a variable still gains.
To add an amount to x is then the binomial theorem. Here a run adds 0, 1, 2 or 3:

>>> from combinat_pmaj._walk.graph import Run, Variable
>>> from combinat_pmaj._walk.semirings import PowerSums
>>> semiring = PowerSums([], [Variable(None, True, 0)], [(0,), (1,), (2,)])
>>> list(map(int, semiring.times(Run((0,), 4, (1,)))(semiring.end)))
[4, 6, 14]

``LevelledPowerSums`` does the same where some variables have levels.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, product, repeat
from math import comb, prod
from operator import add, itemgetter, mul, sub
from typing import Any, NamedTuple

from gmpy2 import divexact, mpz, pack, unpack

from .._arithmetic.rings import Ring
from .._kernels import matrices
from .._support.moments import Powers
from .graph import Graph, Layer, Run, Variable, Vector

Values = list[Any]  # by state; None where there is no way to finish
Times = Callable[[Any], Any] | None  # multiplies a value by a weight; None is the weight 1


class Semiring:
    """A semiring, together with the weight in it of each run of a graph.

    ``end`` is its 1, the value of the end of the graph. None stands for its 0. ``entries`` has, by
    the number of a run, the function that multiplies a value by the weight of that run.
    """

    end: Any
    plus: Callable[[Any, Any], Any] = staticmethod(add)

    def __init__(self, runs: Sequence[Run]) -> None:
        self.entries: Sequence[Times] | Mapping[int, Times] = list(map(self.times, runs))

    def times(self, run: Run) -> Times:
        """Return a function that multiplies by the weight of a run, or None if that is 1.

        The weight of a run is the sum of the weights of its choices.
        """
        raise NotImplementedError

    def product(self, layer: Layer, later: Values) -> Values:
        """Return the values of a layer from those of the next, which it uses up."""
        size, sources, _, targets, runs = layer
        return matrices.product(size, sources, targets, runs, self.entries, self.plus, later)


def sweep(
    layers: Iterable[Layer], semiring: Semiring, later: Values | None = None
) -> Iterator[Values]:
    """Yield the values of the states of each layer. The layers must come last first.

    ``later`` has the values that follow the first layer given, by default that of the end. Each
    list is used up in making the next, so copy one that is to be kept.
    """
    values = [semiring.end] if later is None else later
    for layer in layers:
        values = semiring.product(layer, values)
        yield values


def at_goals(graph: Graph, layers: Iterable[Values]) -> Iterator[tuple[int, Any]]:
    """Yield the position and the value of each goal that has one, from the values of a sweep."""
    goals = {goal.position: goal.state for goal in graph.goals}
    for values, position in zip(layers, reversed(range(len(graph.layers)))):
        if position in goals and values[goals[position]] is not None:
            yield position, values[goals[position]]


class Integers(Semiring):
    """The semiring in which each choice weighs 1, so a value is the number of ways to finish."""

    end = 1

    def times(self, run: Run) -> Times:
        return None if run.length == 1 else run.length.__mul__


class Extreme(Semiring):
    """A tropical semiring: a value is the most that one variable can still gain.

    That is (max, +). With ``least`` it is (min, +), and a value is the least gain.
    """

    end = 0

    def __init__(self, runs: Sequence[Run], variable: int, least: bool = False) -> None:
        self.plus = matrices.lesser if least else matrices.greater
        amounts = map(Run.least if least else Run.greatest, runs, repeat(variable))
        self.entries = [amount.__add__ for amount in amounts]


class Weighted(Semiring):
    """The semiring whose values are the elements of a ring.

    ``weight`` takes the amounts of one choice, and returns its weight in the ring, or None for 0.
    """

    def __init__(self, runs: Sequence[Run], ring: Ring, weight: Callable[[Vector], Any]) -> None:
        self._ring, self._weight, self.end = ring, weight, ring.one
        super().__init__(runs)

    def times(self, run: Run) -> Times:
        ring, members = self._ring, run.members()
        total = ring.sum(w for w in map(self._weight, members) if w is not None)
        if len(members) < run.length:
            total = total * run.length
        return None if total is ring.one else partial(ring.times, total)

    def product(self, layer: Layer, later: Values) -> Values:
        return self._ring.tidy(super().product(layer, later))


def geometric(value: Any, shift: int, count: int) -> Any:
    """Return a value times 1 + X + ... + X^(count - 1), where X = 2^shift."""
    if shift == 0:
        return value * count
    # ``total`` has the first ``terms`` terms. Each binary digit of ``count`` after the leading one
    # doubles their number, and a digit 1 adds one more.
    total, terms = value, 1
    for digit in bin(count)[3:]:
        total += total << shift * terms
        terms *= 2
        if digit == "1":
            total = value + (total << shift)
            terms += 1
    return total


class Progression(NamedTuple):
    """The packed weight of a run: 2^shift (1 + X + ... + X^(terms - 1)), for X = 2^stride."""

    shift: int
    stride: int
    terms: int

    def times(self, value: Any) -> Any:
        """Return a value times this factor."""
        shift, stride, terms = self
        value = geometric(value, stride, terms) if terms > 1 else value
        return value << shift if shift else value


class Packing:
    """The layout of a polynomial in one big integer.

    It has room for coefficients up to ``largest``, and for the exponents of each variable below its
    entry in ``lengths``. A coefficient takes ``bits`` bits. To raise the exponent of a variable by
    1 is to shift by its entry in ``strides``.

    ``order`` lists the variables from the fastest to the slowest. Only the slowest wastes no
    room where a polynomial is of lower degree, so by default it is the longest.
    """

    def __init__(
        self, largest: int, lengths: Sequence[int], order: Sequence[int] | None = None
    ) -> None:
        self.bits = 8 * (largest.bit_length() // 8 + 1)  # so that no coefficient is all ones
        self.lengths = lengths
        self.order = order or sorted(range(len(lengths)), key=lengths.__getitem__)
        self.slowest = self.order[-1]
        self.strides = [0] * len(lengths)  # in bits
        stride = self.bits
        for variable in self.order:
            self.strides[variable] = stride
            stride *= lengths[variable]

    def shift(self, exponents: Sequence[int]) -> int:
        """Return the place of a monomial, in bits."""
        return sum(map(mul, exponents, self.strides))

    def factor(self, run: Run, members: range) -> Progression:
        """Return the sum of the monomials of one or more neighbouring members of a run."""
        stride = self.shift(run.slopes)
        lowest = members[0] if stride >= 0 else members[-1]
        return Progression(self.shift(run.amounts) + stride * lowest, abs(stride), len(members))

    def coefficient(self, polynomial: Any, exponents: Sequence[int]) -> int:
        """Return the coefficient of one monomial in a packed polynomial."""
        place = self.shift(exponents)
        return int(polynomial[place : place + self.bits])

    def terms(self, polynomial: Any) -> dict[Vector, int]:
        """Return the coefficients that are not 0, by their exponents."""
        slowest_first = self.order[::-1]
        places = product(*(range(self.lengths[variable]) for variable in slowest_first))
        if len(self.order) > 1:
            in_order = itemgetter(*map(slowest_first.index, range(len(self.order))))
            places = map(in_order, places)  # type: ignore[assignment]
        return {e: int(c) for e, c in zip(places, unpack(mpz(polynomial), self.bits)) if c}

    def product_of(self, factors: Sequence[Sequence[bool]], corner: int = 1) -> Any:
        """Return ``corner`` times a product of one polynomial in each variable.

        Each factor lists its coefficients, which are 0 or 1, from the constant term up.
        """
        total, zero = mpz(corner), mpz(0)
        for variable in self.order:
            rows = [total if present else zero for present in factors[variable]]
            total = pack(rows, self.strides[variable])
        return total

    def mask(self, tops: Sequence[int]) -> Any:
        """Return the mask that keeps the terms in which no exponent passes its top."""
        return self.product_of([[True] * (top + 1) for top in tops], 2**self.bits - 1)

    def repack(self, polynomial: Any, wider: "Packing") -> Any:
        """Move a polynomial to a wider packing with the same order of variables."""

        def moved(value: Any, depth: int) -> Any:
            variable = self.order[depth]
            rows = unpack(value, self.strides[variable])
            if depth:
                rows = [moved(row, depth - 1) for row in rows]
            return pack(rows, wider.strides[variable])

        return moved(polynomial, len(self.order) - 1)


class Packed(Semiring):
    """The semiring of whole packed polynomials, each times a factor that ``divided`` takes out.

    A run of c choices weighs a power of 2 times (X^c - 1) / (X - 1). If the runs of a layer share
    their X, it is cheaper to multiply by the numerator alone, and the other links by X - 1, and to
    divide once at the end. The integers stay exact, so only that quotient has to fit the packing.
    """

    def __init__(self, runs: Sequence[Run], packing: Packing) -> None:
        self.packing = packing
        self.end, self._divisor = mpz(1), mpz(1)
        self._factors = [packing.factor(run, range(run.length)) for run in runs]

    def product(self, layer: Layer, later: Values) -> Values:
        factors = {run: self._factors[run] for run in set(layer.runs)}
        strides = {factor.stride for factor in factors.values()} - {0}
        if len(strides) == 1:
            [stride] = strides
            self._divisor = (self._divisor << stride) - self._divisor
            self.entries = {run: partial(_undivided, stride, f) for run, f in factors.items()}
        else:
            self.entries = {run: _times(factor) for run, factor in factors.items()}
        return super().product(layer, later)

    def divided(self, value: Any) -> Any:
        """Return the true polynomial for a value of the layer that was reached last."""
        return divexact(value, self._divisor)


def _times(factor: Progression) -> Times:
    if factor.terms > 1:
        return factor.times
    shift = factor.shift
    return (lambda value: value << shift) if shift else None


def _undivided(stride: int, factor: Progression, value: Any) -> Any:
    """Return a value times the factor and times X - 1, for X = 2^stride.

    The factor's own stride must be that one, or 0.
    """
    shift, own, terms = factor
    if terms > 1 and not own:
        value, terms = value * terms, 1
    value = (value << stride * terms) - value
    return value << shift if shift else value


WithMass = tuple[Any, int]  # a polynomial, and its mass


def _plus_with_mass(a: WithMass, b: WithMass) -> WithMass:
    return a[0] + b[0], a[1] + b[1]


def _times_with_mass(factor: Progression, value: WithMass) -> WithMass:
    return factor.times(value[0]), factor.terms * value[1]


class Truncated(Semiring):
    """The semiring of packed polynomials that are cut at the ``tops`` after each layer.

    Each polynomial comes with its *mass*: the number of ways that went in, less those that were
    dropped. That is what the coefficients must add up to, and they do not if one has overflowed.

    Before the cut, one link can take an exponent up to twice its top. The packing needs room for
    that in each variable that is cut, except the slowest.

    The end has the value 1, or else the product of the polynomials in ``end``. There is one for
    each variable, as in ``Packing.product_of``.
    """

    plus = staticmethod(_plus_with_mass)

    def __init__(
        self,
        runs: Sequence[Run],
        packing: Packing,
        tops: Sequence[int],
        end: Sequence[Sequence[bool]] | None = None,
    ) -> None:
        self.packing, self.tops = packing, tops
        super().__init__(runs)
        end = end or [[True]] * len(tops)
        self.end = packing.product_of(end), prod(map(sum, end))
        # Modulo this every monomial is 1, so a packed polynomial is the sum of its coefficients.
        self._modulus = 2**packing.bits - 1
        self._kept = packing.mask(tops)
        self._length = self._kept.bit_length()
        self._gaps = self._kept ^ (2**self._length - 1)

    def times(self, run: Run) -> Times:
        """Return the multiplication by a run, less the choices that alone pass a top."""
        start, stop = 0, run.length
        for amount, slope, top in zip(run.amounts, run.slopes, self.tops):
            if slope < 0:
                start = max(start, -((top - amount) // -slope))
            elif slope > 0:
                stop = min(stop, (top - amount) // slope + 1)
            elif amount > top:
                stop = 0
        if start >= stop:
            return lambda _: (0, 0)
        factor = self.packing.factor(run, range(start, stop))
        return None if factor == (0, 0, 1) else partial(_times_with_mass, factor)

    def product(self, layer: Layer, later: Values) -> Values:
        values = super().product(layer, later)
        for state, value in enumerate(values):
            if value is not None:
                total, mass = value
                # The terms to drop lie above the mask, or in the gaps within it.
                if dropped := (total >> self._length) + (total & self._gaps):
                    total &= self._kept
                    mass -= dropped % self._modulus
                values[state] = (total, mass) if total or mass else None
        return values


# How a run changes the sums of powers. The new sum of each power is a combination of old sums, and
# each of its terms is the index of an old sum with a factor.
Expansion = list[list[tuple[int, Any]]]


def _added_sums(a: list[Any], b: list[Any]) -> list[Any]:
    return list(map(add, a, b))


def _expanded(expansion: Expansion, sums: list[Any]) -> list[Any]:
    result = []
    for terms in expansion:
        total: Any = 0
        for lower, factor in terms:
            total = total + factor * sums[lower] if total else factor * sums[lower]
        result.append(total)
    return result


class PowerSums(Semiring):
    """The semiring whose value is a list of sums, one for each of ``powers``.

    A power has an exponent for each variable, and stands for the product of their values raised to
    those exponents. With each power, ``powers`` must hold every lower one too, the least first.
    """

    plus = staticmethod(_added_sums)

    def __init__(
        self, runs: Sequence[Run], variables: Sequence[Variable], powers: Sequence[Powers]
    ) -> None:
        self.variables, self.powers = variables, powers
        offsets = [mpz(variable.offset) for variable in variables]
        self.end = [prod(map(pow, offsets, power), start=mpz(1)) for power in powers]
        index = {power: k for k, power in enumerate(powers)}
        # The terms of (x + a)^power: the index of the power of x, that of the power of a, and the
        # binomial coefficient.
        self._binomials = [
            [
                (index[lower], index[tuple(map(sub, power, lower))], prod(map(comb, power, lower)))
                for lower in product(*[range(k + 1) for k in power])
            ]
            for power in powers
        ]
        super().__init__(runs)

    def times(self, run: Run) -> Times:
        if run.length == 1 and not any(run.amounts):
            return None
        sums = self._sums_over(run)
        expansion = [
            [(lower, times * sums[rest]) for lower, rest, times in terms if sums[rest]]
            for terms in self._binomials
        ]
        return partial(_expanded, expansion)

    def _sums_over(self, run: Run) -> list[Any]:
        """Return, for each power, its sum over the choices of a run."""
        return [sum(self._products(run, power)) for power in self.powers]

    def _products(self, run: Run, power: Powers) -> Iterator[Any]:
        """Yield the product of the powers of the amounts, for each member of a run."""
        found: Iterator[Any] = repeat(1, run.length)
        for variable, amount, slope, k in zip(self.variables, run.amounts, run.slopes, power):
            if k:
                first, rise = variable.unit * amount, variable.unit * slope
                amounts = accumulate(repeat(mpz(rise)), initial=mpz(first))
                found = map(mul, found, map(pow, amounts, repeat(k)))
        return found


class LevelledPowerSums(PowerSums):
    """Sums of powers, each of which is a packed polynomial in the variables with levels.

    The polynomials are cut at the ``tops``. No amount may be negative, and the offsets of the
    variables are left out, so that no coefficient is negative either.
    """

    def __init__(
        self,
        runs: Sequence[Run],
        variables: Sequence[Variable],
        powers: Sequence[Powers],
        packing: Packing,
        tops: Sequence[int],
    ) -> None:
        self.packing, self.tops, self._kept = packing, tops, packing.mask(tops)
        self._bounded = [d for d, variable in enumerate(variables) if variable.level is not None]
        super().__init__(runs, [variable._replace(offset=0) for variable in variables], powers)

    def product(self, layer: Layer, later: Values) -> Values:
        values = super().product(layer, later)
        for state, sums in enumerate(values):
            values[state] = sums and [total & self._kept for total in sums]
        return values

    def _sums_over(self, run: Run) -> list[Any]:
        members = [[run.member(k)[d] for d in self._bounded] for k in range(run.length)]
        monomials = [
            mpz(1) << self.packing.shift(e) if min(map(sub, self.tops, e)) >= 0 else 0
            for e in members
        ]
        return [sum(map(mul, monomials, self._products(run, power))) for power in self.powers]
