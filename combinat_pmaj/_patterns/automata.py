"""The automata by which a walk avoids a pattern, or counts its occurrences.

Both remember *partial occurrences*: matches of the first points of the pattern, as defined in
``templates.py``. Each has a number, and 0 is the one with no point matched. ``Avoiding`` remembers
a set of them, and ``Occurrences`` remembers how often each is there.

One partial occurrence is *easier* than another if whatever completes the other completes it too. To
tell whether a pattern occurs at all, the other can then be dropped, which leaves fewer states.

``Dominance``, at the end of the file, tests for that. The points that the easier one still needs
must embed in those that the other needs, with no condition that the other lacks. And the set of
blocks of each letter must hold that of its image. The test is sound, but it may miss a case.
"""

from collections.abc import Hashable, Iterator
from functools import partial
from typing import Self

from .._kernels.states import Numbering
from .._support.memo import Memo
from .._walk.automata import Automaton, Transition
from .._walk.tags import place_closed, place_opened
from .._walk.vertex import Vertex
from .templates import BLOCKS, WORD, Matcher, Partial, Template

# What a pattern needs to know of a vertex: the place of its block in the line, whether an arc ends
# there, the next place of the block or None if it ends, and the number of blocks then open.
Event = tuple[int, bool, int | None, int]
COMPLETE = -1  # stands for a complete occurrence, among the numbers of the partial ones


class _Following(Automaton):
    """The base of both automata. It follows the open blocks through their places in a line.

    ``line`` names the field of a vertex that gives those places. A pattern in the growth word needs
    the blocks by age, which is ``older``. For the others, the walk picks a line and calls
    ``in_line``.
    """

    follows_line = True

    def __init__(self, name: str, template: Template, line: str | None = None) -> None:
        self.name, self.template, self._matcher = name, template, Matcher(template)
        self._line = line or ("older" if template.sense == WORD else None)
        self.reads = frozenset(filter(None, ["closes", "opens", "height", self._line]))
        self._partials = Numbering()
        self._partials.number(self._matcher.start)

    def in_line(self, line: str) -> Self:
        return type(self)(self.name, self.template, line)

    def _event(self, vertex: Vertex) -> Event:
        assert self._line
        line, height = self._line, vertex.height
        place = place_closed(line, vertex, height + 1) if vertex.closes else height
        moved_to = place_opened(line, vertex, height) if vertex.opens else None
        return place, vertex.closes, moved_to, height + vertex.opens


def _successors(
    matcher: Matcher, partials: Numbering, early: bool, event: Event, number: int
) -> tuple[int, ...]:
    """Return the numbers of what the partial occurrence ``number`` can become at a vertex.

    With ``early``, one that is sure to be completed already counts as ``COMPLETE``.
    """
    place, closes, moved_to, height = event
    found = []
    for within in matcher.at_vertex(partials.things[number], place, closes):
        if after := matcher.after_vertex(within, place, moved_to):
            done = matcher.is_sure(after, height) if early else after.matched == matcher.size
            found.append(COMPLETE if done else partials.number(after))
    return tuple(found)


def _table(
    matcher: Matcher, partials: Numbering, early: bool, event: Event
) -> Memo[int, tuple[int, ...]]:
    """Return the cache of ``_successors`` for one event, by the number of a partial occurrence."""
    return Memo(partial(_successors, matcher, partials, early, event))


class Avoiding(_Following):
    """The condition that the pattern does not occur. It remembers a set of partial occurrences."""

    start: Hashable = frozenset({0})

    def __init__(self, name: str, template: Template, line: str | None = None) -> None:
        super().__init__(name, template, line)
        self.tables = self._successors = Memo(partial(_table, self._matcher, self._partials, True))
        self.is_hereditary = not any(p.is_greatest or p.is_next for p in template.points)
        self._dominance = Dominance(template)
        self._met: list[set[int]] = []  # for each partial occurrence, those it was compared with
        self._easier: list[set[int]] = []  # and those of them that are easier

    def transition(self, memory: frozenset[int], vertex: Vertex) -> Transition:
        successors = self._successors[self._event(vertex)]
        found = set[int]().union(*map(successors.__getitem__, memory))
        return None if COMPLETE in found else (self._easiest(found), 0)

    def _easiest(self, found: set[int]) -> frozenset[int]:
        """Drop each partial occurrence for which an easier one stays."""
        partials, is_easier = self._partials.things, self._dominance.is_easier
        while len(self._met) < len(partials):
            self._met.append({len(self._met)})
            self._easier.append(set())
        # They are dropped one at a time, so of two that are each easier than the other, one stays.
        for number in sorted(found, reverse=True):
            easier = self._easier[number]
            if easier.isdisjoint(found) and (new := found - self._met[number]):
                self._met[number] |= new
                self.comparisons += len(new)
                easier.update([k for k in new if is_easier(partials[k], partials[number])])
            if not easier.isdisjoint(found):
                found.remove(number)
        return frozenset(found)

    def finish(self, memory: frozenset[int]) -> int | None:
        return 0 if self.template.points else None  # nothing avoids the empty pattern


