"""The pmaj code: how much each new arc raises the major index of the open word.

The *open word* lists the labels of the open arcs in the order in which they will close. A new arc
enters at a *slot*, which is its place from 0, and its *gain* is the rise in the major index.

The new arc has the smallest label, so only the descents of the word matter. Bit p of
``descents`` is set if the letters p and p + 1, counting from 0, form one. In a word of h letters,
the slots 0..h have the gains 0..h in some order, by the lemma on permutations of Chen, Gessel, Yan
and Yang (2008). So the gain determines the slot.
"""

from bisect import bisect_left

from . import slots
from .arcs import ArcTable

NO_DESCENTS = 0


def positions(descents: int) -> tuple[int, ...]:
    """Return the positions of the descents, from 1."""
    return tuple([p + 1 for p in range(descents.bit_length()) if descents >> p & 1])


def without_first(descents: int) -> int:
    """Return the descents after the first letter leaves."""
    return descents >> 1


def insert(descents: int, slot: int) -> int:
    """Return the descents after the smallest letter enters at a slot."""
    # The later descents move up by one place. The new letter ends a descent unless it is first,
    # and it never starts one.
    later = descents >> slot << (slot + 1)
    if slot == 0:
        return later
    before = 1 << (slot - 1)
    return later | before | descents & (before - 1)


def gain_of(descents: int, slot: int) -> int:
    """Return the rise in major index when the smallest letter enters at a slot."""
    # Each later descent moves up by 1. A descent appears at the slot, unless one was there.
    inside_descent = slot and descents >> (slot - 1) & 1
    return (descents >> slot).bit_count() + (0 if inside_descent else slot)


def slot_of(descents: int, height: int, gain: int) -> int:
    """Return the slot that has this gain, in a word of ``height`` letters."""
    # With d descents, the slots inside them have the gains d - 1, ..., 0 from left to right.
    # The other slots have the gains d, ..., height. So each kind can be found by bisection.
    places = range(height + 1)
    if gain < descents.bit_count():
        return bisect_left(places, -gain, key=lambda t: -(descents >> t).bit_count())
    return bisect_left(places, gain, key=lambda t: (descents >> t).bit_count() + t)


def _translate(choices: list[int], to_gains: bool) -> list[int]:
    """Return the choices with slots turned into gains if ``to_gains``, or else the reverse."""
    result = list(choices)
    descents = height = 0
    for position, choice in enumerate(choices):
        if choice < 0:
            continue
        if position % 2 == 0:
            descents = without_first(descents)
            height -= 1
            continue
        slot = choice if to_gains else slot_of(descents, height, choice)
        result[position] = gain_of(descents, slot) if to_gains else slot
        descents = insert(descents, slot)
        height += 1
    return result


def encode(right: ArcTable) -> list[int]:
    """Return the choices of a table, with a gain at each opening."""
    return _translate(slots.encode(right), to_gains=True)


def decode(choices: list[int]) -> ArcTable:
    """Return the table with these gains."""
    return slots.decode(_translate(choices, to_gains=False))
