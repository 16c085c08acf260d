"""The one table of patterns that are known statistics, or whose avoiders have a bound on one."""

from .._statistics.statistic import NAMED, Statistic
from .templates import ARCS, BLOCKS, WORD, Template, earlier_points, template_of

# Each has the value of the name. Where its arcs are asked for, it may be in any sense.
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
    """Return the same in the sense of arcs, if all its arcs are asked for.

    That is exact for the patterns here, since arcs that cross or nest lie in different blocks.
    """
    ends = [i >= 0 for i in earlier_points(template.word())]
    all_arcs = ends == [point.ends_arc for point in template.points]
    return template._replace(sense=ARCS) if template.sense == BLOCKS and all_arcs else template


def equal_name(template: Template) -> str | None:
    """Return the name of the statistic that counts the occurrences, if there is one."""
    return next((name for name, known in _EQUAL.items() if known == _in_arcs(template)), None)


def _all_in_pairs(name: str | None, arcs: int) -> Template | None:
    """Return so many arcs that all cross, or all nest, given the name of their maximum."""
    word = list(range(arcs))
    words = {"max_crossing": word + word, "max_nesting": word + word[::-1]}
    return template_of(ARCS, words[name]) if name in words else None


def bounded_name(template: Template) -> tuple[Statistic, int] | None:
    """Return a maximum and a bound on it, if that is what avoiding the pattern means."""
    arcs = len(template.points) // 2
    for name in "max_crossing", "max_nesting":
        if arcs > 2 and _in_arcs(template) == _all_in_pairs(name, arcs):
            return NAMED[name], arcs - 1
    return None


def forbidden_by(name: str | None, top: int) -> Template | None:
    """Return the pattern whose avoiders are those with a name at most ``top``, if there is one."""
    return template_of_name(name) if top == 0 else _all_in_pairs(name, top + 1)


def template_of_name(name: str | None) -> Template | None:
    """Return the pattern that a name counts, if its rules read the order of the arcs."""
    return _EQUAL[name] if name in ("crossings", "nestings") else None


def is_crossing(template: Template) -> bool:
    """Tell whether its avoiders are the noncrossing partitions."""
    plain = [template_of(sense, [0, 1, 0, 1]) for sense in (BLOCKS, WORD)]
    return template in plain or equal_name(template) == "crossings"


def is_own_mirror(template: Template) -> bool:
    """Tell whether a pattern with no condition reads the same from the right."""
    backwards = template.word()[::-1]
    letters = list(dict.fromkeys(backwards))
    mirror = template_of(template.sense, list(map(letters.index, backwards)))
    return template.sense != WORD and template == mirror
