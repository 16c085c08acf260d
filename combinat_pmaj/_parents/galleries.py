"""The picture of all the elements of a parent."""

from typing import Any

from .._drawing.layouts import gallery
from .._drawing.picture import Picture
from .._elements.conversions import read_pairs
from .._routes.parent_base import ParentBase
from .._statistics.statistic import resolve
from .._support import costs
from .._support.checks import check_ordered, cut, is_collection, quote
from .._support.containers import members


def gallery_of(parent: ParentBase, statistics: Any, options: dict[str, Any]) -> Picture:
    """Lay out the elements in order. An arc is highlighted in those that have it."""
    check_ordered(statistics, "the statistics")
    several = is_collection(statistics)
    shown = list(map(resolve, members(statistics, "the statistics") if several else [statistics]))
    highlight = set(read_pairs(options.pop("highlight", ()), "highlight"))
    marked = options.get("sigma") or options.get("crossings")
    each = 4 * parent._n + len(shown) + (parent._n**2 // 4 if marked else 0)
    costs.DRAWN_ITEM.times(parent._size_at_least() * each).check(f"the gallery of {parent}")
    elements = list(parent._iterate(0))
    if unused := highlight.difference(*(P.arcs() for P in elements)):
        raise ValueError(f"cannot highlight {quote(min(unused))}: no element has that arc")
    diagrams = [
        P._picture(highlight=highlight.intersection(P.arcs()), **options)[0] for P in elements
    ]
    columns = [[f"{s.name} = {cut(str(value))}" for value in s._values(elements)] for s in shown]
    return gallery(diagrams, list(zip(*columns)) or [()] * len(elements))
