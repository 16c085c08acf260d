"""What a route is asked, and what it offers in return."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

from .._elements.partition import SetPartition
from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic, name_in_catalogue
from .._support.checks import flag, integer, quote
from .._support.costs import Cost
from .._walk.problem.paths import Paths

if TYPE_CHECKING:
    from .._support.powers import Powers
    from .._walk.plans import LazySweeps

_FEW_POINTS = 30  # on more, even to count the elements may take a while
_FEW_VERTICES = 600  # in all the elements

Counts = Mapping[tuple[Any, ...], int]  # by the tuple of values of the asked statistics


class Lister(Protocol):
    """What the routes ask of the listing of a parent."""

    has_cursor: bool

    def work_per_element(self, points: int) -> int: ...

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]: ...

    def rank(self, element: SetPartition) -> int: ...


class Source(Protocol):
    """A parent that can start to iterate at any rank."""

    _n: int

    @property
    def _listing(self) -> Lister: ...

    def unrank(self, r: int) -> SetPartition: ...

    def cardinality(self) -> int: ...

    def _size_at_least(self) -> int: ...

    def _iterate(self, start: int) -> Iterator[SetPartition]: ...


class Candidates(NamedTuple):
    """The elements of ``source`` that meet the conditions."""

    source: Source
    conditions: Sequence[Condition] = ()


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


class Question(NamedTuple):
    """Count the elements of a nonempty family that meet the conditions, by the asked statistics.

    ``subject`` is the parent, and ``paths`` describes its family. A subset also offers its own
    shortest list of ``candidates``, and the ``walk_on_levels`` alone, which it keeps.
    """

    subject: Source
    family: Source
    paths: Paths
    asked: Sequence[Statistic]
    options: Options
    conditions: Sequence[Condition] = ()
    candidates: Callable[[], Candidates] | None = None
    walk_on_levels: "LazySweeps | None" = None

    def has_walk(self) -> bool:
        """Tell whether every statistic and every condition is made of rules."""
        rules = all(statistic._has_walk() for statistic in self.asked)
        return rules and all(condition.has_walk() for condition in self.conditions)

    def is_small(self) -> bool:
        """Tell whether it would cost more to look for a good route than to list the family."""
        n = self.family._n
        return n <= _FEW_POINTS and n * self.family.cardinality() <= _FEW_VERTICES

    def names(self) -> list[str | None]:
        """Return the name in the catalogue of each asked statistic, whatever it is called here."""
        return [name_in_catalogue(statistic) for statistic in self.asked]

    def statistics(self) -> list[Statistic]:
        """Return those that are asked, and then the others that have conditions, once each."""
        return list(dict.fromkeys([*self.asked, *[c.statistic for c in self.conditions]]))


class MomentQuestion(NamedTuple):
    """Find the mean of each product of ``powers`` of the statistics that another question asks."""

    about: Question
    powers: "Sequence[Powers]"


Asked = TypeVar("Asked", contravariant=True)
Answer = TypeVar("Answer", covariant=True)


class Plan(NamedTuple, Generic[Answer]):
    """A way to the answer that is within the limits. ``describe`` says what it is, and its size."""

    cost: Cost
    describe: Callable[[], str]
    run: Callable[[], Answer]


class Route(Protocol[Asked, Answer]):
    """One way to answer one kind of question."""

    def plan(self, question: Asked, budget: float, /) -> Plan[Answer] | None:
        """Return a plan, or None if the route does not apply. Refuse one that is past a limit.

        Another route would take ``budget`` operations, so this one may give up past that.
        """
