"""The class ``Distribution``: how often each value of some statistics occurs.

A value is a tuple if there are several statistics. The private methods treat both cases alike. The
*arity* is the number of statistics, and a *row* is a value as a tuple, even of length 1.
"""

import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from math import prod
from operator import itemgetter
from typing import TYPE_CHECKING, Any, Generic

from ._drawing import Typeset, for_sages_plot
from ._support import checks, costs
from ._support.checks import flag, function, integer, is_from, natural, number, quote
from ._support.pickling import Public

if TYPE_CHECKING:
    from fractions import Fraction

    from typing_extensions import TypeVar

    from ._drawing.plots import Chart

    Mean = TypeVar("Mean", default=Any, covariant=True)  # a Fraction, or a tuple for several
else:
    from typing import TypeVar

    Mean = TypeVar("Mean")

_VARIABLES = "qtuvwxyz"  # the default names, in order


def variables_for(variables: Any, count: int) -> list[Any]:
    """Return one name or symbol for each of ``count`` statistics.

    ``variables`` is None for the default names, a text such as "x y", one symbol, or a sequence.
    """
    if variables is None:
        found: list[Any] = list(_VARIABLES[:count])
    elif isinstance(variables, str):
        found = variables.replace(",", " ").split()
    else:
        checks.check_ordered(variables, "the variables")
        named = str(variables).isidentifier()  # one variable of Sage is itself iterable
        found = list(variables) if checks.is_collection(variables) and not named else [variables]
    names = [str(variable) for variable in found]
    if not len(names) == len(set(names)) == count or not all(map(str.isidentifier, names)):
        raise ValueError(f"variables must be {count} distinct names, not {quote(names)}")
    return found


def _symbols(variables: Any, count: int) -> list[Any]:
    from sympy import Symbol

    return [v if isinstance(v, Symbol) else Symbol(str(v)) for v in variables_for(variables, count)]


def _plain(value: Any) -> Any:
    """Convert other libraries' integers and truth values to Python's, and unify fractions."""
    if type(value) in (int, bool):
        return value
    if type(value) is tuple:
        return value if {*map(type, value)} == {int} else tuple(map(_plain, value))
    if checks.is_truth_value(value):
        return bool(value)
    if is_from("flint", value, "fmpq") or is_from("fractions", value, "Fraction"):
        from ._support.fraction import Fraction

        return Fraction(int(value.numerator), int(value.denominator))
    is_whole = isinstance(value, numbers.Integral) or is_from("flint", value, "fmpz")
    return int(value) if is_whole else value


