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

from collections.abc import Iterator, Sequence, Set
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .._kernels.arcs import Right, by_left
from .._support import costs
from .futures import Future, Futures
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

    def started(self, point: int) -> Charge:
        """Return the tag of a block that starts at the point."""
        return self._changed("started", None, point)

    def reached(self, tag: Tag) -> Charge:
        """Return the tag of the block whose open arc ends here."""
        return self._changed("reached", tag)

    def passed(self, tag: Tag) -> Charge:
        """Return the tag of an arc that passes over this vertex."""
        return self._changed("passed", tag)

    def extended(self, block: Tag, point: int) -> Charge:
        """Return the tag of the arc by which a block goes on from the point."""
        return self._changed("extended", block, point)

    def ended(self, block: Tag) -> Vector:
        """Return what is paid for a block that ends here."""
        _, paid = self._changed("ended", block)
        return paid

    def rejects(self, paid: Vector) -> bool:
        """Tell whether a payment is sure to be rejected."""
        return any(amount > rule.most for rule, amount in zip(self.rules, paid))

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

    def _changed(self, event: str, tag: Tag | None, point: int | None = None) -> Charge:
        """Call the method of each rule that is named for the event."""
        charge = self._changes.get((event, tag, point))
        if charge is None:
            before = [()] * len(self.rules) if tag is None else self._futures[tag]
            where = () if point is None else (point, self.n)
            payments = [getattr(rule, event)(f, *where) for rule, f in zip(self.rules, before)]
            futures, paid = zip(*payments)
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


TagWord = tuple[Tag, ...]  # in closing order
WordOutline = tuple[Any, TagWord, Tag | None]  # that of another reading, the tags, and the block's
_RECENT = 2**14  # the outlines of a layer pair a few words of tags with a few inner outlines


class TaggedWord(Reading):
    """Another reading, whose openings choose slots, with a tag on each letter of the open word."""

    def __init__(self, inner: Reading, tags: Tags) -> None:
        self.inner, self.tags = inner, tags
        self.knows, self.is_factorial = inner.knows, inner.is_factorial
        self.remembers = f"{inner.remembers}, with the kinds of the open arcs in closing order"
        self.lists_slots = inner.lists_slots
        self.blank = inner.blank, (), None
        self.steps_per_option = inner.steps_per_option + 1
        self._passed = lru_cache(_RECENT)(partial(_passed, tags))
        self._extended = lru_cache(_RECENT)(partial(_extended, tags))
        self._inner_openings = lru_cache(_RECENT)(inner.openings)

    def starting(self, outline: WordOutline, point: int) -> Option:
        inner, word, _ = outline
        return self._passing(self.inner.starting(inner, point), word, self.tags.started(point))

    def closings(self, outline: WordOutline, point: int) -> Sequence[Option]:
        inner, word, _ = outline
        [option] = self.inner.closings(inner, point)
        return [self._passing(option, word[1:], self.tags.reached(word[0]))]

    def _passing(self, option: Option, word: TagWord, charge: Charge) -> Option:
        (block, paid), (word, due) = charge, self._passed(word)
        return Option(option.choice, (option.after, word, block), paid=self.tags.joined(paid, due))

    def ending(self, outline: Any, point: int) -> Option:
        inner, word, block = outline
        option = self.inner.ending(inner, point)
        option.after, option.paid = (option.after, word, None), self.tags.ended(block)
        return option

    def openings(self, outline: Any, height: int, point: int) -> Sequence[Option]:
        inner, word, block = outline
        words, paid = self._extended(word, block, point)
        return [
            Option(o.choice, (o.after, after, None), 1, o.slot, o.gain, o.diagram, paid)
            for o, after in zip(self._inner_openings(inner, height, point), words)
        ]

    def before(self, outline: WordOutline, field: str) -> tuple[int, ...]:
        inner, _, _ = outline
        return self.inner.before(inner, field)

    def widths(self) -> Iterator[int]:
        return self.inner.widths()


def _passed(tags: Tags, word: TagWord) -> tuple[TagWord, Vector]:
    """Return a word after its arcs have passed over a vertex, and what they pay."""
    tags.meter.worked += len(word) // costs.TAGS_PER_STEP
    charges = {tag: tags.passed(tag) for tag in dict.fromkeys(word)}
    paid = tags.nothing
    for tag, (_, due) in charges.items():
        paid = tags.joined(paid, due, word.count(tag))
    return tuple([charges[tag][0] for tag in word]), paid


def _extended(tags: Tags, word: TagWord, block: Tag, point: int) -> tuple[list[TagWord], Vector]:
    """Return the word with the block's new arc in each slot, and what that arc pays."""
    tag, paid = tags.extended(block, point)
    slots = range(0 if tags.rejects(paid) else len(word) + 1)
    return [(*word[:slot], tag, *word[slot:]) for slot in slots], paid


def reading_for(fields: Set[str], rules: Sequence[Futures], n: int, meter: Meter) -> Reading:
    """Return the cheapest reading that knows the fields, and keeps tags for the rules."""
    able = [reading for reading in READINGS if fields <= reading.knows]
    if not rules:
        return able[0]()
    tags = Tags(rules, n, meter)
    if fields <= TagBag.knows:
        return TagBag(tags)
    return TaggedWord(next(reading for reading in able if reading.chooses_slots)(), tags)
