"""What a route is asked, and what it offers in return.

A ``Question`` has a parent, some statistics, and what is wanted of them: their distribution
(``Counting``), a ``Moment``, or the ``Sum`` of a weight. A route answers with a ``Plan``.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeAlias, TypeVar

from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic, name_in_catalogue
from .._statistics.weight import NumberedProduct, Weight
from .._support.checks import flag, integer, quote
from .._support.costs import Cost
from .._walk.problem import Paths
from .existence import Existence
from .parent_base import ParentBase, WalkKey

if TYPE_CHECKING:
    from .._support.moments import Moment
    from .._walk.plans import Walk

_FEW_POINTS = 30  # on more, even to count the elements may take a while
_FEW_VERTICES = 600  # in all the elements

Asked = Sequence[Statistic]  # the statistics that a question is about
Counts = Mapping[tuple[Any, ...], int]  # by the tuple of values of the asked statistics
Answer = TypeVar("Answer", covariant=True)


class Options(NamedTuple):
    """The keyword arguments that say how to compute."""

    n_jobs: int | None = None
    progress: bool | None = None
    algorithm: str = "auto"

    def checked(self) -> "Options":
        """Return the options as plain values, or raise."""
        n_jobs = None if self.n_jobs is None else integer(self.n_jobs, "n_jobs")
        if n_jobs == 0:
            raise ValueError("n_jobs must not be 0; give a number of workers, or -1 for all cores")
        if self.algorithm not in ("auto", "enumerate"):
            raise ValueError(
                f"algorithm must be 'auto' or 'enumerate', not {quote(self.algorithm)}"
            )
        progress = None if self.progress is None else flag(self.progress, "progress")
        return Options(n_jobs, progress, self.algorithm)


class Counting(NamedTuple):
    """Stands for the whole distribution, as what a question wants."""

    def of_counts(self, counts: Counts) -> Counts:
        """Return the distribution itself. ``Moment`` and ``Sum`` have a method of this name too."""
        return counts


class Sum(NamedTuple):
    """Stands for the sum of a weight, as what a question wants.

    The asked statistics are then the parts of the weight. A route handles integers only, so a rule
    that gives factors is asked for their numbers, and ``numbered`` keeps the factor of each number.

    The sum for a difference C - D is made of sums over C, in which the elements of D must not widen
    the ring. These carry the ``existence`` of C - D. An element then counts as 0 if it has a factor
    or a negative exponent that none of C - D has.
    """

    weight: Weight
    numbered: NumberedProduct
    existence: Existence | None = None

    def of_counts(self, counts: Counts, is_met: Callable[[Any], bool] = bool) -> Any:
        """Return the sum of the weight, given the joint distribution of its parts."""
        if self.existence:
            counts = {key: n for key, n in counts.items() if self.existence.allows(key)}
        return self.weight._total(counts, is_met)


Wanted: TypeAlias = "Counting | Moment | Sum"


class Question(NamedTuple):
    """What is ``wanted`` of the ``asked`` statistics, over a family under some conditions.

    ``subject`` is that parent, as messages name it. Once the question is simplified, ``conditions``
    has only those that are left to impose. With ``every_size``, the answer is wanted for each
    number of points up to n. The routes share their ``walks``, so that no walk is tried twice.
    """

    subject: ParentBase
    conditions: Sequence[Condition]
    asked: Asked
    wanted: "Wanted"
    every_size: bool
    options: Options
    walks: "dict[WalkKey, Walk]"

    @property
    def family(self) -> ParentBase:
        """The family of the subject. A route is never asked about an empty one."""
        return self.subject._family

    @property
    def paths(self) -> Paths:
        """The Motzkin paths of the family."""
        return self.subject._paths

    def existence(self) -> Existence:
        """Return what tells which factors of the wanted sum occur on the elements."""
        assert isinstance(self.wanted, Sum)
        return self.wanted.existence or Existence(self.subject, self.wanted.weight, self.every_size)

    def has_walk(self) -> bool:
        """Tell whether every statistic and every condition is made of rules."""
        rules = all(statistic._has_walk() for statistic in self.asked)
        return rules and all(condition.has_walk() for condition in self.conditions)

    def is_small(self) -> bool:
        """Tell whether it would cost more to look for a good route than to list the family."""
        n = self.family._n
        return n <= _FEW_POINTS and n * self.family._cardinality <= _FEW_VERTICES

    def names(self) -> list[str | None]:
        """Return the name in the catalogue of each asked statistic, whatever it is called here."""
        return [name_in_catalogue(statistic) for statistic in self.asked]

    def statistics(self) -> list[Statistic]:
        """Return the asked statistics, and then those that only have conditions, once each."""
        return list(dict.fromkeys([*self.asked, *[c.statistic for c in self.conditions]]))


class Plan(NamedTuple, Generic[Answer]):
    """A way to an answer that is within the limits. ``describe`` words it, for ``explain``.

    ``run`` returns the answer for n points, and then, if every size is wanted, for n - 1, ..., 0.
    A plan ``is_rough`` if it learns its true cost only as it runs. A later route replaces it
    only if that is ``head_start`` times cheaper.
    """

    cost: Cost
    run: Callable[[], Sequence[Answer]]
    describe: Callable[[], str] = str
    is_rough: bool = False
    head_start: int = 1

    def then(self, convert: Callable[[Any], Any]) -> "Plan[Any]":
        """Return the plan that goes on to convert each answer."""
        return self._replace(run=lambda: list(map(convert, self.run())))


# What a route does. It returns its plan, or None if it does not fit the question, and refuses a
# plan that is past a limit. It is also given a *budget*, the work of the best plan so far, and may
# give up and return None once it sees that it would take more.
Planning = Callable[[Question, float], Plan[Any] | None]

# A *reduction* is a route that makes other questions. It is given the planner as a function, whose
# last argument says whether every size is wanted.
Planner = Callable[[ParentBase, Asked, Wanted, Options, bool], Plan[Any]]


def cost_of_all(plans: Sequence[Plan[Any]]) -> Cost:
    """Return the cost of running some plans, one after the other."""
    return Cost(sum([plan.cost.work for plan in plans]), max([plan.cost.memory for plan in plans]))


class Unfit(Exception):
    """Raised by a route that a user may expect, to say why it does not fit."""
