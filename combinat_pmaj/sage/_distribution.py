"""A distribution whose numbers and polynomials are Sage's."""

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

import combinat_pmaj as core

from .._distribution import variables_for
from .._pickling import Public
from ._elements import to_sage


class Distribution(core.Distribution):
    """The core's ``Distribution``, with ``Integer`` counts, so that their ratios are exact."""

    __slots__ = ("_core",)

    def __init__(self, counts: core.Distribution) -> None:
        self._core, self._names, self._counts = counts, counts._names, to_sage(counts._counts)

    def polynomial(self, variables: Any = None) -> Any:
        """Return the generating function over ``ZZ``.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).distribution().polynomial("x").parent()
            Univariate Polynomial Ring in x over Integer Ring
        """
        names = [str(name) for name in variables_for(variables, self._arity())]
        terms = self._core._terms()
        if len(names) == 1:
            return PolynomialRing(ZZ, names[0])({k: count for (k,), count in terms.items()})
        return PolynomialRing(ZZ, names)(terms)

    def mean(self) -> Any:
        """Return the mean in ``QQ``, or a tuple of means.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).distribution().mean() == 1/15
            True
        """
        return to_sage(self._core.mean())

    def variance(self) -> Any:
        """Return the variance in ``QQ``, or a tuple of variances.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).distribution().variance()
            14/225
        """
        return to_sage(self._core.variance())

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("with_pmaj", "combinat_pmaj.sage"), (self._core,)
