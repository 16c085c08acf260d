"""The inner loops of the recursion on sets, in ``_recursions/sets.py``.

A set of points, and so also a block, is a *mask*: an integer with a bit for each point. The values
and weights lie in a ring whose product is ``times``. The weight None stands for 1.
"""

from array import array
from collections.abc import Callable
from typing import Any

from .interrupt import checkpoint

MOST = 62  # the most points in a mask, which is a C integer once compiled


def add_block(
    values: list[Any], block: int, others: int, weight: Any, times: Callable[[Any, Any], Any]
) -> None:
    """For each subset R of ``others``, add weight * ``values[R]`` to ``values[R | block]``.

    The list is indexed by masks, and has None for 0. ``others`` must be disjoint from the block.
    """
    rest, done = others, 0
    while True:
        term = values[rest]
        if term is not None:
            if weight is not None:
                term = times(weight, term)
            total = values[rest | block]
            values[rest | block] = term if total is None else total + term
        if rest == 0:
            return
        rest = (rest - 1) & others  # the next smaller subset
        done += 1
        if done & 0xFF == 0:
            checkpoint()


def take_blocks(
    sets: list[int],
    values: list[Any],
    blocks: list[int],
    weights: list[Any],
    times: Callable[[Any, Any], Any],
    waiting: list[dict[int, Any]],
) -> None:
    """Take from each set each block that it contains, and credit the set that is left.

    ``values`` has a value for each set, and ``weights`` a weight for each block. Their product is
    added to ``waiting[k][rest]``, where ``rest`` is what is left and k is the index of its lowest
    bit. The empty set is kept in the last dict.
    """
    masks, last = array("q", blocks), len(waiting) - 1
    for k in range(len(sets)):
        whole = sets[k]
        for b in range(len(masks)):
            if masks[b] & ~whole == 0:
                rest, lowest = whole ^ masks[b], 0
                while lowest < last and not rest >> lowest & 1:
                    lowest += 1
                term = values[k] if weights[b] is None else times(weights[b], values[k])
                later, key = waiting[lowest], rest
                total = later.get(key)
                later[key] = term if total is None else total + term
        checkpoint()
