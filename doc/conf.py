"""Sphinx settings, and the directive that draws the manual's pictures with the library."""

import io
from base64 import b64encode

from docutils import nodes
from docutils.parsers.rst import Directive
from matplotlib import pyplot

import combinat_pmaj

project = "combinat_pmaj"
release = combinat_pmaj.__version__
extensions = ["sphinx.ext.autodoc"]
html_show_copyright = False
html_theme_options = {"page_width": "1100px"}
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"


class Picture(Directive):
    """``.. picture:: EXPRESSION`` shows the SVG text or matplotlib figure that it evaluates to."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        result = eval(self.arguments[0], vars(combinat_pmaj) | {"pyplot": pyplot})
        if not isinstance(result, str):
            result.savefig(buffer := io.StringIO(), format="svg")
            result = buffer.getvalue()
        source = "data:image/svg+xml;base64," + b64encode(result.encode()).decode()
        return [nodes.paragraph("", "", nodes.image(uri=source, alt=self.arguments[0]))]


def setup(app) -> None:
    app.add_directive("picture", Picture)
