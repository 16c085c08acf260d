"""A distribution whose numbers and polynomials are Sage's."""

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

import combinat_pmaj as core

from .._distribution import Triangle, variables_for
from .._support.pickling import Public
from ._convert import from_core, to_sage


class Distribution(core.Distribution):
    """The core's ``Distribution``, with ``Integer`` counts, so that their ratios are exact."""

    __slots__ = ("_core",)

    def __init__(self, counts: core.Distribution) -> None:
        self._core, self._names, self._counts = counts, counts.statistics, to_sage(dict(counts))
        self._points = counts._points

    def polynomial(self, variables: Any = None) -> Any:
        """Return the generating function over ``ZZ``.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).distribution().polynomial("x").parent()
            Univariate Polynomial Ring in x over Integer Ring
        """
        return self._in_ring(PolynomialRing, variables, negative=False)

    def laurent_polynomial(self, variables: Any = None) -> Any:
        """Return the generating function as a Laurent polynomial over ``ZZ``.

        EXAMPLES::

            sage: D = with_pmaj(PerfectMatchings(6)).distribution(Statistic("pmaj") - "crossings")
            sage: D.laurent_polynomial()
            q^-1 + 13 + q
        """
        return self._in_ring(LaurentPolynomialRing, variables, negative=True)

    def _in_ring(self, ring: Any, variables: Any, negative: bool) -> Any:
        """Return the generating function in ``ring(ZZ, names)``.

        ``negative`` tells whether that ring allows negative exponents.
        """
        counts = self._core
        terms = counts._integral("a Laurent polynomial") if negative else counts._terms()
        count = counts._arity()
        names = [str(name) for name in variables_for(variables, count)]
        if count == 1:
            return ring(ZZ, names[0])({k: coefficient for (k,), coefficient in terms.items()})
        return ring(ZZ, names)(terms)

    mean = from_core(core.Distribution.mean)
    variance = from_core(core.Distribution.variance)
    gamma_vector = from_core(core.Distribution.gamma_vector)
    moment = from_core(core.Distribution.moment)
    covariance = from_core(core.Distribution.covariance)
    marginal = from_core(core.Distribution.marginal)
    to_list = from_core(core.Distribution.to_list)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Return bars for one statistic, or a heat map for two, as a ``Graphics``.

        The options are those of the core's method, and those of Sage's ``show``.

        EXAMPLES::

            sage: C = with_pmaj(SetPartitions(8))
            sage: C.distribution("blocks").plot(figsize=3) + C.distribution("pmaj").plot(alpha=0.5)
            Graphics object consisting of 2 graphics primitives
        """
        from ._graphics import graphics

        return graphics(self._core, ax, **options)

    def map(self, f: Any) -> Any:
        """Return the distribution of f of the value. The numbers that f is given are Sage's.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).distribution("blocks").map(lambda k: k / 2).mean()
            37/30
        """
        return to_sage(super().map(f))

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("with_pmaj", "combinat_pmaj.sage"), (self._core,)


to_sage.register(core.Distribution, Distribution)
# The subclass would match the line above too, and be wrapped a second time.
to_sage.register(Distribution, lambda converted: converted)
to_sage.register(Triangle, lambda rows: Triangle(map(to_sage, rows)))
