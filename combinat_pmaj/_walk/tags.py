"""Readings that keep a tag on each open arc, for the rules on arcs and on block sizes.

A *tag* is a number that stands for the futures of an arc, one for each such rule. If no rule
reads the order of the open arcs, the outline is a bag of tags, and a closing chooses one. If a
rule does, the tags ride in the open word.

At the point 3 of 5, the rule for short arcs cannot tell the arcs from 1 and from 2 apart once
both have passed it:

>>> from combinat_pmaj._walk.tags import *
>>> from combinat_pmaj._walk.futures import ArcFutures
>>> tags = Tags([ArcFutures("short", lambda i, j: j == i + 1, peak=False)], 5, Meter())
>>> block, _ = tags.started(1)
>>> (first, _), (second, _) = tags.extended(block, 1), tags.extended(block, 2)
>>> first, _ = tags.passed(first)
>>> first == second, tags.passed(first) == tags.passed(second)
(False, True)
"""

from collections.abc import Callable, Iterator, Sequence, Set
from typing import Any, NamedTuple

from .. import _costs as costs
from .._kernels.arcs import Right, by_left
from .futures import Future, Futures, Payment
from .meter import Meter
from .readings import FLAT, READINGS, Option, Reading, Vector

Tag = int
Charge = tuple[Tag, Vector]  # a tag, and what each rule is paid on the way to it
Bag = tuple[tuple[Tag, int], ...]  # each tag with its multiplicity, sorted


class Tags:
    """Numbers the futures of several rules, and works out each change of a tag once."""

    def __init__(self, rules: Sequence[Futures], n: int, meter: Meter) -> None:
        self.rules, self.n, self.meter = rules, n, meter
        self.nothing = (0,) * len(rules)
        self._futures: list[tuple[Future, ...]] = []
        self._numbers: dict[tuple[Future, ...], Tag] = {}
        self._changes: dict[tuple[str, Tag | None, int | None], Charge] = {}
        self._passed: dict[Tag, Charge] = {}

    def started(self, point: int) -> Charge:
        """Return the tag of a block that starts at the point."""
        return self._changed("started", None, point, lambda rule, _: rule.started(point, self.n))

    def reached(self, tag: Tag) -> Charge:
        """Return the tag of the block whose open arc ends here."""
        return self._changed("reached", tag, None, lambda rule, future: rule.reached(future))

    def passed(self, tag: Tag) -> Charge:
        """Return the tag of an arc that passes over this vertex."""
        if tag not in self._passed:  # by far the commonest change, so it has its own table
            self._passed[tag] = self._changed("passed", tag, None, lambda r, f: r.passed(f))
        return self._passed[tag]

    def extended(self, block: Tag, point: int) -> Charge:
        """Return the tag of the arc by which a block goes on from the point."""
        return self._changed(
            "extended", block, point, lambda rule, future: rule.extended(future, point, self.n)
        )

    def ended(self, block: Tag) -> Vector:
        """Return what is paid for a block that ends here."""
        return self._changed("ended", block, None, lambda rule, f: ((), rule.ended(f)))[1]

    def joined(self, paid: Vector, more: Vector, times: int = 1) -> Vector:
        """Return ``paid`` together with so many payments of ``more``."""
        if more == self.nothing:
            return paid
        return tuple(
            [
                max(a, b) if rule.peak else a + times * b
                for rule, a, b in zip(self.rules, paid, more)
            ]
        )

    def _changed(
        self,
        event: str,
        tag: Tag | None,
        point: int | None,
        change: Callable[[Futures, Future], Payment],
    ) -> Charge:
        charge = self._changes.get((event, tag, point))
        if charge is None:
            before = [()] * len(self.rules) if tag is None else self._futures[tag]
            futures, paid = zip(*map(change, self.rules, before))
            if futures not in self._numbers:
                self._numbers[futures] = len(self._futures)
                self._futures.append(futures)
            self.meter.worked += sum(map(len, futures)) // costs.ENTRIES_PER_STEP
            charge = self._changes[event, tag, point] = self._numbers[futures], paid
        return charge


class BagOutline(NamedTuple):
    """The tags of the open arcs and, in the middle of a vertex, the tag of its block."""

    bag: Bag
    block: Tag | None = None


