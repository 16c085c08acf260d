"""Links each public name in the manual to its entry, and fails the build on a broken link.

The pages say ``subset`` and `Limits <limits.rst>`__, with no roles, so that they also read as plain
files. Write :code:`arcs` for a word that only looks like a public name.
"""

import posixpath
import re

from docutils import nodes
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

import combinat_pmaj
from combinat_pmaj import Statistic

logger = logging.getLogger(__name__)

PACKAGE = "combinat_pmaj"
# A bare name belongs to the first of these that has it.
OWNERS = ["", "Parent", "Statistic", "Vertex", "SetPartition", "Distribution", "Weight", "Pattern"]
OWNERS += ["PartitionsMinMax", "guess", "guess.Formula"]
LETTERS = {"P": "SetPartition", "C": "Parent", "D": "Distribution", "v": "Vertex"}
HEADS = {*combinat_pmaj.__all__, "Parent", "Vertex", "guess", "words"} - {"limits"}
# Here a plain word is an argument, a field of JSON or a private name.
NO_PLAIN_WORDS = "reference/", "architecture", "contributing", "cli", "storage"


def entry_of(name: str, page: str, entries) -> str | None:
    """Return the full name. One that starts as a public name must exist."""
    head, _, rest = name.removeprefix(f"{PACKAGE}.").partition(".")
    owners = ["sage"] * (page == "sage") + ([""] if rest else OWNERS)
    if rest and head in LETTERS:
        head = LETTERS[head]
    if head == "limits":
        rest = ""
    options = (".".join(filter(None, [PACKAGE, owner, head, rest])) for owner in owners)
    found = next((option for option in options if option in entries), None)
    if found is None and head in HEADS:
        logger.warning("%s has no entry in the reference", name, location=page)
    return found


def link_names(app, doctree, page: str) -> None:
    entries = app.env.get_domain("py").objects
    for literal in list(doctree.findall(nodes.literal)):
        match = re.fullmatch(r'"?([A-Za-z][\w.]*)"?(\(.*| ==.*)?', literal.astext(), re.DOTALL)
        is_linked = isinstance(literal.parent, nodes.reference | nodes.title)
        if not match or is_linked or literal["classes"] or match[1].endswith(".py"):
            continue
        name, call = match.groups()
        if name.isalpha() and name.islower() and not call and page.startswith(NO_PLAIN_WORDS):
            continue
        if name in Statistic.names() and not call and page != "sage":
            target = "counting", "statistics"
        elif not match[0].startswith('"') and (found := entry_of(name, page, entries)):
            target = entries[found][:2]
            if entries[found].objtype == "class":  # its page opens with its table of methods
                target = target[0], ""
        else:
            continue
        literal.replace_self(make_refnode(app.builder, page, *target, literal.deepcopy()))


def link_summary(app, env, role, content):
    """A line in a table of methods has left its class, and so has a docstring of the plugin."""
    page, name, entries = role.get("refdoc", ""), role["reftarget"], env.get_domain("py").objects
    own = f"{PACKAGE}.{page.removeprefix('reference/').removeprefix('sage-')}.{name}"
    found = own if own in entries else entry_of(name, page, entries)
    if found and role["refdomain"] == "py":
        return make_refnode(app.builder, page, *entries[found][:2], content)
    return None


def link_pages(app, doctree, page: str) -> None:
    for link in doctree.findall(nodes.reference):
        if match := re.fullmatch(r"([\w/-]+)\.rst(#(.*))?", link.get("refuri", "")):
            target = posixpath.join(posixpath.dirname(page), match[1])
            if target not in app.env.found_docs or (
                match[3] and match[3] not in app.env.get_doctree(target).ids
            ):
                logger.warning("the link to %s is broken", match[0], location=page)
            link["refuri"] = app.builder.get_relative_uri(page, target) + (match[2] or "")


def setup(app) -> None:
    app.connect("missing-reference", link_summary)
    app.connect("doctree-resolved", link_pages)
    app.connect("doctree-resolved", link_names)
