"""What is certain to keep its value under a symmetry. Anything else is not known to.

The catalogue states it for the names. A user's rule on arcs or on blocks is tried on them all.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

from .._blocks.cycles import Block, Symmetry
from .._blocks.problem import Allowed, allowed_by
from .._patterns import synonyms
from .._statistics import catalogue
from .._statistics.conditions import Condition
from .._statistics.errors import StatisticError
from .._statistics.statistic import Statistic
from .._statistics.symmetries import Group, Least
from .._statistics.terms import ArcTerm, Term
from .._support import costs
from .._support.watch import watched
from .block_problems import says_noncrossing
from .source import Source

_MOST_TRIED = 2**21  # blocks or arcs


def doubt_about(
    family: Source, conditions: Iterable[Condition], asked: Sequence[Statistic], group: Group
) -> str | None:
    """Name something that is not known to be invariant, or return None if all is certain."""
    allowed = allowed_by(family._paths)
    if allowed is None:
        return f"{family} is not known to be closed under the group"
    for g in group.generators():
        doubtful = [
            f"the condition on {c.statistic.name}" for c in conditions if not _keeps(c, g, allowed)
        ]
        doubtful = doubtful or [s.name for s in asked if not _is_invariant(s, g, allowed)]
        if doubtful:
            move = "reflection" if g.reflection else "rotation"
            return f"{doubtful[0]} is not known to be invariant under {move}"
    return None


def doubt_about_orbits(parent: Source, least: Least, asked: Sequence[Statistic]) -> str | None:
    """The same for Burnside's lemma, which needs the conditions before and after a symmetry."""
    others = [condition for condition in parent._conditions if condition.least() != least]
    return doubt_about(parent._family, [*least.within._conditions, *others], asked, least.group)


def _keeps(condition: Condition, g: Symmetry, allowed: Allowed) -> bool:
    if symmetry := condition.symmetry():
        return not symmetry.reflection  # each subgroup of the rotations is normal
    if says_noncrossing(condition):
        return True
    term = condition.statistic._only_term()
    if term and condition.is_avoidance() and (bound := synonyms.bounded_name(term.template)):
        return _is_invariant(bound[0], g, allowed)
    return _is_invariant(condition.statistic, g, allowed)


def _is_invariant(statistic: Statistic, g: Symmetry, allowed: Allowed) -> bool:
    return all(_has_invariant(term.without_excuse(), g, allowed) for term in statistic._terms)


def _has_invariant(term: Term, g: Symmetry, allowed: Allowed) -> bool:
    n, sizes, *_ = allowed
    if name := term.known_as or (term.template and synonyms.equal_name(term.template)):
        if g.reflection:
            return name in catalogue.UNDER_REFLECTION
        on_matchings = max(sizes[-1:], default=0) <= 2
        return name in (
            catalogue.UNDER_ROTATION_OF_MATCHINGS if on_matchings else catalogue.UNDER_ROTATION
        )
    if term.template:
        return g.reflection and synonyms.is_own_mirror(term.template)
    rule = term.on_blocks()
    if rule.of_size or rule.of_shape or rule.of_block is None:
        return bool(rule.of_size or rule.of_shape)
    if g.reflection and isinstance(term, ArcTerm):  # it takes arcs to arcs
        sizes = [2]
    blocks = (block for size in sizes for block in combinations(range(1, n + 1), size))
    return costs.blocks(n, sizes) <= _MOST_TRIED and not any(_changes(rule.of_block, blocks, g, n))


def _changes(
    rule: Callable[[Block], Any], blocks: Iterable[Block], g: Symmetry, n: int
) -> Iterator[bool]:
    def outcome(block: Block) -> Any:
        try:
            return rule(block)
        except StatisticError:  # the count itself finds out whether an element has that block
            return None

    images = [0, *[g.image(point, n) for point in range(1, n + 1)]]
    for block in watched(blocks, "blocks"):
        yield outcome(block) != outcome(tuple(sorted(map(images.__getitem__, block))))