class Distribution(Mapping[Any, int], Typeset, Generic[Mean]):
    """A read-only mapping from each value that occurs to its count, equal to the plain dict.

    For several statistics a value is a tuple. ``statistics`` holds their names.

    >>> D = SetPartitions(5).distribution("crossings")
    >>> D
    Distribution({0: 42, 1: 9, 2: 1})
    >>> D[1], D == {0: 42, 1: 9, 2: 1}, D.statistics
    (9, True, ('crossings',))
    """

    __slots__ = ("_asked", "_counts", "_names", "_points")

    def __init__(self, counts: Mapping[Any, int], statistics: Iterable[str] = ()) -> None:
        if not isinstance(counts, Mapping):
            raise TypeError(f"the counts must be a mapping, not {quote(counts)}")
        self._names = (statistics,) if isinstance(statistics, str) else tuple(statistics)
        self._asked: tuple[Any, ...] = ()  # the statistics themselves, which a pickle leaves out
        self._points: int | None = None  # n, in a row of a ``Triangle``
        items = [(_plain(v), k) for v, c in counts.items() if (k := natural(c, "a count"))]
        with suppress(TypeError):  # values without an order stay as they came
            items = sorted(items, key=itemgetter(0))
        self._counts = dict(items)

    @property
    def statistics(self) -> tuple[str, ...]:
        """The names of the statistics.

        >>> SetPartitions(3).distribution("pmaj", len).statistics
        ('pmaj', 'blocks')
        """
        return self._names

    def polynomial(self, variables: Any = None) -> Any:
        """Return the generating function, the sum of count times q^value, as a ``sympy.Poly``.

        The values must be nonnegative integers. Several statistics get the variables q, t, u, v, w
        in turn, unless ``variables`` names others.

        >>> SetPartitions(4).distribution("crossings", "nestings").polynomial("x y")
        Poly(x + y + 13, x, y, domain='ZZ')

        SymPy also stores zero coefficients, so the cost can grow with the product of the degrees.
        """
        from sympy import ZZ, Poly

        terms = self._terms()
        symbols = _symbols(variables, self._arity())
        costs.dense_polynomial(map(max, zip(*terms))).check("the polynomial")
        exact = dict(zip(terms, map(ZZ.dtype, terms.values())))  # ZZ itself would check each
        return Poly.from_dict(exact, *symbols, domain=ZZ)

    def laurent_polynomial(self, variables: Any = None) -> Any:
        """Return the sum of count times q^value as a SymPy expression. Values may be negative.

        >>> D = PerfectMatchings(6).distribution(Statistic("pmaj") - "crossings")
        >>> D.laurent_polynomial()
        q + 13 + 1/q

        It is slow for thousands of terms, where :meth:`polynomial` is quicker.
        """
        from sympy import Add, Mul

        terms = self._integral("a Laurent polynomial")
        symbols = _symbols(variables, self._arity())
        costs.SYMBOLIC_TERM.times(len(terms)).check("the Laurent polynomial")
        return Add(*[Mul(count, *map(pow, symbols, powers)) for powers, count in terms.items()])

    def mean(self) -> Mean:
        """Return the exact mean, or for several statistics the tuple of their means.

        >>> PerfectMatchings(8).distribution("pmaj").mean()
        Fraction(2, 1)
        """
        mean: Mean = self._of_each(1, central=False)
        return mean

    def variance(self) -> Mean:
        """Return the exact variance, or for several statistics the tuple of their variances.

        >>> PerfectMatchings(8).distribution("pmaj").variance()
        Fraction(28, 15)
        """
        variance: Mean = self._of_each(2, central=True)
        return variance

    def moment(self, order: int | Iterable[int] = 1, central: bool = False) -> "Fraction":
        """Return the mean of the product of powers of the statistics.

        ``order`` is one exponent for all, or one for each. With ``central``, the mean of each
        statistic is first subtracted from it.

        >>> D = SetPartitions(4).distribution("blocks", "crossings")
        >>> D.moment(order=(2, 0)), D.moment(order=(2, 1), central=True)
        (Fraction(33, 5), Fraction(-67, 3375))
        """
        from ._support.moments import Moment, read_orders

        moment = Moment(read_orders(order, self._arity()), flag(central, "central"))
        found = moment.of_counts({row: int(count) for row, count in self._rows()})
        if found is None:
            raise ValueError("an empty distribution has no mean or other moment")
        return found

    def covariance(self) -> "Fraction":
        """Return the exact covariance of the two statistics: the mean of st, less mean(s) mean(t).

        >>> PerfectMatchings(8).distribution("crossings", "pmaj").covariance()
        Fraction(8, 5)
        """
        if self._arity() != 2:
            raise ValueError(f"a covariance needs two statistics, not {self._arity()}")
        return self.moment(central=True)

    def marginal(self, *which: str | int) -> "Distribution":
        """Return the distribution of some of the statistics, given by name or by position.

        A :class:`Statistic` must be one of those that were counted. Once the distribution has
        been pickled, only their names are known.

        >>> SetPartitions(4).distribution("blocks", "pmaj").marginal("pmaj")
        Distribution({0: 14, 1: 1})
        """
        if not which:
            raise TypeError("marginal needs the name or the position of at least one statistic")
        places = [self._place_of(statistic) for statistic in which]
        names = [self._names[d] for d in places] if len(self._names) == self._arity() else []
        pick = itemgetter(*places)
        found = _summed(((pick(row), count) for row, count in self._rows()), names)
        found._asked = tuple(self._asked[d] for d in places if self._asked and names)
        return found

    def map(self, f: Callable[[Any], Any]) -> "Distribution":
        """Return the distribution of f of the value, which is a tuple for several statistics.

        >>> SetPartitions(6).distribution("crossings").map(lambda value: value % 2)
        Distribution({0: 146, 1: 57})
        """
        function(f, "f")
        name = getattr(f, "__name__", None)
        return _summed([(f(value), count) for value, count in self.items()], [name] if name else [])

    def to_list(self) -> list[Any]:
        """Return the counts from the value 0 up. For several statistics the lists are nested.

        >>> SetPartitions(4).distribution("blocks").to_list()
        [0, 1, 7, 6, 1]
        >>> SetPartitions(4).distribution("crossings", "nestings").to_list()
        [[13, 1], [1, 0]]
        """
        terms = self._from_zero("a list")
        degrees = [max(powers) for powers in zip(*terms)]
        costs.dense_polynomial(degrees).check("the list")

        def nested(start: tuple[int, ...]) -> Any:
            if len(start) == len(degrees):
                return terms.get(start, 0)
            return [nested((*start, value)) for value in range(degrees[len(start)] + 1)]

        return nested(()) if terms else []

    def is_palindromic(self) -> bool:
        """Tell whether the counts, from the least value to the greatest, read the same backwards.

        >>> Distribution({2: 1, 3: 5, 4: 1}).is_palindromic()
        True
        """
        line = self._single_counts("is_palindromic")
        ends = min(line, default=0) + max(line, default=0)
        return all(line.get(ends - value) == count for value, count in line.items())

    def is_unimodal(self) -> bool:
        """Tell whether the counts never rise after a fall. A gap in the values is a count of 0.

        >>> Distribution({0: 1, 1: 3, 2: 3}).is_unimodal(), Distribution({0: 1, 2: 1}).is_unimodal()
        (True, False)
        """
        line = self._single_counts("is_unimodal")
        rises = [a < b for a, b in pairwise(line.values()) if a != b]
        return all(a + 1 == b for a, b in pairwise(line)) and rises == sorted(rises, reverse=True)

    def is_log_concave(self) -> bool:
        """Tell whether the values have no gap, and the counts obey a(k)^2 >= a(k - 1) a(k + 1).

        Here a(k) is the count of the value k.

        >>> SetPartitions(9).distribution("blocks").is_log_concave()
        True
        """
        line = self._single_counts("is_log_concave")
        counts = list(line.values())
        concave = all(b * b >= a * c for a, b, c in zip(counts, counts[1:], counts[2:]))
        return concave and all(a + 1 == b for a, b in pairwise(line))

    def gamma_vector(self) -> list[int]:
        """Return the coefficients g_k of the generating function in the basis q^k (1 + q)^(d - 2k).

        The values are first shifted so that the least is 0. Then d is the greatest, and k runs from
        0 to d/2, rounded down. The counts must be symmetric, as in :meth:`is_palindromic`.

        >>> SetPartitions(7).subset(crossings=0).distribution("blocks").gamma_vector()
        [1, 15, 30, 5]

        It takes O(d^2) operations on integers.
        """
        line = self._single_counts("gamma_vector")
        if not self.is_palindromic():
            raise ValueError(f"only symmetric counts have a gamma vector, not {quote(self)}")
        least = min(line, default=0)
        d = max(line, default=-1) - least
        costs.gamma_vector(d).check("the gamma vector")
        gammas = [int(line.get(least + k, 0)) for k in range(d // 2 + 1)]
        # Only the first k + 1 basis polynomials have a term q^k. So once the earlier ones are
        # subtracted, the entry k is g_k. Below, ``binomial`` is C(d - 2k, j).
        for k, gamma in enumerate(gammas):
            binomial = 1
            for j in range(1, len(gammas) - k):
                binomial = binomial * (d - 2 * k - j + 1) // j
                gammas[k + j] -= gamma * binomial
        return gammas

    def is_real_rooted(self) -> bool:
        """Tell whether all the roots of the generating function are real. The test is exact.

        >>> SetPartitions(30).distribution("blocks").is_real_rooted()
        True
        >>> Distribution({0: 1, 1: 1, 2: 1}).is_real_rooted()
        False

        Newton's inequalities refute most cases at once. Otherwise SymPy isolates the real roots,
        which is slow for a high degree.
        """
        from sympy import Poly, Symbol

        counts = list(map(int, self._single_counts("is_real_rooted").values()))
        d = len(counts) - 1
        newton = all(  # Newton's inequalities, which hold if all the roots are real
            counts[k] ** 2 * k * (d - k) >= counts[k - 1] * counts[k + 1] * (k + 1) * (d - k + 1)
            for k in range(1, d)
        )
        if not (newton and self.is_log_concave()):
            return False
        # The values have no gap, so the counts are the coefficients, up to a power of q. Poly takes
        # them in reverse order. That inverts the roots, and keeps the real ones real.
        roots = Poly(counts, Symbol("q")).intervals(fast=True) if d > 0 else []
        return sum(times for _, times in roots) == max(d, 0)

    @for_sages_plot
    def plot(self, ax: Any = None, *, density: bool = False, **style: Any) -> Any:
        """Draw bars for one statistic or a heat map for two, and return matplotlib's figure.

        Keywords such as ``label`` and ``color`` go to matplotlib's ``bar`` or ``imshow``. Bars
        that are drawn on the same ``ax`` share one scale. With ``density``, each count is divided
        by their total.

        A heat map holds the logarithms of the counts to the base 10, so ``vmin`` and ``vmax`` are
        logarithms too. Given a ``norm``, it holds the counts themselves, if floats can.

        >>> SetPartitions(8).distribution("crossings", "pmaj").plot()
        <Figure size ... with 2 Axes>
        """
        from ._drawing import plots

        chart = self._chart(density)
        return (plots.bars if len(chart.names) == 1 else plots.heat_map)(chart, ax, style)

    def _chart(self, density: Any) -> "Chart":
        """Return the data of a plot, for matplotlib or for Sage, once it is seen to be drawable."""
        from ._drawing.plots import Chart

        arity = self._arity()
        if arity > 2:
            raise ValueError(f"a plot shows one or two statistics, not {arity}")
        names = self._names if len(self._names) == arity else ("value",) * arity
        total = int(sum(self.values())) if flag(density, "density") else None
        cells = self._integral("plot")
        if arity == 2:
            spans = (max(column) - min(column) + 1 for column in zip(*cells))
            costs.CELL_OF_HEAT_MAP.times(prod(spans)).check("the heat map")
        return Chart(cells, names, total)

    def _arity(self) -> int:
        """Return the number of statistics, and check that all the values agree on it."""
        lengths = {len(value) if type(value) is tuple else 1 for value in self._counts}
        if lengths == {0}:
            raise ValueError("the only value is the empty tuple, so there is no statistic")
        if lengths == {1} and len({type(value) is tuple for value in self._counts}) > 1:
            raise ValueError("some of the values are tuples, and some are not")
        if len(lengths) > 1:
            raise ValueError(f"the values are tuples of different lengths: {quote(lengths)}")
        return lengths.pop() if lengths else max(len(self._names), 1)

    def _rows(self) -> Iterator[tuple[tuple[Any, ...], int]]:
        """Return the pairs (value, count), with each value as a tuple."""
        self._arity()  # raises if the values differ in length
        return ((v if type(v) is tuple else (v,), count) for v, count in self._counts.items())

    def _integral(self, use: str) -> dict[tuple[int, ...], int]:
        """Return the counts by tuples of integers. ``use`` names the purpose, for an error."""
        if {*map(type, self._counts)} == {int}:
            return dict(zip(zip(self._counts), self._counts.values()))
        what = f"for {use}, each value"
        return {
            tuple([int(v) if isinstance(v, int) else integer(v, what) for v in row]): count
            for row, count in self._rows()
        }

    def _terms(self) -> dict[tuple[int, ...], int]:
        """Return the terms of the generating function, as counts by tuples of exponents."""
        return self._from_zero("a polynomial", "; call laurent_polynomial() on the distribution")

    def _from_zero(self, use: str, advice: str = "") -> dict[tuple[int, ...], int]:
        """Return the counts by tuples of nonnegative integers. ``advice`` ends the error."""
        terms = self._integral(use)
        if (least := min(map(min, terms), default=0)) < 0:
            raise ValueError(
                f"for {use}, each value must be at least 0, not {number(least)}{advice}"
            )
        return terms

    def _place_of(self, which: Any) -> int:
        """Return the index of a statistic that is given by position, by name or as itself."""
        arity = self._arity()
        name = getattr(which, "name", None) if callable(which) else which
        if not isinstance(name, str):
            place = integer(which, "the position of a statistic")
            if not -arity <= place < arity:
                raise ValueError(f"the position {number(place)} is outside the {arity} statistics")
            return place
        if callable(which) and len(self._asked) == arity:
            if which not in self._asked:
                raise ValueError(
                    f"{quote(which)} is not itself one of the statistics {quote(self._names)}"
                )
            return self._asked.index(which)
        if name not in self._names or len(self._names) != arity:
            raise ValueError(f"{quote(name)} is not one of the statistics {quote(self._names)}")
        if self._names.count(name) > 1:
            raise ValueError(f"several statistics are called {quote(name)}; give a position")
        return self._names.index(name)

    def _single_counts(self, use: str) -> dict[int, int]:
        """Return the counts of a single statistic, by its integer values in rising order."""
        if self._arity() != 1:
            raise ValueError(f"{use} needs one statistic, not {self._arity()}")
        return {value: count for (value,), count in self._integral(use).items()}

    def _of_each(self, order: int, central: bool) -> Any:
        """Return the moment of the one statistic, or the tuple of the moments of several."""
        if not any(type(value) is tuple for value in self._counts):
            return self.moment(order, central)
        return tuple(self.marginal(d).moment(order, central) for d in range(self._arity()))

    def _latex_(self) -> str:
        from ._drawing.markup import latex_of_counts

        return latex_of_counts(self._counts, self._names)

    def __getitem__(self, value: Any) -> int:
        return self._counts[value]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    _cells = __len__

    def __repr__(self) -> str:
        return f"Distribution({self._counts})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("Distribution"), (dict(self._counts), self._names)


class Triangle(list[Distribution], Typeset):
    """The list from ``distribution_by_size`` for one statistic, which is typeset as one table.

    Each row knows its own size, so the sizes stay right in a slice, and if the list is changed.
    """

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Triangle(found) if isinstance(index, slice) else found

    def _latex_(self) -> str:
        from ._drawing.markup import latex_of_triangle

        rows = [(D._points, D._single_counts("a triangle")) for D in self]
        return latex_of_triangle(rows, [name for D in self[:1] for name in D.statistics])

    def _cells(self) -> int:
        return sum(map(len, self)) // 4  # side by side, they take less room than in a list

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def _summed(pairs: Iterable[tuple[Any, int]], names: Iterable[str]) -> Distribution:
    """Return the distribution of pairs (value, count), adding the counts of equal values."""
    counts: dict[Any, int] = {}
    for value, count in pairs:
        counts[value] = counts.get(value, 0) + count
    return Distribution(counts, names)
