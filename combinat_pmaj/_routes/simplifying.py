"""Takes out of a question what needs no route: constants, repeats, and patterns that cannot fit."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from .._statistics.conditions import Condition, merged
from .._statistics.statistic import Statistic
from .._support.fraction import Fraction
from .._support.moments import Moment
from .._walk.problem import Paths
from .formulas import constant_value
from .question import Counts, Question, Sum

Constants = dict[Statistic, int]
Restore = Callable[[Any], Any]  # from the answer to the simpler question


def open_conditions(
    conditions: Iterable[Condition], n: int, paths: Paths | None
) -> list[Condition]:
    """Drop the conditions that every element meets. One that none meets gets the empty level.

    The elements are those on the paths or, with no paths, any on up to n points.
    """
    found = []
    distinct = dict.fromkeys(c._replace(statistic=c.statistic._on(n)) for c in conditions)
    for condition in merged(list(distinct)):
        statistic, level = condition
        if paths and (symmetry := condition.symmetry()) and symmetry.is_identity(n):
            continue
        if not level or (value := constant_value(paths, statistic)) is None:
            found.append(condition)
        elif value not in level:
            found.append(Condition(statistic, range(0)))
    return found


def simplified(question: Question) -> tuple[Question, Restore] | None:
    """Return a simpler question, and the function that turns its answer into the one wanted.

    The simpler question asks only for distinct statistics that are not constant. Return None if the
    parent is plainly empty.
    """
    subject, conditions, given, wanted, every_size, options, walks = question
    n = subject._n
    if not every_size and subject._is_plainly_empty:
        return None
    left = open_conditions(conditions, n, None) if every_size else subject._open_conditions
    if any(condition.is_impossible() for condition in left):
        return None
    paths = None if every_size or question.is_small() else subject._paths
    asked = [statistic._on(n) for statistic in given]
    if isinstance(wanted, Sum):  # each statistic stands for a part, and must stay
        return question._replace(conditions=left, asked=asked), lambda value: value
    constants = {s: value for s in asked if (value := constant_value(paths, s)) is not None}
    varying = list(dict.fromkeys([s for s in asked if s not in constants] if constants else asked))
    if isinstance(wanted, Moment):
        wanted, restore = _moment_of_varying(wanted, asked, constants)
    else:
        restore = partial(_counts_of_all, asked, varying, constants)
    return Question(subject, left, varying, wanted, every_size, options, walks), restore


def _counts_of_all(
    asked: list[Statistic], varying: list[Statistic], constants: Constants, counts: Counts
) -> Counts:
    """Put the constants and the repeats back into the keys of a distribution."""
    if len(varying) == len(asked):
        return counts
    rows = ((constants | dict(zip(varying, key)), count) for key, count in counts.items())
    return {tuple([row[statistic] for statistic in asked]): count for row, count in rows}


def _moment_of_varying(
    moment: Moment, asked: list[Statistic], constants: Constants
) -> tuple[Moment, Restore]:
    """Split a moment into that of the statistics that vary, and a factor from the constants."""
    orders: Counter[Statistic] = Counter()
    for statistic, order in zip(asked, moment.orders):
        orders[statistic] += order
    of_constants = moment._replace(orders=tuple(map(orders.pop, constants)))

    def restore(value: Fraction | None) -> Fraction | None:
        factor = None if value is None else of_constants.of_counts({tuple(constants.values()): 1})
        return None if value is None or factor is None else factor * value

    return moment._replace(orders=tuple(orders.values())), restore
