"""Turns statistics and conditions into the rules of a recursion on blocks, a rule for each term."""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from .._blocks.gaps import ByGaps
from .._blocks.intervals import ByIntervals
from .._blocks.problem import Amounts, BlockProblem, Recursion, allowed_by
from .._blocks.sets import BySets
from .._blocks.shapes import ByShapes, shapes_of
from .._blocks.sizes import BySizes
from .._blocks.symmetric import FixedByGaps, FixedBySets, FixedBySizes
from .._patterns.synonyms import is_crossing
from .._statistics.conditions import Condition
from .._statistics.statistic import NAMED, Statistic
from .._statistics.terms import ScanTerm, Term
from .._support.watch import watched
from .._walk.graph.layers import Variable, Vector
from .._walk.problem.totals import Level, top_of
from .question import Question

RECURSIONS: list[type[Recursion]] = [
    BySizes,
    ByGaps,
    ByShapes,
    ByIntervals,
    BySets,
    FixedBySizes,
    FixedByGaps,
    FixedBySets,
]

_NONCROSSING = {"crossings": range(1), "genus": range(1), "max_crossing": range(2)}
_MOST_CODED = 1000  # points; the digits of a code are worked out beforehand
[_NO_RULE] = Statistic.of_block_sizes(lambda size: 0)._terms


def says_noncrossing(condition: Condition) -> bool:
    """Tell whether it is one of the ways to say just that."""
    term, level = condition.statistic._only_term(), condition.level
    if term is None or not isinstance(level, range):
        return False
    if term.known_as:
        return _NONCROSSING.get(term.known_as) == range(max(level.start, 0), level.stop)
    return condition.is_avoidance() and is_crossing(term.template)


def has_tags(question: Question) -> bool:
    """Tell whether a walk would have to tell the open arcs apart, if it could count at all."""
    levels = [c.statistic for c in question.conditions if not says_noncrossing(c)]
    terms = [term for statistic in [*question.asked, *levels] for term in statistic._terms]
    in_family = any(condition.futures for condition in question.paths.conditions)
    return in_family or not all(isinstance(term, ScanTerm) for term in terms)


class Translation:
    """The ``variables`` of a question as sums of its ``terms``, and the problem of their rules.

    A recursion that never sees a whole shape keeps its *code* as a last variable: the numbers of
    blocks of each size, as the digits of one integer. The rules on the shape are paid at the end.
    """

    def __init__(self, question: Question, conditions: Sequence[Condition], code: bool) -> None:
        self._levels = [Condition(statistic, None) for statistic in question.asked]
        for condition in conditions:
            if (free := condition._replace(level=None)) in self._levels:
                self._levels[self._levels.index(free)] = condition
            else:
                self._levels.append(condition)
        n, self.is_coded = question.paths.n, code
        if code:
            self._digits = [0, *accumulate([n // size + 1 for size in range(1, n)], mul, initial=1)]
            self._levels.append(Condition(Statistic.of_block_sizes(self._digits.__getitem__), None))
        self.terms = list(dict.fromkeys(term for s, _ in self._levels for term in s._terms))
        self.rows = [[s._terms.get(term, 0) for term in self.terms] for s, _ in self._levels]
        self.variables = [
            Variable(level, d < len(question.asked), statistic._constant)
            for d, (statistic, level) in enumerate(self._levels)
        ]
        self.rules = [term.on_blocks() for term in self.terms]
        for k, level in enumerate(map(self.only_level, self.terms)):
            if level:
                self.rules[k] = self.rules[k]._replace(most=max(top_of(level), 0))

    def of(self, amounts: Amounts) -> Vector:
        """Return what some amounts of the terms add to each variable."""
        return tuple([sum(map(mul, row, amounts)) for row in self.rows])

    def only_level(self, term: Term) -> Level | None:
        """Return the level of a maximum, if nothing else depends on its value."""
        [(variable, (statistic, level)), *others] = [
            pair for pair in zip(self.variables, self._levels) if term in pair[1].statistic._terms
        ]
        is_alone = term.peak and statistic._only_term() and not (others or variable.asked)
        return level if is_alone else None

    def by_code(self, problem: BlockProblem) -> dict[int, Amounts]:
        """Return the amounts of the rules on the shape, for each code that is allowed."""
        found = {}
        for n in problem.wanted():
            for shape, _ in watched(shapes_of(problem.allowed._replace(n=n)), "shapes"):
                amounts = tuple([r.of_shape(shape) if r.of_shape else 0 for r in self.rules])
                if all(amount <= rule.most for amount, rule in zip(amounts, self.rules)):
                    found[sum(map(self._digits.__getitem__, shape))] = amounts
        return found


def suits_blocks(question: Question) -> bool:
    """Tell whether some recursion fits, where a walk would need tags."""
    return has_tags(question) and any(translated(way, question) for way in RECURSIONS)


def translated(way: type[Recursion], question: Question) -> tuple[Translation, BlockProblem] | None:
    """Return them, if a recursion fits the question."""
    allowed = allowed_by(question.paths)
    symmetries = [c.symmetry() for c in question.conditions if c.level is None]
    if allowed is None or None in symmetries or len(symmetries) != way.is_symmetric:
        return None
    if way in (ByIntervals, BySets) and not has_tags(question):  # the walk is far smaller
        return None
    levels = [c for c in question.conditions if not (c.level is None or says_noncrossing(c))]
    noncrossing = any(map(says_noncrossing, question.conditions))
    plain = Translation(question, levels, code=False)
    problem = BlockProblem(
        question.subject, allowed, plain.rules, question.every_size, noncrossing, *symmetries
    )
    has_shape = any(rule.of_shape for rule in plain.rules)
    if way.knows_family and (way is ByShapes or not has_shape):
        return (plain, problem) if way.fits(problem) else None
    code = has_shape or allowed.shape is not None
    if code and ((ByShapes.fits(problem) and not symmetries) or allowed.n > _MOST_CODED):
        return None
    if allowed.k is not None and not code:
        levels.append(Condition(NAMED["blocks"], range(allowed.k, allowed.k + 1)))
    found = Translation(question, levels, code)
    problem = problem._replace(
        rules=[_NO_RULE.on_blocks() if r.of_shape else r for r in found.rules]
    )
    return (found, problem) if way.fits(problem) else None
