"""Splits the text of a word into its letters, and refuses a text that has two meanings.

In ``"ABAB"`` each character is a letter, and in ``"10, 7, 10"`` each number is. But
``"ABAB CDCD"`` could have two letters or eight, so it is refused, and the message shows how to
write each. Most of this file looks for such texts.
"""

import re
from string import ascii_lowercase, digits
from typing import Any

from .._support.checks import check_ordered, quote
from .._support.containers import members
from .._support.limits import check

_LETTER = re.compile(r"""['"]?[+-]?\w+([./]\d+)?['"]*""")  # such as 10, -1, x_1, 1/2 or '0'
_QUOTES = "\"'`‘’“”"
# A word with punctuation around it, as when it is copied from a sentence
_WRAPPED = re.compile(
    rf"""[{_QUOTES}][^{_QUOTES}]+[{_QUOTES}]  # in quotes, with no other among its letters
    | [^.]+\.  # before its only full stop
    | (?!\w+$|[(\[]\d[)\]]$) [{_QUOTES}$(\[{{]* \w+ [{_QUOTES}$)\]}}.;:]*  # one run between marks
    """,
    re.VERBOSE,
)
_BETWEEN_WORDS = re.compile(rf"[\s,;/|{_QUOTES}()\[\]{{}}]+|(?<=\w)-(?=\w)")


class SeveralWords(ValueError):
    """The error for a text that could be one word with long letters, or else several words.

    ``words`` lists those words, for a caller that can take them one by one.
    """

    def __init__(self, message: str, words: list[str]) -> None:
        super().__init__(message)
        self.words = words

    def __reduce__(self) -> tuple[Any, ...]:
        return ValueError, self.args  # a pickle names nothing private


def letters_of(word: Any) -> list[Any]:
    """Return the letters of a word, which is a text or an ordered collection of letters."""
    check_ordered(word, "a word")
    return members(_split(word) if isinstance(word, str) else word, "a word")


def _split(text: str) -> list[str]:
    """Split a text into characters, or at its commas and spaces if it has any."""
    check("points", len(text) // 2, "the word", at_least=True)
    text = text.strip()
    _check_pieces(text)
    if re.search(r"\w", text) and _WRAPPED.fullmatch(text):
        raise ValueError(
            f"the punctuation around {quote(text)} is no letter of a word; leave it out, or pass "
            "a list of the letters"
        )
    if not re.search(r"[,\s]|^(\[\d\]|\(\d\))$", text):
        return _without_punctuation(text, list(text))
    if text[0] + text[-1] in ("[]", "()"):  # a printed list
        text = text[1:-1].strip().removesuffix(",")
    elif _is_word_and_values(text):
        raise ValueError(
            f"{quote(text)} could be the word {quote(text.partition(',')[0])} with a value; "
            "write that word alone, or the letters in brackets"
        )
    letters = re.split(r"\s*,\s*|\s+", text) if text else []
    if "" in letters:
        raise ValueError(f"a letter of the word {quote(text)} is missing beside a comma")
    if any(re.search(r"[][(){}]", letter) for letter in letters):
        raise ValueError(f"the word {quote(text)} has brackets among its letters; pass a list")
    return _without_punctuation(text, letters)


def _check_pieces(text: str) -> None:
    """Refuse a text whose pieces are growth words, or the stanzas of a rhyme scheme."""
    pieces = list(filter(None, _BETWEEN_WORDS.split(text.removesuffix("."))))
    if len(pieces) < 2:
        return
    are_long, joined = min(map(len, pieces)) > 2, "".join(pieces)
    ways = f"for one word write {quote(joined)}, and for these letters pass {quote(pieces)}"
    if are_long and all(map(_is_growth_word, pieces)):
        raise SeveralWords(
            f"{quote(text)} could be several words, to read one by one; {ways}", pieces
        )
    are_stanzas = are_long or (pieces == text.split() and len(joined) > len(pieces))
    if are_stanzas and joined.isalpha() and _is_growth_word(joined):
        raise ValueError(f"{quote(text)} could be a rhyme scheme in stanzas; {ways}")


def _is_growth_word(text: str) -> bool:
    """Tell whether a text's characters first appear in the order 012..., 123... or abc...."""
    seen = "".join(dict.fromkeys(text.lower()))
    return any(order.startswith(seen) for order in (digits, digits[1:], ascii_lowercase))


def _without_punctuation(text: str, letters: list[str]) -> list[str]:
    """Return the letters unchanged, but refuse punctuation among them if the text has a digit.

    Beside digits, a punctuation mark is a separator or a remark, and never a letter.
    """
    if re.search(r"\d", text):
        for letter in dict.fromkeys(letters):
            if not _LETTER.fullmatch(letter):
                raise ValueError(
                    f"{quote(letter)} is no letter of a word, in {quote(text)}; write the letters "
                    "alone, as in '010' or '0,1,0', or pass a list of them"
                )
    return letters


def _is_word_and_values(text: str) -> bool:
    """Tell whether a growth word stands before shorter cells, as in the row '0101,1'."""
    first, *others = (cell.strip() for cell in text.split(","))
    is_longest = bool(others) and first.isdecimal() and len(first) > max(map(len, others))
    return is_longest and _is_growth_word(first) and (len(first) > 2 or first[0] == "0")
