"""What a recursion is asked, and what it offers."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from .._walk.problem.automata import Automaton, BlockCount
from .._walk.problem.block_sizes import AllowedSizes, Shape
from .._walk.problem.paths import CLOSER, OPENER, SINGLETON, TRANSIENT, OnePath, Paths

if TYPE_CHECKING:
    from .._arithmetic.rings import Ring

Amounts = tuple[int, ...]  # what each rule gives for one piece of a partition
Weights = Callable[[Amounts], list[Any]]  # several weights of theirs in a ring, or [] if all are 0


class Allowed(NamedTuple):
    """The partitions of [n] into blocks of some rising sizes: k of them, or of one shape."""

    n: int
    sizes: Sequence[int]
    k: int | None = None
    shape: tuple[int, ...] | None = None


def allowed_by(paths: Paths) -> Allowed | None:
    """Return the family on some paths, if that is all that it asks of a partition."""
    known = {type(condition): condition for condition in paths.conditions}
    if isinstance(paths, OnePath) or not known.keys() <= {BlockCount, AllowedSizes, Shape}:
        return None
    conditions: Any = known
    k = conditions[BlockCount].k if BlockCount in known else None
    largest = paths.n if k is None else min(paths.n - k + 1, paths.n)
    if not {OPENER, CLOSER} <= paths.allowed:
        largest = min(largest, 1)
    elif TRANSIENT not in paths.allowed:
        largest = min(largest, 2)
    sizes: Sequence[int] = range(1 if SINGLETON in paths.allowed else 2, largest + 1)
    if AllowedSizes in known:
        sizes = [size for size in sizes if size in conditions[AllowedSizes].sizes]
    shape = conditions[Shape].parts if Shape in known else None
    return Allowed(paths.n, sizes if shape is None else sorted(set(shape)), k, shape)


class BlockRule(NamedTuple):
    """A rule, in each form that it has. An amount past ``most`` rejects the partition."""

    name: str
    most: float = inf
    on_sizes: Automaton | None = None  # it is paid the size of each block, by their least points


class BlockProblem(NamedTuple):
    """``subject`` names it in messages. For ``every_size``, the sizes below n are wanted too."""

    subject: object
    allowed: Allowed
    rules: Sequence[BlockRule]
    every_size: bool = False


class TooLong(Exception):
    """To set up a recursion has outlasted the patience that it was given."""


class Recursion:
    """It makes about so many ``products``, and holds so many values at once."""

    products: int
    held: int
    most_terms: float = inf  # that a value can have, whatever its variables

    def __init__(self, problem: BlockProblem, patience: float) -> None:
        self.problem = problem

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        """Tell whether every rule has the form that it needs."""
        raise NotImplementedError

    def describe(self) -> str:
        """Say what it is, for ``explain``."""
        raise NotImplementedError

    def pieces(self) -> Iterable[tuple[Amounts, int]]:
        """Yield all the amounts, each with the points that it takes, or 0 if it comes only once."""
        raise NotImplementedError

    def sums(self, ring: "Ring", weights: Weights) -> list[list[Any]]:
        """Return the sum of each weight over the partitions, or [], for each size from n down."""
        raise NotImplementedError
