"""The same mathematics as true Sage parents and elements. It hides none of Sage's names.

EXAMPLES::

    sage: from combinat_pmaj.sage import *
    sage: with_pmaj(SetPartitions(5)).generating_function("pmaj")
    q^2 + 9*q + 42
"""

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
