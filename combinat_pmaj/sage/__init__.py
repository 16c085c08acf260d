"""The library's set partitions and matchings as true Sage parents and elements.

Importing ``*`` from this module hides none of Sage's own names.

EXAMPLES::

    sage: from combinat_pmaj.sage import *
    sage: with_pmaj(SetPartitions(5)).generating_function("pmaj")
    q^2 + 9*q + 42
"""

# This folder is called the plugin, and the rest of the package the core. A parent, element or
# distribution of the plugin wraps one of the core, its ``_core``, and converts the answers.
#
#   _boot.py           starts Sage
#   _convert.py        to_sage and from_core, which convert the core's results
#   _elements.py       Sage's partitions and matchings, with the core's methods added
#   _statistics.py     Statistic, Weight and Pattern; for_core, which adapts a user's functions
#   _distribution.py   Distribution
#   _parents.py        the parents, and with_pmaj
#   _functions.py      foata, foata_inverse, minmax_classes and find_counterexample
#   guess.py           the guessers; it is public, but not in __all__, so that it hides no name
#   _graphics.py       plots as Sage's Graphics

from .. import LimitError, StatisticError, limits
from . import _boot  # noqa: F401
from ._functions import find_counterexample, foata, foata_inverse, minmax_classes
from ._parents import PartitionsMinMax, with_pmaj
from ._statistics import Pattern, Statistic, Weight, pmaj

__all__ = [
    "LimitError",
    "PartitionsMinMax",
    "Pattern",
    "Statistic",
    "StatisticError",
    "Weight",
    "find_counterexample",
    "foata",
    "foata_inverse",
    "limits",
    "minmax_classes",
    "pmaj",
    "with_pmaj",
]
