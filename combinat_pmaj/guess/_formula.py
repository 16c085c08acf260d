"""``Formula``, the result of ``guess.formulas``."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple, Self, SupportsIndex

from .._drawing import Typeset
from .._support import costs
from .._support.checks import natural
from .._support.watch import ProgressBars
from ._equations import Functional, Jacobi, LeftOpen, Recursive
from ._terms import Given, leading_zeros
from ._writing import as_latex, as_text, closed_form, equations, z

_STORED = "_kind", "_relation", "_terms", "_initial", "_confirmed"


class Stride(NamedTuple):
    """The indices start, start + step, ... that an equation is about. All other terms are 0."""

    start: int
    step: int


class Formula(Typeset):
    """An equation that :func:`formulas` has guessed, with its initial terms. It is no proof.

    >>> from combinat_pmaj import guess
    >>> [bell, _] = guess.formulas(SetPartitions(24).cardinality_by_size())
    >>> bell
    Guess (exponential), confirmed by 21 terms:
      F'(z) = F(z)*exp(z)
      where F(z) is the sum of a(n) z^n / n!, and a(0) = 1

    A term *confirms* a guess if it played no part in finding it, and came out right. A notebook
    typesets a formula, and ``latex`` of SymPy or of Sage gives its source.
    """

    __module__ = "combinat_pmaj.guess"  # where a pickle finds it

    _kind: str
    _relation: Any  # a dict from monomials to coefficients; a continued fraction has two
    _terms: list[Any]  # the given terms at the indices of the stride
    _stride: Stride
    _initial: int  # how many of those terms the equation needs as its start
    _confirmed: int  # how many of them confirm the equation

    def __init__(self) -> None:
        raise TypeError("a Formula is made by guess.formulas")

    @classmethod
    def _of(cls, kind: str, relation: Any, terms: list[Any], stride: Stride) -> Self:
        formula = cls.__new__(cls)
        vars(formula).update(_kind=kind, _relation=relation, _terms=terms, _stride=stride)
        return formula

    @property
    def kind(self) -> str:
        """The kind of equation, as in the table of :func:`formulas`.

        >>> from combinat_pmaj import guess
        >>> [formula.kind for formula in guess.formulas(SetPartitions(24).cardinality_by_size())]
        ['exponential', 'continued_fraction']
        """
        return self._kind

    @property
    def equation(self) -> Any:
        """The equation, as a SymPy ``Eq``.

        A continued fraction has a pair of them, one for ``b(h)`` and one for ``lam(h)``.

        >>> from combinat_pmaj import guess
        >>> guess.formulas(PartialMatchings(16).cardinality_by_size())[0].equation
        Eq(a(n + 2), (n + 1)*a(n) + a(n + 1))
        """
        found = equations(self)
        return found if len(found) > 1 else found[0]

    @property
    def closed_form(self) -> Any:
        """The generating function as a SymPy expression in z, or None if none was found.

        It is exponential for the kind ``"exponential"``, and otherwise ordinary.

        >>> from combinat_pmaj import guess
        >>> catalan = SetPartitions(14).subset(crossings=0).cardinality_by_size()
        >>> guess.formulas(catalan)[0].closed_form
        (1 - sqrt(1 - 4*z))/(2*z)

        A closed form is sought if the function is rational, solves a quadratic equation, or solves
        a linear differential equation of the first order. It is checked against the terms. SymPy
        is given a few seconds.
        """
        return self._closed_form

    @cached_property
    def _closed_form(self) -> Any:
        start, step = self._stride
        count = start + step * min(2 * len(self._terms) + 10, len(self._terms) + 30)
        # The sequence is continued first, since the equation of a series may take more terms to
        # find than a simple recurrence did.
        try:
            terms = self._continued(count)
        except LeftOpen as error:
            terms = self._continued(error.index)
        if self._kind == "exponential":
            return closed_form(terms.like(terms.values[start::step]), True)
        for shift in sorted({0, leading_zeros(terms.values)}):  # zeros make the equation larger
            if (found := closed_form(terms.like(terms.values[shift:]), False)) is not None:
                return found * z**shift
        return None

    def terms(self, count: SupportsIndex) -> list[Any]:
        """Return the first ``count`` terms, with the given ones continued by the equation.

        They are Python's numbers, or SymPy's expressions if the given ones had a variable. Where
        the equation leaves a term open, the ``ValueError`` names its index.

        >>> from combinat_pmaj import guess
        >>> guess.formulas(PerfectMatchings(20).cardinality_by_size())[0].terms(25)[-3:]
        [13749310575, 0, 316234143225]
        """
        return self._continued(natural(count, "count")).results()

    def _continued(self, count: int) -> Given:
        """Return the first ``count`` terms, with the zeros outside the stride put back."""
        start, step = self._stride
        costs.TERM_OF_RESULT.times(count).check("the terms")
        given = Given(self._terms, quotients=True)
        ring, found = given.ring, [given.ring.zero] * count
        try:
            with ProgressBars(None):
                wanted = len(range(start, count, step))
                found[start::step] = self._equation_in(ring).continued(given.values, wanted)
        except LeftOpen as error:
            raise LeftOpen(start + step * error.index) from None
        return given.like(found)

    def _equation_in(self, ring: Any) -> Any:
        """Return the ``Equation`` that continues the terms, with its coefficients in ``ring``."""

        def read(relation: Mapping[Any, Any]) -> dict[Any, Any]:
            return {monomial: ring.of(c) for monomial, c in relation.items()}

        if self._kind == "continued_fraction":
            return Jacobi(ring, *[Recursive(ring, read(each)) for each in self._relation])
        if self._kind.endswith("recurrence"):
            q = ring.of(*ring.variables) if self._kind == "q_recurrence" else None
            return Recursive(ring, read(self._relation), q)
        return Functional(ring, read(self._relation), self._kind == "exponential")

    def __getstate__(self) -> tuple[Any, ...]:
        return *[vars(self)[name] for name in _STORED], tuple(self._stride)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(zip(_STORED, state), _stride=Stride(*state[-1]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash((self._kind, *self._terms))

    def __repr__(self) -> str:
        return as_text(self)

    def _latex_(self) -> str:
        return as_latex(self)
