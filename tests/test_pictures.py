import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from matplotlib import patches, pyplot

from combinat_pmaj import Distribution, LatticePath, PerfectMatchings, SetPartition, SetPartitions
from combinat_pmaj._drawing.picture import Arc, Dot
from combinat_pmaj._drawing.style import COLOURS

EVERYTHING = {"labels": True, "sigma": True, "crossings": True}
P = PerfectMatchings(40).random_element(seed=3)
DIPPING = LatticePath.from_minmax(4, [2, 3], [1, 4])
TRACE = SetPartition("14-26-35").foata_trace()
EMPTY = SetPartition([])
DRAWABLE = [P, DIPPING, TRACE, EMPTY, EMPTY.lattice_path(), EMPTY.foata_trace()]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def elements(svg, tag):
    return ElementTree.fromstring(svg).findall("{http://www.w3.org/2000/svg}" + tag)


def test_every_format_draws_each_arc_crossing_and_descent():
    arcs, crossings, descents = len(P.arcs()), P.number_of_crossings(), P.pmaj()
    svg, tikz, text = P.svg(**EVERYTHING), P.tikz(**EVERYTHING), P.ascii_art(**EVERYTHING)
    [axes] = P.plot(**EVERYTHING).axes
    curves = [patch for patch in axes.patches if isinstance(patch, patches.Arc)]
    assert len(elements(svg, "path")) == tikz.count(" arc ") == len(curves) == arcs
    assert svg.count(COLOURS["red"]) == tikz.count("[pmajred]") == text.count("X") == crossings
    assert svg.count("underline") == tikz.count("underline") == text.count("*") == descents
    assert len(axes.lines) == descents


def test_a_crossing_is_marked_where_its_arcs_meet():
    [panel] = P._picture(crossings=True)
    marks = [item for item in panel.items if isinstance(item, Dot) and item.y]
    for mark, pair in zip(marks, P.crossings(), strict=True):
        assert [Arc(i, 0, j).height_at(mark.x) for i, j in pair] == pytest.approx([mark.y] * 2)


def test_the_path_is_marked_only_below_the_axis():
    assert DIPPING.svg().count(COLOURS["red"]) == DIPPING.ascii_art().count("!") == 4
    assert COLOURS["red"] not in P.lattice_path().svg()


def test_the_trace_colours_the_new_and_critical_arcs():
    strokes = [path.get("stroke")[1:] for path in elements(TRACE.svg(), "path")]
    assert [strokes.count(COLOURS[name]) for name in ("green", "red", "blue")] == [3, 2, 1]
    assert [TRACE.ascii_art().count(name) for name in ("R0", "R1", "R2")] == [0, 2, 1]


@pytest.mark.parametrize("thing", DRAWABLE, ids=lambda thing: type(thing).__name__)
def test_everything_draws_on_given_axes(thing):
    figure, axes = pyplot.subplots()
    assert thing.plot(axes) is figure
    figure.canvas.draw()
    assert len(axes.texts) == len(elements(thing.svg(), "text"))
    assert thing.ascii_art().isascii()


def test_a_notebook_gets_a_picture_unless_it_is_huge():
    assert P._repr_svg_() == P.svg()
    assert P._repr_html_().startswith("<img")
    assert SetPartitions(1000).first()._repr_html_() is None


def test_distributions_plot_as_bars_and_heat_maps():
    [axes] = SetPartitions(5).distribution().plot().axes
    assert [bar.get_height() for bar in axes.patches] == [42, 9, 1]
    [image] = Distribution({(0, 0): 10**400, (2, 1): 10}).plot().axes[0].images
    assert image.get_array().tolist() == [[400, None, None], [None, None, 1]]
    assert Distribution({0: 3 * 10**400}).plot().axes[0].patches[0].get_height() == 3


@pytest.mark.slow
def test_the_tikz_compiles(tmp_path):
    assert shutil.which("pdflatex"), "this test needs pdflatex and TikZ"
    body = "\n\n".join(
        [P.tikz(**EVERYTHING), P.foata_trace().tikz(), *(thing.tikz() for thing in DRAWABLE)]
    )
    preamble = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "all.tex").write_text(preamble + body + r"\end{document}")
    subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, check=True)
    assert "Overfull" not in (tmp_path / "all.log").read_text()
