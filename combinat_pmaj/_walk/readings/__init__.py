"""Readings: the ways in which the choices along a Motzkin path become a partition.

``base.py`` says what a reading must do, and each other file has one. ``tests/test_readings.py``
holds every reading in ``READINGS`` against the definitions of its fields.
"""

from collections.abc import Sequence, Set
from itertools import combinations

from ..problem import Paths
from ..vertex import FIELDS
from .arc_ages import ArcAges
from .base import Reading
from .block_ages import BlockAges
from .descents import Descents
from .diagrams import Diagrams
from .faces import Faces
from .gains import Gains
from .growth_words import GrowthWords
from .heights import Heights
from .letters import Letters
from .open_words import OpenWords
from .slots import Slots

# A walk takes the first that knows its fields, so one with fewer states comes earlier. The order
# decides the ranks in a subset: add a new reading where it takes no question from an older one.
# ``Bags`` is not here, since it is made anew for the rules of each walk.
READINGS: list[Reading] = [
    Heights(), GrowthWords(), ArcAges(), BlockAges(), Diagrams(), Faces(), Gains(), Slots(),
    Letters(), Descents(), OpenWords(),
]  # fmt: skip


class NoReading(Exception):
    """No reading knows all the fields that are read. These are two that clash, or else all."""

    def __init__(self, fields: Sequence[str]) -> None:
        self.fields = fields


def reading_for(fields: Set[str], paths: Paths, among: Sequence[Reading] = ()) -> Reading:
    """Return the first reading of the paths that knows the fields. By default all are tried."""
    able = [reading for reading in among or READINGS if reading.over(paths)]
    for reading in able:
        if fields <= reading.knows:
            return reading
    names = [name for name in FIELDS if name in fields]
    groups = (group for size in (1, 2) for group in combinations(names, size))
    clashes = (group for group in groups if not any(r.knows >= {*group} for r in able))
    raise NoReading(next(clashes, names))
