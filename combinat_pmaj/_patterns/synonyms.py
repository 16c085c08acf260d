"""The patterns that are named statistics, or whose avoidance is a bound on a named statistic.

The arcs 13-24 count crossings, and to avoid k arcs that all cross is to have ``max_crossing`` less
than k. The functions here translate in both directions, so that a route can take whichever form is
cheaper. A pattern is given as its ``Template``; see ``templates.py``.
"""

from .._statistics.statistic import NAMED, Statistic
from .templates import ARCS, BLOCKS, WORD, Template, earlier_points, template_of

# The pattern that each name counts. ``_in_arcs`` lets a pattern in blocks match one of these too.
_EQUAL = {
    "crossings": template_of(ARCS, [0, 1, 0, 1]),
    "nestings": template_of(ARCS, [0, 1, 1, 0]),
    "arcs": template_of(ARCS, [0, 0]),
    "transients": template_of(ARCS, [0, 0, 0]),
    "short_arcs": template_of(ARCS, [0, 0], adjacent=[(1, 2)]),
    "blocks": template_of(ARCS, [0], minima=[1]),
    "singletons": template_of(ARCS, [0], minima=[1], maxima=[1]),
}


def _in_arcs(template: Template) -> Template:
    """Return a pattern in blocks as a pattern in arcs, if it asks for all its arcs.

    Any other template is returned as it is. In general the two senses differ, but not for the
    patterns of this file, since arcs that cross or nest lie in different blocks.
    """
    ends = [i >= 0 for i in earlier_points(template.word())]
    all_arcs = ends == [point.ends_arc for point in template.points]
    return template._replace(sense=ARCS) if template.sense == BLOCKS and all_arcs else template


def equal_name(template: Template) -> str | None:
    """Return the name of the statistic that counts the occurrences of a pattern, or None."""
    return next((name for name, known in _EQUAL.items() if known == _in_arcs(template)), None)


def _all_in_pairs(name: str | None, arcs: int) -> Template | None:
    """Return the pattern of so many arcs that all cross, or that all nest.

    ``name`` is ``"max_crossing"`` or ``"max_nesting"``. For any other name, return None.
    """
    word = list(range(arcs))
    words = {"max_crossing": word + word, "max_nesting": word + word[::-1]}
    return template_of(ARCS, words[name]) if name in words else None


def bounded_name(template: Template) -> tuple[Statistic, int] | None:
    """Return a statistic and a bound, if to avoid the pattern is to stay within that bound.

    The pattern of k > 2 arcs that all cross gives ``max_crossing`` and k - 1, and likewise for arcs
    that all nest. Any other pattern gives None.
    """
    arcs = len(template.points) // 2
    for name in "max_crossing", "max_nesting":
        if arcs > 2 and _in_arcs(template) == _all_in_pairs(name, arcs):
            return NAMED[name], arcs - 1
    return None


def forbidden_by(name: str | None, top: int) -> Template | None:
    """Return a pattern that is avoided just where a named statistic is at most ``top``, or None."""
    return template_of_name(name) if top == 0 else _all_in_pairs(name, top + 1)


def template_of_name(name: str | None) -> Template | None:
    """Return the pattern that ``"crossings"`` or ``"nestings"`` counts, and None for other names.

    Of the names that equal a pattern, only these two have rules that read the order of the open
    arcs.
    """
    return _EQUAL[name] if name in ("crossings", "nestings") else None


def is_crossing(template: Template) -> bool:
    """Tell whether the avoiders of a pattern are the noncrossing partitions."""
    plain = [template_of(sense, [0, 1, 0, 1]) for sense in (BLOCKS, WORD)]
    return template in plain or equal_name(template) == "crossings"


def is_own_mirror(template: Template) -> bool:
    """Tell whether a pattern reads the same from the right.

    The answer is False for a pattern in the growth word, and for one with further conditions.
    """
    backwards = template.word()[::-1]
    letters = list(dict.fromkeys(backwards))
    mirror = template_of(template.sense, list(map(letters.index, backwards)))
    return template.sense != WORD and template == mirror
