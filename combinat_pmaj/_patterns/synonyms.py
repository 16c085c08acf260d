"""The one table of patterns that are known statistics, and of ways to walk those beside others."""

from functools import cache

from .._statistics.statistic import NAMED, Statistic
from .template import ARCS, BLOCKS, Template, earlier_points, template_of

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


def bounded_name(template: Template) -> tuple[Statistic, int] | None:
    """Return a maximum and a bound on it, if that is what avoiding the pattern means."""
    arcs = list(range(len(template.points) // 2))
    for name, word in ("max_crossing", arcs + arcs), ("max_nesting", arcs + arcs[::-1]):
        if len(arcs) > 2 and _in_arcs(template) == template_of(ARCS, word):
            return NAMED[name], len(arcs) - 1
    return None


def template_of_name(name: str | None) -> Template | None:
    """Return the pattern for a name whose own rule cannot be walked beside a pattern."""
    return _EQUAL[name] if name in ("crossings", "nestings") else None


@cache
def by_depth(name: str | None) -> Statistic | None:
    """Return another rule for such a name, which reads the line of the arcs by age."""
    if name == "crossings":
        return Statistic.of_vertices(lambda v: v.closes * (v.height - v.depth), name=name)
    return Statistic.of_vertices(lambda v: v.depth, name=name) if name == "nestings" else None
