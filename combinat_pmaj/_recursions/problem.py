"""What a recursion is asked, and the methods by which it answers.

A ``BlockProblem`` has the partitions to sum over, as an ``Allowed``, and a ``BlockRule`` for each
rule. A *piece* is what a recursion weighs at once: a block, one point of a block, or a whole shape.
Each rule gives an integer *amount* for a piece.

A ``Recursion`` first reports its pieces and its size, so that the caller can choose a ring and
estimate the cost. The caller then gives it a function from the amounts of a piece to a weight in
that ring. It returns the sum, over the partitions, of the product of the weights of their pieces.
"""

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
Weigh = Callable[[Amounts], Any]  # gives the weight of a piece in a ring, or None for 0
Weights = Callable[[Amounts], list[Any]]  # gives several such weights, or [] if all are 0


class Allowed(NamedTuple):
    """The partitions of [n] whose block sizes are among ``sizes``, which is in rising order.

    If ``k`` is given, they have k blocks. If ``shape`` is given, it lists the sizes of their
    blocks.
    """

    n: int
    sizes: Sequence[int]
    k: int | None = None
    shape: tuple[int, ...] | None = None


def allowed_by(paths: Paths) -> Allowed | None:
    """Return the partitions of a family as an ``Allowed``, given the paths of its walk.

    Return None if the family asks for more than the sizes of the blocks, their number or the shape.
    """
    known = {type(condition): condition for condition in paths.conditions}
    if isinstance(paths, OnePath) or not known.keys() <= {BlockCount, AllowedSizes, Shape}:
        return None
    conditions: Any = known
    k = conditions[BlockCount].k if BlockCount in known else None
    largest = paths.n if k is None else min(paths.n - k + 1, paths.n)
    # A block of two points needs an opener and a closer, and a larger one a transient too.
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
    """One rule, in each of the forms that it has. A form that it lacks is None.

    An amount past ``most`` rejects the partition. ``join(a, b, times)`` combines the amount a with
    so many copies of b. The forms ``of_size``, ``of_shape`` and ``of_block`` are functions that
    give an amount, and the other two are automata.
    """

    name: str
    most: float = inf
    join: Callable[[int, int, int], int] = SUM.joined
    of_size: Callable[[int], int] | None = None
    on_sizes: Automaton | None = None  # reads the block sizes, in the order of least points
    of_shape: Callable[[tuple[int, ...]], int] | None = None
    of_block: Callable[[tuple[int, ...]], int] | None = None
    within: Automaton | None = None  # reads the points of one block, from left to right
    is_whole: bool = False  # ``within`` remembers every point, so it has a memory for each block


class BlockProblem(NamedTuple):
    """A sum for a recursion: the partitions that it runs over, and the rules that weigh them.

    ``subject`` names the problem in messages. With ``every_size``, the sums on fewer than n points
    are wanted too. With ``noncrossing``, only the noncrossing partitions count.
    """

    subject: object
    allowed: Allowed
    rules: Sequence[BlockRule]
    every_size: bool = False
    noncrossing: bool = False
    symmetry: Symmetry | None = None  # only the partitions that it fixes count; never the identity

    def wanted(self) -> range:
        """Return the numbers of points for which the sum is wanted, from n down."""
        return range(self.allowed.n, -1 if self.every_size else self.allowed.n - 1, -1)

    def needs_only_shape(self) -> bool:
        """Tell whether the shape of a partition is all that matters, so shapes can be summed."""
        return not self.symmetry and all(rule.of_size or rule.of_shape for rule in self.rules)


class TooLong(Exception):
    """Raised when setting up a recursion takes more than the ``most_steps`` that it was given."""


class Recursion:
    """The base of the recursions. An instance is set up for one problem.

    The constructor estimates the size of the work, and may raise ``TooLong`` if even that takes
    more than ``most_steps``. A subclass writes ``fits``, ``describe``, ``pieces``, and ``sum`` or
    ``sums``.
    """

    products: int  # about how many multiplications in the ring one sum takes
    held: int  # about how many values of the ring it keeps at once
    calls = 0  # the calls of the rules that it has yet to make, to find its ``pieces``
    why_large = ""  # the reason to give if it is refused as too large
    is_symmetric = False  # it is for the problems that have a symmetry
    knows_family = False  # else it ignores k and the shape, and a level must impose them
    sees_shape = False  # it can pay a rule on the shape; else the shape is kept as a variable
    is_beaten_by_plain_walk = False  # it is worth planning only where a walk would need tags
    most_terms: float = inf  # bounds the monomials of a typical value, whatever its variables

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        self.problem = problem

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        """Tell whether this recursion suits a problem, and each rule has the form it needs."""
        raise NotImplementedError

    def bits(self) -> tuple[int, int]:
        """Estimate the bits of a count, and of the longest integer that multiplies a value."""
        n = self.problem.allowed.n
        return 2 * n if self.problem.noncrossing else costs.count_bits(n), 0

    def describe(self) -> str:
        """Describe the recursion and its size, for ``explain``."""
        raise NotImplementedError

    def pieces(self) -> Iterable[tuple[Amounts, int]]:
        """Return the amounts of every piece, each with the number of points that the piece takes.

        That number bounds how often a piece can occur. It is 0 for one that occurs once in a
        partition.
        """
        raise NotImplementedError

    def sums(self, ring: "Ring", weights: Weights, count: int) -> list[list[Any]]:
        """Return for each wanted size a list of ``count`` sums, one for each of the ``weights``."""

        def weight(index: int, amounts: Amounts) -> Any:
            found = weights(amounts)
            return found[index] if found and found[index] is not ring.zero else None

        return list(map(list, zip(*[self.sum(ring, partial(weight, k)) for k in range(count)])))

    def sum(self, ring: "Ring", weight: Weigh) -> list[Any]:
        """Return for each wanted size the sum of one weight over the partitions."""
        raise NotImplementedError


class OnSizes(Recursion):
    """The base of the recursions whose rules give an amount for each size of block."""

    @cached_property
    def by_size(self) -> dict[int, Amounts]:
        """The amounts of each size that no rule rejects. A rule on the shape gives 0."""
        rules, sizes = self.problem.rules, self.problem.allowed.sizes
        rows = {s: tuple([r.of_size(s) if r.of_size else 0 for r in rules]) for s in sizes}
        return {s: row for s, row in rows.items() if all(a <= r.most for a, r in zip(row, rules))}

    def pieces(self) -> Iterable[tuple[Amounts, int]]:
        return [(amounts, size) for size, amounts in self.by_size.items()]

    def weights(self, weight: Weigh) -> dict[int, Any]:
        """Return the weight of each block size, leaving out the sizes whose weight is 0."""
        return {s: w for s, amounts in self.by_size.items() if (w := weight(amounts)) is not None}


def cycles_of(problem: BlockProblem) -> Cycles:
    """Return the cycles of the symmetry of a problem, which must have one."""
    assert problem.symmetry
    return problem.symmetry.cycles(problem.allowed.n)


def reads_whole_blocks(names: Iterable[str]) -> str:
    """Return the ``why_large`` of a recursion in which the named rules read whole blocks."""
    return (
        f"{listed(names)} reads whole blocks. A memory with few values, by scan_within_blocks, or "
        "a rule on sizes would reach further"
    )
