"""*Completions*: the number of ways to finish within the levels, from anywhere in a graph.

They are what an order needs for its ranks, and they keep the values of every layer. Every
variable must have a level.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import add, sub

from ..graph.layers import Layer, Variable, Vector
from .distributions import checked_terms, sparse_terms
from .integers import Integers
from .survey import Survey
from .sweep import Semiring, Values, sweep
from .truncated import Truncated

Completions = Callable[[int, int, Vector], int]  # of a position, a state and the exponents so far


def _all_values(layers: Iterable[Layer], semiring: Semiring) -> list[Values]:
    return list(map(list, sweep(layers, semiring)))[::-1]


def plain_completions(survey: Survey, layers: Iterable[Layer]) -> Completions:
    """With no variable, they are the counts."""
    values = _all_values(layers, Integers(survey.graph.runs))
    return lambda position, state, _: values[position][state] or 0


def packed_completions(survey: Survey, layers: Iterable[Layer]) -> Completions:
    """The end weighs the sum of q^(top - e) over the allowed exponents e.

    The coefficient of q^(top - a) then counts the ways to finish from the exponent a, however
    many values the level has.
    """
    graph, packing, tops = survey.graph, survey.completions_packing(), survey.tops
    end = [list(map(v.allows, range(top, -1, -1))) for v, top in zip(graph.variables, tops)]
    semiring = Truncated(graph.runs, packing, tops, end)
    values = _all_values(layers, semiring)
    checked_terms(survey, semiring, values[0][0] or (0, 0))

    def completions(position: int, state: int, sums: Vector) -> int:
        exponents, value = list(map(sub, tops, sums)), values[position][state]
        return packing.coefficient(value[0], exponents) if value and min(exponents) >= 0 else 0

    return completions


def sparse_completions(survey: Survey, values: Sequence[Values]) -> Completions:
    """Take them from the values of a sparse sweep, by position."""
    dict(sparse_terms(survey, values))  # for its check
    variables = survey.graph.variables

    def completions(position: int, state: int, sums: Vector) -> int:
        return sum(
            count
            for exponents, count in (values[position][state] or {}).items()
            if all(map(Variable.allows, variables, map(add, exponents, sums)))
        )

    return completions