Tally = tuple[tuple[int, int], ...]  # partial occurrences, each with how often it is there


class Occurrences(_Following):
    """The number of occurrences of a pattern.

    It remembers every partial occurrence with its multiplicity, so its walk is exponential.
    """

    start: Hashable = ((0, 1),)
    never_negative = True

    def __init__(self, name: str, template: Template, line: str | None = None) -> None:
        super().__init__(name, template, line)
        self.tables = self._successors = Memo(partial(_table, self._matcher, self._partials, False))

    def transition(self, memory: Tally, vertex: Vertex) -> Transition:
        successors = self._successors[self._event(vertex)]
        counts: dict[int, int] = {}
        for number, times in memory:
            for successor in successors[number]:
                counts[successor] = counts.get(successor, 0) + times
        complete = counts.pop(COMPLETE, 0)
        return tuple(sorted(counts.items())), complete

    def finish(self, memory: Tally) -> int:
        # The empty pattern is counted at the first vertex. If there was none, it is counted here.
        return 0 if self.template.points else len(memory)


Images = tuple[tuple[int, int], ...]  # each needed letter, with its image
_LONGEST = 12  # with more points left to match, there are too many embeddings to try


class Dominance:
    """Tests whether one partial occurrence of a template is easier than another.

    The embeddings depend only on the two numbers of matched points, and are cached by those.
    """

    def __init__(self, template: Template) -> None:
        self._images = Memo(partial(_images, template))

    def is_easier(self, ours: Partial, theirs: Partial) -> bool:
        """Tell whether it can be shown that whatever completes ``theirs`` completes ``ours``."""
        wide, narrow = ours.sets, theirs.sets
        for images in self._images[ours.matched, theirs.matched]:
            for letter, image in images:
                if narrow[image] & ~wide[letter]:
                    break
            else:
                return True
        return False


def _images(template: Template, matched: tuple[int, int]) -> set[Images]:
    """Return the maps of letters under which one rest of a pattern embeds in another.

    ``matched`` holds two numbers of matched points, ours and theirs. The points that we still need
    are embedded in those that they need.
    """
    ours, theirs = matched
    word = template.word()
    if ours == theirs or len(word) - theirs > _LONGEST:
        return {tuple((letter, letter) for letter in set(word[ours:]))} if ours == theirs else set()
    found = set()
    for places in _embeddings(template, ours, theirs, ()):
        image = dict(zip(word[ours:], [word[place] for place in places]))
        free = sorted(image.keys() - set(word[:ours]))  # their sets do not tell them apart yet
        if _keeps_apart(template.sense, [image[letter] for letter in free]):
            found.add(tuple(image.items()))
    return found


def _keeps_apart(sense: str, images: list[int]) -> bool:
    """Tell whether the images of rising letters are related as the sense asks of the letters.

    In a word they must rise, in blocks they must differ, and in arcs they may be anything.
    """
    if sense == WORD:
        return images == sorted(set(images))
    return sense != BLOCKS or len(set(images)) == len(images)


def _embeddings(
    template: Template, ours: int, theirs: int, places: tuple[int, ...]
) -> Iterator[tuple[int, ...]]:
    """Yield the rising maps of the points from ``ours`` on into the points from ``theirs`` on.

    Each image must have every condition that its point has. ``places`` holds the images chosen so
    far.
    """
    points, earlier = template.points, template.earlier()
    j, last = ours + len(places), places[-1] if places else theirs - 1
    if j == len(points):
        yield places
        return
    point = points[j]
    before = places[earlier[j] - ours] if earlier[j] >= ours else None  # the last of its letter
    # An image past j would leave no room for the later points.
    for place in range(last + 1, j + 1):
        image = points[place]
        same_arc = earlier[place] < theirs if before is None else earlier[place] == before
        if (
            (before is None or points[before].letter == image.letter)
            # On bools, <= is implication.
            and point.is_least <= image.is_least
            and point.is_greatest <= image.is_greatest
            and point.ends_arc <= (image.ends_arc and same_arc)
            and point.is_next <= (image.is_next and place == last + 1)
        ):
            yield from _embeddings(template, ours, theirs, (*places, place))
