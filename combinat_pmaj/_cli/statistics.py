"""Statistics and patterns, as the command line writes them."""

import re
from argparse import ArgumentTypeError
from typing import Any

from .. import Pattern, Statistic
from .._elements.letters import SeveralWords
from .._support.checks import quote
from .formats import once_each

_TERM = re.compile(r"([+-])\s*(?:(?:([0-9]+)\s*\*\s*)?([a-z_]+)|([0-9]+))\s*")
_SENSES = {"": Pattern, "arcs": Pattern.in_arcs, "word": Pattern.in_word}


def chosen(given: list[str | Pattern], *default: str) -> list[Statistic]:
    """Return the statistics of ``--stat`` and ``--pattern``, in their order."""
    statistics = [x if isinstance(x, Pattern) else _sum(x) for x in given or default]
    once_each([statistic.name for statistic in statistics])
    return statistics


def _sum(text: str) -> Statistic:
    """Read a name, or an integer combination of names, such as ``pmaj - 2*crossings + 1``."""
    if text.isidentifier():
        return Statistic(text)
    signed = re.sub(r"^(?![+-])", "+", text.strip())
    terms = _TERM.findall(signed)
    if _TERM.sub("", signed) or not any(name for _, _, name, _ in terms):
        raise ValueError(
            f"--stat takes a name or a sum such as 'pmaj - 2*crossings', not {quote(text)}"
        )
    total: Any = sum(
        int(sign + (factor or "1")) * Statistic(name) if name else int(sign + constant)
        for sign, factor, name, constant in terms
    )
    return Statistic(total, name=text.strip())


def pattern(text: str) -> Pattern:
    """Read ``13-24``, ``arcs:13-24`` or ``word:1212``."""
    sense, _, x = text.strip().rpartition(":")
    if sense not in _SENSES:
        raise ArgumentTypeError(f"{quote(sense)} is no sense of a pattern; write arcs: or word:")
    try:
        return _SENSES[sense](x, name=text.strip())
    except SeveralWords as error:
        each = " ".join(f"--avoid word:{word}" for word in error.words)
        raise ArgumentTypeError(
            f"{quote(x)} would be one pattern; repeat the option for each, as in {each}"
        ) from None
    except (TypeError, ValueError) as error:
        message = str(error).partition("; for a pattern in the growth word")
        advice = f"; for a pattern in the growth word, write word:{x}" if message[1] else ""
        said = re.sub(r"Pattern\.in_arcs\('(.*?)'\)", r"arcs:\1", message[0])
        raise ArgumentTypeError(said + advice) from None
