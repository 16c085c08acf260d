import math
import os
import pickle
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import numpy
import pytest
import sympy
from matplotlib import patches, pyplot

from combinat_pmaj import (
    Distribution,
    LatticePath,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
)
from combinat_pmaj._cli import main
from combinat_pmaj._drawing.picture import Arc, Dot, Line
from combinat_pmaj._drawing.style import COLOURS

EVERYTHING = {"labels": True, "sigma": True, "crossings": True}
P = PerfectMatchings(40).random_element(seed=3)
DIPPING = LatticePath.from_minmax(4, [2, 3], [1, 4])
TRACE = SetPartition("14-26-35").foata_trace()
EMPTY = SetPartition([])
ODD_NAMES = ["größe", "gro\u0308ße", "cost in $", "$x^{2}_\\$", "λ ≤ 3 <|> ~%#&", "two\n\nlines"]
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


def test_distributions_on_one_axes_share_a_scale_and_take_a_style():
    figure = Distribution({0: 5 * 10**7}, "a").plot(label="small")
    [axes] = figure.axes
    Distribution({1: 2 * 10**9}, "b").plot(axes, label="large")
    Distribution({2: 10**8}, "b").plot(axes, color="black", alpha=1)
    assert [bar.get_height() for bar in axes.patches] == [0.05, 2, 0.1]
    assert (axes.get_ylabel(), axes.get_xlabel()) == ("count / $10^{9}$", "a, b")
    assert 2 < axes.get_ylim()[1] < 3
    colours = [bar.get_facecolor()[:3] for bar in axes.patches]
    assert (len(set(colours)), colours[2]) == (3, (0, 0, 0))
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["small", "large"]


@pytest.mark.parametrize("name", ODD_NAMES)
def test_a_name_is_the_label_of_its_axis_as_it_stands(name):
    for D in Distribution({0: 1}, name), Distribution({(0, 0): 1}, [name, name]):
        figure = D.plot()
        figure.canvas.draw()
        assert figure.axes[0].get_xlabel() == name


def test_a_notebook_shows_each_plot_once_and_can_save_it():
    script = """
from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure
shell, shown = InteractiveShell.instance(), []
shell.run_cell("from combinat_pmaj import *; from matplotlib import pyplot")
shell.run_cell("pyplot.close(pyplot.figure())")
shell.display_formatter.formatters["text/plain"].for_type(Figure, lambda *_: shown.append(1))
counts, ids = [], []
shell.display_pub.publish = lambda *_, transient={}, **__: ids.extend(transient.values())
for cell in [
    "SetPartitions(5).distribution().plot()",
    "for P in PerfectMatchings(4): P.plot()",
    "SetPartition('12').plot(); kept = len(pyplot.gcf().axes)",
    "f = SetPartition('12').plot(); handle = display(f, display_id='x'); same = pyplot.gcf() is f",
]:
    shown.clear()
    shell.run_cell(cell)
    counts.append(len(shown))
print("result", counts, shell.user_ns["kept"], shell.user_ns["same"], ids)
"""
    backend = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    output = subprocess.check_output([sys.executable, "-P", "-c", script], env=os.environ | backend)
    assert b"result [1, 3, 1, 2] 1 True ['x']" in output


@pytest.mark.parametrize("backend", ["module://not_installed", "nonsense", "gtk4agg"])
def test_a_file_is_drawn_whatever_the_backend(tmp_path, backend):
    command = [sys.executable, "-P", "-m", "combinat_pmaj", "show", "12", "--draw", "x.png"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"MPLBACKEND": backend}, check=True)
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("circular", [False, True])
def test_highlighted_arcs_are_in_colour(circular):
    svg = P.svg(highlight=P.crossings()[0], circular=circular, **EVERYTHING)
    strokes = [path.get("stroke")[1:] for path in elements(svg, "path")]
    assert (len(strokes), strokes.count(COLOURS["green"])) == (20, 2)
    assert (svg.count(COLOURS["red"]), svg.count("underline")) == (
        P.number_of_crossings(),
        P.pmaj(),
    )
    assert "~" in SetPartition("13-2").ascii_art(highlight=(1, 3))
    with pytest.raises(ValueError, match=r"\(1, 2\): it is no arc"):
        SetPartition("13-2").svg(highlight=[(1, 2)], circular=circular)


def test_a_crossing_is_marked_where_its_chords_meet():
    [panel] = P._picture(crossings=True, circular=True)
    chords = dict(zip(sorted(P.arcs()), (item for item in panel.items if isinstance(item, Line))))
    marks = [item for item in panel.items if isinstance(item, Dot) and item.colour == "red"]
    for mark, pair in zip(marks, P.crossings(), strict=True):
        for c in map(chords.get, pair):
            assert (mark.x - c.x) * c.dy == pytest.approx((mark.y - c.y) * c.dx, abs=1e-9)
    with pytest.raises(ValueError, match="circle"):
        P.ascii_art(circular=True)


