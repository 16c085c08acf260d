"""Statistics on words and permutations, and Foata's second fundamental transformation.

A word is a sequence of integers, which may repeat, or a string of letters or digits with
one letter to a character. A SymPy ``Permutation`` is read as its one-line form.

>>> w = [3, 1, 4, 2]
>>> words.maj(w), words.inv(words.foata(w))
(4, 4)
"""

from bisect import bisect_right
from typing import Any

from ._support import costs
from ._support.checks import is_from, quote
from ._support.containers import integers

__all__ = ["des", "descents", "foata", "foata_inverse", "inv", "maj"]


def _letters(word: Any) -> list[int]:
    """Return the letters of a word as integers in the same order. A character gives its code."""
    if not isinstance(word, str):
        letters = integers(word, "the word")
        if is_from("sage", word, "Word_class"):
            found = set(word)
            if sorted(found, key=word.parent().sortkey_letters) != sorted(found):
                raise ValueError(f"the alphabet of {quote(word)} is not in numerical order")
        return letters
    if word and not word.isalnum():
        raise ValueError(f"{quote(word)} is not one letter to a character; pass a list instead")
    return [ord(letter) for letter in word]


def _like(word: Any, letters: list[int]) -> Any:
    """Return the letters in the type of ``word`` if it is a string, tuple or SymPy permutation."""
    if isinstance(word, str):
        return "".join(map(chr, letters))
    if is_from("sympy", word, "Permutation"):
        return type(word)(letters)
    return tuple(letters) if isinstance(word, tuple) else letters


def inv(word: Any) -> int:
    """Return the number of inversions: pairs i < j with w_i > w_j.

    >>> words.inv([3, 1, 4, 2]), words.inv("baba")
    (3, 3)

    For n letters it makes O(n log n) comparisons, and at worst O(n^2) moves within a list.
    """
    letters = _letters(word)
    # Each insertion below moves part of a list, but many entries at a time.
    costs.Cost(work=len(letters) ** 2 // 8).check("counting inversions")
    seen: list[int] = []  # the letters so far, sorted
    total = 0
    for letter in letters:
        place = bisect_right(seen, letter)
        total += len(seen) - place
        seen.insert(place, letter)
    return total


def descents(word: Any) -> list[int]:
    """Return the positions i, counting from 1, with w_i > w_(i+1).

    >>> words.descents([3, 1, 4, 2])
    [1, 3]
    """
    letters = _letters(word)
    return [i for i in range(1, len(letters)) if letters[i - 1] > letters[i]]


def des(word: Any) -> int:
    """Return the number of descents: positions i with w_i > w_(i+1).

    >>> words.des([3, 1, 4, 2])
    2

    It takes linear time.
    """
    return len(descents(word))


def maj(word: Any) -> int:
    """Return the major index: the sum of the positions i, counting from 1, with w_i > w_(i+1).

    >>> words.maj([3, 1, 4, 2])
    4

    It takes linear time. The statistic is due to MacMahon (1913).
    """
    return sum(descents(word))


def _gamma(letters: list[int], a: int) -> list[int]:
    """Return the letters as one step of ``foata`` rearranges them, before it appends a.

    The letters greater than a are on one side of a, and the rest on the other. Cut after each
    letter that is on the same side as the last letter. Then move the last letter of each piece to
    the front of that piece.
    """
    result: list[int] = []
    piece: list[int] = []
    for letter in letters:
        if (letter > a) == (letters[-1] > a):
            result += [letter, *piece]
            piece = []
        else:
            piece.append(letter)
    return result


def _priced_letters(word: Any) -> list[int]:
    """Return the letters of a word, once a quadratic pass over them is within the limits."""
    letters = _letters(word)
    # Each letter takes an interpreted pass over those before it.
    costs.Cost(work=costs.TERM * len(letters) ** 2 // 2).check("Foata's transformation")
    return letters


def foata(word: Any) -> Any:
    """Return Foata's rearrangement Phi(w) of a word w, for which inv(Phi(w)) = maj(w).

    It builds the image one letter a of w at a time. If the image so far ends in a letter greater
    than a, cut it after each letter greater than a. Otherwise cut it after each letter that is at
    most a. Move the last letter of each piece to the front of that piece, and then append a.

    A string, tuple or SymPy permutation gives one of the same type, and any other word a list.

    >>> words.foata([3, 1, 4, 2]), words.foata("2143")
    ([3, 4, 1, 2], '4213')

    It takes time O(n^2) for n letters. This is the second fundamental transformation, from Foata
    (1968).
    """
    image: list[int] = []
    for a in _priced_letters(word):
        image = [*_gamma(image, a), a]
    return _like(word, image)


def foata_inverse(word: Any) -> Any:
    """Return the word whose image under :func:`foata` is the given one.

    >>> words.foata_inverse([3, 4, 1, 2])
    [3, 1, 4, 2]

    It takes time O(n^2) for n letters.
    """
    # After _gamma, each piece starts with the letter that ended it. In the mirror image that letter
    # ends its piece again, so _gamma on the mirror image undoes the step.
    mirrored = _priced_letters(word)[::-1]
    result = []
    while mirrored:
        result.append(mirrored[0])
        mirrored = _gamma(mirrored[1:], mirrored[0])
    return _like(word, result[::-1])
