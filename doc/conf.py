"""Sphinx settings. The build needs neither a network nor Sage, and the pages need no network."""

import sys
from pathlib import Path

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml

import combinat_pmaj

sys.path.append(str(Path(__file__).parent))

project = "combinat_pmaj"
release = combinat_pmaj.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx_copybutton", "linking"]
nitpicky = True

add_module_names = False
autodoc_member_order = "bysource"
autodoc_mock_imports = ["sage"]
autodoc_typehints = "none"
autosummary_generate = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_search_scorer = str(Path(__file__).parent / "search_order.js")
html_math_renderer = "mathml"

copybutton_prompt_is_regexp = True
copybutton_prompt_text = r">>> |\.\.\.(?: |$)|sage: |\.\.\.\.: |\$ "


def as_mathml(translator, node) -> None:
    """Browsers typeset MathML by themselves, with no script and no download."""
    is_block = isinstance(node, nodes.math_block)
    mathml = tex2mathml(node.astext(), is_block)
    translator.body.append(f'<div class="formula">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app) -> None:
    app.add_html_math_renderer("mathml", (as_mathml, None), (as_mathml, None))
