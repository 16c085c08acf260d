"""Parses and checks the arguments of a pattern, and writes them back in a standard form.

Each constructor of ``Pattern`` turns its argument into a *word*: a letter 0, 1, ... for each point.
Papers write patterns in several ways. So where an argument seems meant for another constructor, the
error says which call to write.
"""

import re
from collections.abc import Sequence
from typing import Any

from .._elements.conversions import read_pairs
from .._elements.letters import SeveralWords, letters_of
from .._elements.partition import SetPartition
from .._support.checks import Remedy, is_collection, number, quote, with_remedy
from .._support.containers import point_set
from .._support.limits import LimitError
from .templates import earlier_points

# Text such as "123, 132": two or more numbers, each of at least three digits.
_LIST_OF_WORDS = re.compile(r"\s*[\[(]?\s*\d{3,}(?:(?:\s*,\s*|\s+)\d{3,})+\s*[\])]?\s*")


def word_of_partition(x: Any) -> list[int]:
    """Return the growth word of a partition that is given as a pattern."""
    digits = x.strip() if isinstance(x, str) else ""
    # A string of digits is one block only if they rise. Otherwise a word was probably meant.
    if digits.isdigit() and any(a >= b for a, b in zip(digits, digits[1:])):
        raise _perhaps_a_word(ValueError(f"{quote(x)} is no partition"), x)
    try:
        return SetPartition(x).to_restricted_growth_word()
    except LimitError:
        raise
    except (TypeError, ValueError) as error:
        wordlike = (
            re.fullmatch(r"[\w, ]+", x) if isinstance(x, str) else isinstance(x, list | tuple)
        )
        if not wordlike:
            raise
        raise _perhaps_a_word(error, x) from None


def _perhaps_a_word(error: Exception, x: Any) -> Exception:
    """Return the error, with the advice to read x as a pattern in the growth word."""
    remedy = Remedy(f"use Pattern.in_word({quote(x)})", "word", str(x))
    message = f"{error}; for a pattern in the growth word, {remedy.words}"
    return with_remedy(type(error)(message), remedy)


def word_of_arcs(x: Any) -> list[int]:
    """Return the growth word of a partition that is given as a pattern in arcs.

    Some papers write such a pattern as a permutation. That is refused, with the partition to write.
    """
    try:
        return word_of_partition(x)
    except ValueError:
        images = _permutation(x)
        if not images:
            raise
    n = 2 * len(images)
    arcs = SetPartition.from_arcs([(i, n + 1 - image) for i, image in enumerate(images, 1)])
    own, mirror = (written_partition(P.to_restricted_growth_word()) for P in (arcs, arcs.reverse()))
    remedy = Remedy(f"write Pattern.in_arcs({quote(own)})", "arcs", str(own))
    message = f"{quote(x)} is no partition; for the permutation pattern of Bloom and Elizalde, "
    remark = f", whose mirror image {quote(mirror)} has as many avoiders" * (mirror != own)
    raise with_remedy(ValueError(message + remedy.words + remark), remedy)


def _permutation(x: Any) -> list[int]:
    """Return the values of ``x`` if it is a permutation in one-line notation, and else []."""
    if isinstance(x, str):
        x = re.findall(r"[^\s,]+" if re.search(r"[\s,]", x.strip()) else r"\S", x)
    values = [str(value) for value in x] if is_collection(x) else []
    return list(map(int, values)) if set(values) == {str(k + 1) for k in range(len(values))} else []


def ranks_of_word(w: Any) -> list[int]:
    """Return a word with its letters renumbered from 0, in their order.

    Input such as ``"123, 132"`` could be one pattern or several, and is refused.
    """
    is_listed = isinstance(w, str) and _LIST_OF_WORDS.fullmatch(w)
    letters = re.findall(r"\d+", w) if is_listed else letters_of(w)
    if letters and all(isinstance(x, str) and re.fullmatch(r"\s*\d{3,}\s*", x) for x in letters):
        raise SeveralWords(
            f"{quote(w)} could be several patterns, or one with long letters; for several "
            f"write avoiding(*map(Pattern.in_word, {quote(letters)})), and for one pass the "
            f"integers {quote(list(map(int, letters)))}",
            letters,
        )
    if isinstance(w, str):
        if stray := [letter for letter in letters if not letter.isalnum()]:
            raise ValueError(f"{quote(stray[0])} is no letter of a word, in {quote(w)}")
        letters = list(map(int, letters)) if all(map(str.isdecimal, letters)) else letters
    try:
        alphabet = sorted(set(letters))
        if not all(a < b for a, b in zip(alphabet, alphabet[1:])):
            raise TypeError("some are neither less nor greater than others")
    except TypeError as error:
        raise TypeError(f"the letters of {quote(letters)} must have an order: {error}") from None
    rank = {letter: k for k, letter in enumerate(alphabet)}
    return [rank[letter] for letter in letters]


def conditions_of(word: Sequence[int], given: dict[str, Any]) -> dict[str, Any]:
    """Check the keywords of a pattern, and return those that are not empty, each as a sorted tuple.

    ``given`` holds ``minima``, ``maxima``, ``arcs`` and ``adjacent``, in the points 1..k of the
    word.
    """
    size = len(word)
    found: dict[str, Any] = {key: point_set(given[key], size, key) for key in ("minima", "maxima")}
    allowed = {
        "arcs": {(i + 1, j) for j, i in enumerate(earlier_points(word), 1) if i >= 0},
        "adjacent": {(i, i + 1) for i in range(1, size)},
    }
    for key, pairs in allowed.items():
        found[key] = tuple(sorted(set(read_pairs(given[key], key))))
        for pair in found[key]:
            if not all(1 <= point <= size for point in pair):
                raise ValueError(f"the pair {quote(pair)} of {key} is outside 1..{number(size)}")
            if pair not in pairs:
                kind = "an arc of the pattern" if key == "arcs" else "of the form (i, i + 1)"
                raise ValueError(f"the pair {quote(pair)} of {key} is not {kind}")
    return {key: value for key, value in found.items() if value}


def written_word(word: Sequence[int]) -> str | tuple[int, ...]:
    """Return a word as an argument of ``Pattern.in_word``: digits from 1, or past 9 a tuple."""
    letters = [letter + 1 for letter in word]
    return "".join(map(str, letters)) if max(letters, default=0) <= 9 else tuple(letters)


def written_partition(word: Sequence[int]) -> Any:
    """Return the partition of a growth word as text such as "13-2", or past 9 points as blocks."""
    blocks = SetPartition.from_word(word)._sorted_blocks()
    return "-".join("".join(map(str, block)) for block in blocks) if 0 < len(word) <= 9 else blocks
