"""One partial occurrence is *easier* than another if whatever completes the other completes it.

To tell whether a pattern occurs at all, the other can then be dropped. The test here is sound,
though not complete: the points that the easier one still needs must embed in those that the other
needs, with no condition that the other lacks, and each letter's set must hold that of its image.
"""

from collections.abc import Iterator
from functools import partial

from .._support.memo import Memo
from .partial import Partial
from .template import BLOCKS, WORD, Template

Images = tuple[tuple[int, int], ...]  # each needed letter, with its image
_LONGEST = 12  # so many points have few enough embeddings to try them all


class Dominance:
    """The test for one template. The embeddings depend only on the numbers of matched points."""

    def __init__(self, template: Template) -> None:
        self._images = Memo(partial(_images, template))

    def is_easier(self, ours: Partial, theirs: Partial) -> bool:
        """Tell whether it can be shown that ``ours`` is easier."""
        wide, narrow = ours.sets, theirs.sets
        for images in self._images[ours.matched, theirs.matched]:
            for letter, image in images:
                if narrow[image] & ~wide[letter]:
                    break
            else:
                return True
        return False


def _images(template: Template, matched: tuple[int, int]) -> set[Images]:
    """Return the maps of letters that embed the rest after one number of points in another."""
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
    if sense == WORD:
        return images == sorted(set(images))
    return sense != BLOCKS or len(set(images)) == len(images)


def _embeddings(
    template: Template, ours: int, theirs: int, places: tuple[int, ...]
) -> Iterator[tuple[int, ...]]:
    """Yield the rising images of the points from ``ours`` on, among those from ``theirs`` on."""
    points, earlier = template.points, template.earlier()
    j, last = ours + len(places), places[-1] if places else theirs - 1
    if j == len(points):
        yield places
        return
    point = points[j]
    before = places[earlier[j] - ours] if earlier[j] >= ours else None  # the last of its letter
    for place in range(last + 1, j + 1):
        image = points[place]
        same_arc = earlier[place] < theirs if before is None else earlier[place] == before
        if (
            (before is None or points[before].letter == image.letter)
            and point.is_least <= image.is_least
            and point.is_greatest <= image.is_greatest
            and point.ends_arc <= (image.ends_arc and same_arc)
            and point.is_next <= (image.is_next and place == last + 1)
        ):
            yield from _embeddings(template, ours, theirs, (*places, place))
