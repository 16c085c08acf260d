"""The loops of the recursion on sets. A set is a mask, and the weight None is 1."""

from array import array
from collections.abc import Callable
from typing import Any

from .interrupt import checkpoint

MOST = 62  # points in a mask


def add_block(
    values: list[Any], block: int, others: int, weight: Any, times: Callable[[Any, Any], Any]
) -> None:
    """Add the weighted value of each subset of ``others`` to that of its union with a block.

    The list is indexed by sets, and has None for 0.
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
        rest = (rest - 1) & others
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
    """Take each block that fits from each set, and add the weighted value to that of the rest.

    A rest waits in the dict of its lowest bit, and the empty one in the last.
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
