"""Readings: the bijections by which the choices along a Motzkin path become a partition.

Each reading knows some fields of a vertex, and remembers just enough of the open arcs for that.
``base.py`` says what a reading must do, and each other file has one. This file lists them in
``READINGS``, and picks one for a walk. ``tests/test_readings.py`` holds every reading in that list
against the definitions of its fields.

All but ``growth_words.py`` know the fields of the path: point, closes, opens and height.

===================  ==================================  ====================================
file                 further fields                      what it remembers, beside the height
===================  ==================================  ====================================
``heights.py``       none                                nothing
``growth_words.py``  letter, with only point and closes  nothing; its height counts blocks
``arc_ages.py``      depth                               nothing
``block_ages.py``    older                               nothing
``diagrams.py``      diagram                             a Young diagram
``faces.py``         handle                              the sizes of the faces
``gains.py``         gain                                nothing
``slots.py``         slot                                nothing
``letters.py``       older, letter                       the letters of the open blocks
``descents.py``      slot, gain, descents                the descents of the open word
``open_words.py``    those, and diagram, word, depth     the whole open word
``bags.py``          none; it pays rules with futures    how many open arcs have each kind
===================  ==================================  ====================================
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
    """No reading knows all the fields that are read.

    ``fields`` has one that none knows, or two that none knows together, or else all of them.
    """

    def __init__(self, fields: Sequence[str]) -> None:
        self.fields = fields


def reading_for(fields: Set[str], paths: Paths, among: Sequence[Reading] = ()) -> Reading:
    """Return the first reading that can read the paths and knows the fields.

    Those in ``among`` are tried, or by default all of ``READINGS``. Raise ``NoReading`` if none
    fits.
    """
    able = [reading for reading in among or READINGS if reading.over(paths)]
    for reading in able:
        if fields <= reading.knows:
            return reading
    names = [name for name in FIELDS if name in fields]
    groups = (group for size in (1, 2) for group in combinations(names, size))
    clashes = (group for group in groups if not any(r.knows >= {*group} for r in able))
    raise NoReading(next(clashes, names))