class TagBag(Reading):
    """A closing chooses one of the open arcs, listed by tag and then by age."""

    remembers = "the kinds of the open arcs"
    blank = BagOutline(())
    steps_per_option = 3
    chooses_slots = False

    def __init__(self, tags: Tags) -> None:
        self.tags = tags

    def starting(self, outline: BagOutline, point: int) -> Option:
        return self._passing(FLAT, 1, outline.bag, self.tags.started(point))

    def closings(self, outline: BagOutline, point: int) -> Sequence[Option]:
        options, choice = [], 0
        for tag, times in outline.bag:
            others = [(other, k - (other == tag)) for other, k in outline.bag]
            options.append(self._passing(choice, times, others, self.tags.reached(tag)))
            choice += times
        return options

    def _passing(
        self, choice: int, count: int, arcs: Sequence[tuple[Tag, int]], charge: Charge
    ) -> Option:
        """Return the option in which these arcs pass over the vertex."""
        block, paid = charge
        self.tags.meter.worked += len(arcs) // costs.TAGS_PER_STEP
        bag: dict[Tag, int] = {}
        for tag, times in arcs:
            if times:
                tag, due = self.tags.passed(tag)
                bag[tag] = bag.get(tag, 0) + times
                paid = self.tags.joined(paid, due, times)
        return Option(choice, BagOutline(tuple(sorted(bag.items())), block), count, paid=paid)

    def ending(self, outline: Any, point: int) -> Option:
        return Option(FLAT, BagOutline(outline.bag), paid=self.tags.ended(outline.block))

    def openings(self, outline: Any, height: int, point: int) -> Sequence[Option]:
        tag, paid = self.tags.extended(outline.block, point)
        bag = dict(outline.bag)
        bag[tag] = bag.get(tag, 0) + 1
        return [Option(0, BagOutline(tuple(sorted(bag.items()))), paid=paid)]

    def encode(self, right: Right) -> list[int]:
        left = {j: i for i, j in by_left(right)}
        choices: list[int] = []
        arcs: list[tuple[Tag, int]] = []
        for point in range(1, len(right)):
            closing = [i for _, i in arcs].index(left[point]) if point in left else FLAT
            choices += closing, 0 if right[point] else FLAT
            arcs = self._after(arcs, point, *choices[-2:])
        return choices

    def decode(self, choices: list[int]) -> Right:
        right = [0] * (len(choices) // 2 + 1)
        arcs: list[tuple[Tag, int]] = []
        for point, (closing, opening) in enumerate(zip(choices[::2], choices[1::2]), 1):
            if closing != FLAT:
                _, i = arcs[closing]
                right[i] = point
            arcs = self._after(arcs, point, closing, opening)
        return tuple(right)

    def _after(
        self, arcs: list[tuple[Tag, int]], point: int, closing: int, opening: int
    ) -> list[tuple[Tag, int]]:
        """Carry the open arcs, each as its tag and its left endpoint, past a vertex."""
        tags = self.tags
        block, _ = tags.started(point) if closing == FLAT else tags.reached(arcs[closing][0])
        after = [(tags.passed(tag)[0], i) for k, (tag, i) in enumerate(arcs) if k != closing]
        if opening != FLAT:
            after.append((tags.extended(block, point)[0], point))
        return sorted(after)


class WordOutline(NamedTuple):
    """The outline of another reading, the tags in closing order, and the tag of the block."""

    inner: Any
    word: tuple[Tag, ...]
    block: Tag | None = None


class TaggedWord(Reading):
    """Another reading, whose openings choose slots, with a tag on each letter of the open word."""

    def __init__(self, inner: Reading, tags: Tags) -> None:
        self.inner, self.tags = inner, tags
        self.knows, self.is_factorial = inner.knows, inner.is_factorial
        self.remembers = f"{inner.remembers}, with the kinds of the open arcs in closing order"
        self.lists_slots = inner.lists_slots
        self.blank = WordOutline(inner.blank, ())
        self.steps_per_option = inner.steps_per_option + 1

    def starting(self, outline: WordOutline, point: int) -> Option:
        option = self.inner.starting(outline.inner, point)
        return self._passing(option, outline.word, self.tags.started(point))

    def closings(self, outline: WordOutline, point: int) -> Sequence[Option]:
        [option] = self.inner.closings(outline.inner, point)
        return [self._passing(option, outline.word[1:], self.tags.reached(outline.word[0]))]

    def _passing(self, option: Option, arcs: tuple[Tag, ...], charge: Charge) -> Option:
        block, paid = charge
        self.tags.meter.worked += len(arcs) // costs.TAGS_PER_STEP
        word = []
        for tag, due in map(self.tags.passed, arcs):
            word.append(tag)
            paid = self.tags.joined(paid, due)
        option.after, option.paid = WordOutline(option.after, tuple(word), block), paid
        return option

    def ending(self, outline: Any, point: int) -> Option:
        option = self.inner.ending(outline.inner, point)
        option.after = WordOutline(option.after, outline.word)
        option.paid = self.tags.ended(outline.block)
        return option

    def openings(self, outline: Any, height: int, point: int) -> Sequence[Option]:
        tag, paid = self.tags.extended(outline.block, point)
        options = self.inner.openings(outline.inner, height, point)
        for option in options:
            word = (*outline.word[: option.slot], tag, *outline.word[option.slot :])
            option.after, option.paid = WordOutline(option.after, word), paid
        return options

    def before(self, outline: WordOutline, field: str) -> tuple[int, ...]:
        return self.inner.before(outline.inner, field)

    def widths(self) -> Iterator[int]:
        return self.inner.widths()


def reading_for(fields: Set[str], rules: Sequence[Futures], n: int, meter: Meter) -> Reading:
    """Return the cheapest reading that knows the fields, and keeps tags for the rules."""
    able = [reading for reading in READINGS if fields <= reading.knows]
    if not rules:
        return able[0]()
    tags = Tags(rules, n, meter)
    if fields <= TagBag.knows:
        return TagBag(tags)
    return TaggedWord(next(reading for reading in able if reading.chooses_slots)(), tags)
