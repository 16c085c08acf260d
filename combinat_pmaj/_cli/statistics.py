"""Statistics and patterns, as the command line writes them."""

from argparse import ArgumentTypeError

from .. import Pattern, Statistic
from .._internal import quote
from .formats import once_each

_SENSES = {"": Pattern, "arcs": Pattern.in_arcs, "word": Pattern.in_word}


def chosen(given: list[str | Pattern], *default: str) -> list[Statistic]:
    """Return the statistics of ``--stat`` and ``--pattern``, in their order."""
    statistics = [x if isinstance(x, Pattern) else Statistic(x) for x in given or default]
    once_each([statistic.name for statistic in statistics])
    return statistics


def pattern(text: str) -> Pattern:
    """Read ``13-24``, ``arcs:13-24`` or ``word:1212``."""
    sense, _, x = text.strip().rpartition(":")
    if sense not in _SENSES:
        raise ArgumentTypeError(f"{quote(sense)} is no sense of a pattern; write arcs: or word:")
    try:
        return _SENSES[sense](x, name=text.strip())
    except (TypeError, ValueError) as error:
        message = str(error).partition("; for a pattern in the growth word")
        advice = f"; for a pattern in the growth word, write word:{x}" if message[1] else ""
        raise ArgumentTypeError(message[0] + advice) from None
