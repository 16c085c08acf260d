"""The forms that ``--notation`` asks for, since they could be taken for blocks."""

import re

from .. import SetPartition
from .._support.checks import quote


def _involution(text: str) -> SetPartition:
    if not re.fullmatch(r"[\[(]?[0-9,\s]*[\])]?", text.strip()):
        raise ValueError(f"{quote(text)} is no list of partners, such as 3,4,1,2")
    partners = dict(enumerate(map(int, re.findall(r"[0-9]+", text)), 1))
    for i, j in partners.items():
        if partners.get(j) != i:
            raise ValueError(
                f"{quote(text)} is no involution: {i} goes to {j}, which does not go back"
            )
    return SetPartition.from_arcs([(i, j) for i, j in partners.items() if i < j], len(partners))


NOTATIONS = {"word": SetPartition.from_word, "involution": _involution}
