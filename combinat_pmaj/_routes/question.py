"""What a route is asked, and what it offers in return."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from .._elements.partition import SetPartition
from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic, name_in_catalogue
from .._support.checks import flag, integer, quote
from .._support.costs import Cost
from .._walk.paths import Paths

Counts = Mapping[tuple[Any, ...], int]  # by the tuple of values of the asked statistics


class Source(Protocol):
    """A parent that can start to iterate at any rank."""

    _n: int

    def cardinality(self) -> int: ...

    def _size_at_least(self) -> int: ...

    def _iterate(self, start: int) -> Iterator[SetPartition]: ...


class Candidates(NamedTuple):
    """The elements of ``source`` that meet the conditions."""

    source: Any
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
    shortest list of ``candidates``, and the ``walk_on_levels`` alone, which it keeps. With
    ``powers``, the answer is not the counts, but the mean of each such product of powers.
    """

    subject: Source
    family: Source
    paths: Paths
    asked: Sequence[Statistic]
    options: Options
    conditions: Sequence[Condition] = ()
    candidates: Callable[[], Candidates] | None = None
    walk_on_levels: Any = None  # a LazyTally, whose module loads on first use
    powers: Sequence[tuple[int, ...]] = ()

    def has_walk(self) -> bool:
        """Tell whether every statistic and every condition is made of rules."""
        rules = all(statistic._has_walk() for statistic in self.asked)
        return rules and all(condition.has_walk() for condition in self.conditions)

    def names(self) -> list[str | None]:
        """Return the name in the catalogue of each asked statistic, whatever it is called here."""
        return [name_in_catalogue(statistic) for statistic in self.asked]

    def statistics(self) -> list[Statistic]:
        """Return those that are asked, and then the others that have conditions, once each."""
        return list(dict.fromkeys([*self.asked, *[c.statistic for c in self.conditions]]))


class Plan(NamedTuple):
    """A way to the answer that is within the limits. ``describe`` says what it is, and its size."""

    cost: Cost
    describe: Callable[[], str]
    run: Callable[[], Any]


class Route:
    """One way to answer questions."""

    def plan(self, question: Question, budget: float) -> Plan | None:
        """Return a plan, or None if the route does not apply. Refuse one that is past a limit.

        Another route would take ``budget`` operations, so this one may give up past that.
        """
        raise NotImplementedError