def test_a_gallery_has_each_element_with_its_values():
    C, odd = PerfectMatchings(6), Statistic(lambda M: M.pmaj() % 2, name="<a_b & c>")
    svg = C.svg(statistics=["max_crossing", odd], highlight=[(1, 2)])
    captions = [text.text for text in elements(svg, "text") if "=" in text.text]
    assert captions == [f"{s.name} = {s(M)}" for M in C for s in (Statistic("max_crossing"), odd)]
    assert (len(elements(svg, "path")), svg.count(COLOURS["green"])) == (45, 3)
    assert len(C.plot(statistics="pmaj").axes[0].texts) == 15 * 7
    assert not elements(SetPartitions(2, 3).svg(), "text")
    with pytest.raises(ValueError, match="gallery of SetPartitions"):
        SetPartitions(15).svg()


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "class 8 1,2,3,5 4,6,7,8 --format latex",
        "class 8 1,2,3,5 4,6,7,8 --list --format latex",
        "class 30 1..15 16..30 --format longtable",
        "class 14 1..7 8..14 --list --format longtable",
        "show 14-27-38-56 1,12|2,11|3,4,5|6|7,8,9,10 --format latex",
        "table partitions 0..14 --stat crossings --format latex",
        "table partitions 90 --stat max_block_size --format longtable",
    ],
)
def test_a_table_compiles_and_fits_an_article(tmp_path, capsys, line):
    assert main(line.split()) == 0
    package = r"\usepackage{longtable}" * ("longtable" in line)
    preamble = rf"\documentclass{{article}}{package}\begin{{document}}"
    (tmp_path / "all.tex").write_text(preamble + capsys.readouterr().out + r"\end{document}")
    subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, check=True)
    assert "Overfull" not in (tmp_path / "all.log").read_text()


@pytest.mark.slow
def test_the_tikz_compiles(tmp_path):
    assert shutil.which("pdflatex"), "this test needs pdflatex and TikZ"
    body = "\n\n".join(
        [P.tikz(**EVERYTHING), P.foata_trace().tikz(), *(thing.tikz() for thing in DRAWABLE)]
        + [P.tikz(circular=True), SetPartitions(5).tikz(statistics=["max_crossing", lambda P: P])]
        + [SetPartitions(2).tikz(statistics=Statistic("pmaj", name=name)) for name in ODD_NAMES]
        + [Distribution({name: 1}, name)._repr_latex_() for name in ODD_NAMES]
    )
    preamble = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "all.tex").write_text(preamble + body + r"\end{document}")
    subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, check=True)
    assert "Overfull" not in (tmp_path / "all.log").read_text()


@pytest.mark.parametrize("density", [False, True])
def test_a_heat_map_with_a_norm_holds_the_counts_themselves(density):
    from matplotlib.colors import LogNorm

    D = SetPartitions(7).distribution("crossings", "pmaj")
    [image] = D.plot(norm=LogNorm(), density=density).axes[0].images
    shown = {(x, y): cell for (y, x), cell in numpy.ndenumerate(image.get_array()) if cell > 0}
    assert shown == {value: count / (877 if density else 1) for value, count in D.items()}
    [image] = D.plot(norm=None).axes[0].images
    assert image.get_array()[0, 0] == math.log10(429)
    with pytest.raises(ValueError, match="a norm needs floats.*10\\^-?400"):
        Distribution({(0, 0): 10**400, (0, 1): 1}).plot(norm="log", density=density)


def test_a_table_for_every_size_is_typeset_as_one_triangle():
    rows = PerfectMatchings(6).distribution_by_size("crossings")
    assert (isinstance(rows, list), repr(rows)) == (True, repr(list(rows)))
    assert sympy.latex(rows[::2]).splitlines() == [
        r"\begin{array}{r|rrrr}",
        r"n \backslash \mathrm{crossings} & 0 & 1 & 2 & 3 \\ \hline",
        r"0 & 1 &  &  &  \\",
        r"2 & 1 &  &  &  \\",
        r"4 & 2 & 1 &  &  \\",
        r"6 & 5 & 6 & 3 & 1 \\",
        r"\end{array}",
    ]
    assert rows[::-1][:3:2]._repr_latex_().splitlines()[2:4] == [
        r"6 & 5 & 6 & 3 & 1 \\",
        r"4 & 2 & 1 &  &  \\",
    ]
    del rows[:6]
    assert rows._latex_().splitlines()[2].startswith("6 & 5")
    assert rows[:0]._latex_().count("array") == 2
    loaded = pickle.loads(pickle.dumps(rows))
    assert (type(loaded), loaded) == (list, rows)
    assert b"._" not in pickle.dumps(rows, 0)


def test_a_triangle_has_columns_for_negative_values_and_a_large_one_is_text_in_a_notebook():
    rows = SetPartitions(2).distribution_by_size(1 - Statistic("blocks"))
    assert rows._latex_().splitlines()[1].endswith(r"& -1 & 0 & 1 \\ \hline")
    assert SetPartitions(60).distribution_by_size("crossings")._repr_latex_() is None
    for statistics in ["pmaj", "blocks"], [lambda P: tuple(P.shape())]:
        assert type(SetPartitions(3).distribution_by_size(*statistics)) is list
