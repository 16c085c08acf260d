"""Crossings, the major index pmaj and the Foata bijection for set partitions and matchings.

After Chen, Gessel, Yan and Yang, "A Major Index for Matchings and Set Partitions". The
public modules are this one, ``combinat_pmaj.guess``, ``combinat_pmaj.words``
and ``combinat_pmaj.sage``.

>>> P = PartitionsMinMax(8, {1, 2, 3, 5}, {4, 6, 7, 8})("14-27-38-56")
>>> P.number_of_crossings(), P.pmaj(), P.foata().number_of_crossings()
(3, 4, 4)
"""

# This file gathers the public names. The package holds, roughly from the top down:
#
#   __main__.py, _cli/   the command line
#   sage/                the same objects as Sage parents and elements
#   guess/               formulas and recurrences, guessed from terms
#   _conjectures/        the search for counterexamples
#   _parents/            the finite sets: families of partitions, and their subsets
#   _routes/             the ways to an answer, and the planner that picks one
#   _patterns/           Pattern, and the automata that follow its occurrences
#   _statistics/         Statistic, Weight and the named statistics
#   _distribution.py     Distribution, the result of counting by statistics
#   _elements/           SetPartition and LatticePath, and the parsers of input
#   _recursions/         counting block by block
#   _walk/               counting point by point, by the transfer-matrix method
#   _arithmetic/         the rings in which weights are added and multiplied
#   _drawing/            pictures and plots
#   words.py             inv, maj and Foata's transformation on words
#   _kernels/            the inner loops, which can be compiled
#   _support/            checks of input, limits, costs and pickling
#
# doc/architecture.rst explains how they work together.

from importlib import import_module
from typing import TYPE_CHECKING

from . import words as words
from ._conjectures.counterexamples import Counterexample
from ._conjectures.search import find_counterexample
from ._distribution import Distribution
from ._elements.partition import SetPartition
from ._elements.path import LatticePath
from ._elements.permutations import matching_to_permutation, permutation_to_matching
from ._elements.trace import FoataStage
from ._parents.base import Parent as Parent
from ._parents.families.matchings import PartialMatchings, PerfectMatchings
from ._parents.families.minmax import PartitionsMinMax, minmax_classes
from ._parents.families.set_partitions import SetPartitions
from ._patterns.pattern import Pattern
from ._statistics.errors import StatisticError
from ._statistics.statistic import Statistic
from ._statistics.weight import Weight
from ._support.limits import LimitError, limits
from ._walk.vertex import Vertex as Vertex

__version__ = "1.3.0"

__all__ = [
    "Counterexample",
    "Distribution",
    "FoataStage",
    "LatticePath",
    "LimitError",
    "PartialMatchings",
    "PartitionsMinMax",
    "Pattern",
    "PerfectMatchings",
    "SetPartition",
    "SetPartitions",
    "Statistic",
    "StatisticError",
    "Weight",
    "find_counterexample",
    "limits",
    "matching_to_permutation",
    "minmax_classes",
    "permutation_to_matching",
]


if TYPE_CHECKING:
    from . import guess as guess
else:

    def __getattr__(name: str) -> object:
        """Load ``guess`` on first use, since it needs SymPy and FLINT."""
        if name != "guess":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(".guess", __name__)
