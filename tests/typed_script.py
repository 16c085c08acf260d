"""A user's script, which ``make lint`` checks under ``mypy --strict``. It is never run.

An ignore that is not needed is an error there, so each of those marks a mistake that is caught.
"""

from fractions import Fraction
from typing import assert_type

import numpy

from combinat_pmaj import Distribution, SetPartition, SetPartitions, Statistic

C = SetPartitions(numpy.int64(4))
P = C[0]
assert_type(C[0].pmaj(), int)
assert_type(C[0:2], list[SetPartition])
assert_type(P[0], frozenset[int])
assert_type(P.foata(), SetPartition)

D = C.distribution("pmaj")
assert_type(D.mean(), Fraction)
assert_type(float(D.mean()), float)
joint: Distribution = C.distribution("pmaj", "crossings")
first_mean: Fraction = joint.mean()[0]

odd = Statistic.of_arcs(lambda i, j: (j - i) % 2)
assert_type(2 * odd - "pmaj", Statistic)
assert_type(C.subset({odd: 1}, pmaj=0).variance(odd), Fraction)

assert_type(P.svg(labels=True, highlight=[(1, 2)]), str)
P.svg(lables=True)  # type: ignore[call-arg]
SetPartitions(4.0)  # type: ignore[arg-type]
Statistic.of_vertices(lambda v: v.slto)  # type: ignore[attr-defined]
