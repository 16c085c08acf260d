"""What a recursion is asked, and what it offers."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from .._support import costs
from .._support.checks import listed
from .._walk.automata import AllowedSizes, Automaton, BlockCount, Shape
from .._walk.futures import SUM
from .._walk.problem import CLOSER, OPENER, SINGLETON, TRANSIENT, OnePath, Paths
from .cycles import Cycles, Symmetry

if TYPE_CHECKING:
    from .._arithmetic.rings import Ring

Amounts = tuple[int, ...]  # what each rule gives for one piece of a partition
Weigh = Callable[[Amounts], Any]  # theirs in a ring, or None for 0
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
    join: Callable[[int, int, int], int] = SUM.joined
    of_size: Callable[[int], int] | None = None
    on_sizes: Automaton | None = None  # it is paid the size of each block, by their least points
    of_shape: Callable[[tuple[int, ...]], int] | None = None
    of_block: Callable[[tuple[int, ...]], int] | None = None
    within: Automaton | None = None  # it is paid the points of one block
    is_whole: bool = False  # that automaton remembers them all


class BlockProblem(NamedTuple):
    """``subject`` names it in messages. For ``every_size``, the sizes below n are wanted too."""

    subject: object
    allowed: Allowed
    rules: Sequence[BlockRule]
    every_size: bool = False
    noncrossing: bool = False
    symmetry: Symmetry | None = None  # it fixes the partitions, and is not the identity

    def wanted(self) -> range:
        """Return the sizes, from n down."""
        return range(self.allowed.n, -1 if self.every_size else self.allowed.n - 1, -1)

    def needs_only_shape(self) -> bool:
        """Tell whether the shape of a partition is all that matters, so shapes can be summed."""
        return not self.symmetry and all(rule.of_size or rule.of_shape for rule in self.rules)


class TooLong(Exception):
    """To set up a recursion has outlasted the patience that it was given."""


class Recursion:
    """It makes about so many ``products``, and holds so many values at once."""

    products: int
    held: int
    calls = 0  # of the rules, which it has yet to make for its ``pieces``
    why_large = ""
    is_symmetric = False  # it is for the problems that have a symmetry
    knows_family = False  # else it ignores k and the shape, and a level must impose them
    sees_shape = False  # it can pay a rule on the shape; else the shape is kept as a variable
    is_beaten_by_plain_walk = False  # it is worth planning only where a walk would need tags
    most_terms: float = inf  # that a value can have, whatever its variables

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        self.problem = problem

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        """Tell whether every rule has the form that it needs."""
        raise NotImplementedError

    def bits(self) -> tuple[int, int]:
        """Return about those of a count, and of the longest integer that multiplies a value."""
        n = self.problem.allowed.n
        return 2 * n if self.problem.noncrossing else costs.count_bits(n), 0

    def describe(self) -> str:
        """Say what it is, for ``explain``."""
        raise NotImplementedError

    def pieces(self) -> Iterable[tuple[Amounts, int]]:
        """Yield all the amounts, each with the points that it takes, or 0 if it comes only once."""
        raise NotImplementedError

    def sums(self, ring: "Ring", weights: Weights, count: int) -> list[list[Any]]:
        """Return the sums of so many weights over the partitions, for each wanted size."""

        def weight(index: int, amounts: Amounts) -> Any:
            found = weights(amounts)
            return found[index] if found and found[index] is not ring.zero else None

        return list(map(list, zip(*[self.sum(ring, partial(weight, k)) for k in range(count)])))

    def sum(self, ring: "Ring", weight: Weigh) -> list[Any]:
        """Return those of one weight."""
        raise NotImplementedError


class OnSizes(Recursion):
    """One whose rules give an amount for each size of block."""

    @cached_property
    def by_size(self) -> dict[int, Amounts]:
        """The amounts of each size that no rule rejects. A rule on the shape gives 0."""
        rules, sizes = self.problem.rules, self.problem.allowed.sizes
        rows = {s: tuple([r.of_size(s) if r.of_size else 0 for r in rules]) for s in sizes}
        return {s: row for s, row in rows.items() if all(a <= r.most for a, r in zip(row, rules))}

    def pieces(self) -> Iterable[tuple[Amounts, int]]:
        return [(amounts, size) for size, amounts in self.by_size.items()]

    def weights(self, weight: Weigh) -> dict[int, Any]:
        """Return those of the sizes, where they are not 0."""
        return {s: w for s, amounts in self.by_size.items() if (w := weight(amounts)) is not None}


def cycles_of(problem: BlockProblem) -> Cycles:
    """Return those of its symmetry."""
    assert problem.symmetry
    return problem.symmetry.cycles(problem.allowed.n)


def reads_whole_blocks(names: Iterable[str]) -> str:
    """Say why a recursion is large."""
    return (
        f"{listed(names)} reads whole blocks. A memory with few values, by scan_within_blocks, or "
        "a rule on sizes would reach further"
    )
