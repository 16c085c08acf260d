"""Enumeration with no element made, where every statistic is compiled and nothing is filtered."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import cast

from .._kernels import small
from .._kernels.census import census, most_values
from .._kernels.cursor import Cursor
from .._statistics.statistic import Statistic, name_in_catalogue
from .batches import over_ranks
from .question import Candidates, Counts, Options, Source

_MOST_CELLS = 2**22  # of the array of counts
_STRETCH = 2**22  # elements between two looks at the progress bar


class Stretch:
    """The next so many elements of a cursor."""

    def __init__(self, cursor: Cursor, count: int) -> None:
        self.cursor, self.count = cursor, count

    def __len__(self) -> int:
        return self.count


def applies(candidates: Candidates, asked: Sequence[Statistic]) -> bool:
    """Tell whether the kernel can count these."""
    source, conditions = candidates
    if conditions or not asked or source._n + 1 >= small.SIZE:
        return False
    known = all(name_in_catalogue(statistic) in small.STATISTICS for statistic in asked)
    return (
        known and most_values(source._n) ** len(asked) <= _MOST_CELLS and source._listing.has_cursor
    )


def count(source: Source, asked: Sequence[Statistic], options: Options) -> Counts:
    """Count the tuples of values of the statistics."""
    codes = bytes([small.STATISTICS.index(name_in_catalogue(statistic)) for statistic in asked])
    counts: Counter[int] = Counter()
    for part in over_ranks(source, partial(_count, codes), options, _stretches):
        counts.update(part)
    base, places = most_values(source._n), range(len(asked))[::-1]
    return {tuple([key // base**d % base for d in places]): times for key, times in counts.items()}


def _stretches(source: Source, start: int, size: int) -> Iterator[Stretch]:
    cursor = cast(Cursor, source._iterate(start))
    return (Stretch(cursor, min(_STRETCH, size - done)) for done in range(0, size, _STRETCH))


def _count(codes: bytes, stretches: Iterable[Stretch]) -> Counter[int]:
    counts: Counter[int] = Counter()
    for stretch in stretches:
        counts.update(census(stretch.cursor, stretch.count, codes))
    return counts
