import ast
import code
import doctest
import importlib
import inspect
import os
import pkgutil
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Mapping
from pathlib import Path

import literal
import networkx
import pytest
from matplotlib import pyplot

import combinat_pmaj
from combinat_pmaj import guess, words
from combinat_pmaj._kernels import COMPILED

pytestmark = [pytest.mark.interpreter, pytest.mark.dependencies]

ROOT = Path(__file__).parent.parent
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PAGES = [ROOT / "README.rst", *sorted((ROOT / "doc").glob("*.rst"))]


def modules(package):
    yield package.__name__
    for found in pkgutil.iter_modules(package.__path__, package.__name__ + "."):
        if not found.ispkg:
            yield found.name
        elif found.name != "combinat_pmaj.sage":
            yield from modules(importlib.import_module(found.name))


def output(*command, **options):
    return subprocess.check_output(list(map(str, command)), text=True, **options)


def python(script, **environment):
    return output(sys.executable, "-P", "-c", script, env=os.environ | environment)


@pytest.mark.kernels
def test_the_installed_package_is_the_expected_build():
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cl")[0]
    can_compile = (
        shutil.which(compiler) and Path(sysconfig.get_path("include"), "Python.h").exists()
    )
    build = os.environ.get("EXPECTED_BUILD") or (
        "compiled" if can_compile or COMPILED else "pure Python"
    )
    assert output(sys.executable, "-P", "-m", "combinat_pmaj", "--version").endswith(f"({build})\n")
    installed = Path(combinat_pmaj.__file__).parent
    assert (installed / "py.typed").exists()
    for source in (ROOT / "combinat_pmaj").rglob("*.py"):
        copy = installed / source.relative_to(ROOT / "combinat_pmaj")
        assert copy.read_text() == source.read_text(), "the install is stale: run make test"


@pytest.mark.parametrize("name", list(modules(combinat_pmaj)))
@pytest.mark.kernels
def test_docstring_examples(name):
    names = {name: getattr(combinat_pmaj, name) for name in [*combinat_pmaj.__all__, "words"]}
    assert (
        doctest.testmod(importlib.import_module(name), globs=names, optionflags=FLAGS).failed == 0
    )
    pyplot.close("all")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_manual_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert doctest.testfile(str(page), module_relative=False, optionflags=FLAGS).failed == 0
    pyplot.close("all")


class Prompt(code.InteractiveConsole):
    """Python's prompt, which only parses what it is given."""

    def runcode(self, compiled):
        pass

    def showsyntaxerror(self, *arguments, **keywords):
        raise


def test_every_block_of_the_manual_can_be_pasted_at_the_prompt():
    """The copy button takes the lines that have a prompt. Only a blank line ends a loop."""
    settings = (ROOT / "doc" / "conf.py").read_text()
    prompt = re.compile(re.search(r'copybutton_prompt_text = r"(.*)"', settings)[1])
    sources = [*PAGES, *(ROOT / "combinat_pmaj").rglob("*.py")]
    paragraphs = [text for path in sources for text in path.read_text().split("\n\n")]
    blocks = [text for text in paragraphs if re.search(r"(?m)^ *>>> ", text)]
    assert len(blocks) > 400
    for block in blocks:
        console, lines = Prompt(), map(str.lstrip, block.splitlines())
        waiting = [console.push(line[m.end() :]) for line in lines if (m := prompt.match(line))]
        assert not waiting[-1], block


def shell_examples():
    """Yield each '$ combinat-pmaj ...' line of the manual, with the lines under it."""
    for page in PAGES:
        lines = page.read_text().splitlines()
        for k, line in enumerate(lines):
            indent, found, command = line.partition("$ combinat-pmaj ")
            if found:
                shown = []
                for following in lines[k + 1 :]:
                    if following and (not following.startswith(indent) or "$ c" in following):
                        break
                    shown.append(following)
                yield command, "\n".join(shown).strip()


@pytest.mark.parametrize(("command", "shown"), list(shell_examples()))
def test_manual_commands(command, shown, tmp_path):
    arguments = [sys.executable, "-m", "combinat_pmaj", *shlex.split(command)]
    result = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    assert doctest.OutputChecker().check_output(shown, result.stdout + result.stderr, FLAGS)


def test_the_manuals_pictures_are_what_the_code_draws():
    pictures = dict(runpy.run_path(ROOT / "doc" / "draw.py")["pictures"]())
    pyplot.close("all")
    texts = {path: picture for path, picture in pictures.items() if isinstance(picture, str)}
    assert ROOT / "doc" / "example.svg" in texts
    assert [path for path in texts if path.read_text() != texts[path]] == [], "run make pictures"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    for name, anchor in re.findall(r"<([\w/]+\.rst)#?([\w-]*)>`", page.read_text()):
        lines = (page.parent / name).read_text().lower().replace(" ", "-").splitlines()
        assert anchor in lines


def test_the_manuals_picture_of_the_fields_is_true():
    picture = (ROOT / "doc" / "statistics.rst").read_text().partition("code-block:: text\n\n")[2]
    rows = [line.split() for line in picture.partition("\n\n")[0].splitlines()[5:]]
    vertices = combinat_pmaj.SetPartition("137-25-46-8").vertices()
    shown = {
        name: [eval(cell, {"yes": True, "no": False}) for cell in cells] for name, *cells in rows
    }
    assert shown == {name: [getattr(v, name) for v in vertices] for name in literal.Vertex._fields}


def test_every_public_name_has_an_example():
    things = [
        getattr(module, name) for module in (combinat_pmaj, guess, words) for name in module.__all__
    ]
    things += combinat_pmaj.Parent, combinat_pmaj.Vertex
    for cls in [thing for thing in things if inspect.isclass(thing)]:
        for base in cls.__mro__:
            if base.__module__.startswith("combinat_pmaj"):
                names = [name for name in vars(base) if not name.startswith("_")]
                members = [getattr(cls, name) for name in names]
                things += [m for m in members if inspect.isroutine(m) or isinstance(m, property)]
    assert [thing for thing in things if ">>>" not in (inspect.getdoc(thing) or "")] == []


ABOVE_AN_ELEMENT = "_parents.", "_patterns.", "_statistics."  # what it imports late


def import_graph():
    """From each module to those of the package that it imports anywhere, even late."""
    files = (ROOT / "combinat_pmaj").rglob("*.py")
    paths = {".".join(f.relative_to(ROOT).with_suffix("").parts): f for f in files}
    graph = networkx.DiGraph()
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = ".".join([*name.split(".")[: -node.level], *filter(None, [node.module])])
                for alias in node.names:
                    options = f"{base}.{alias.name}", f"{base}.{alias.name}.__init__", base
                    target = next((o for o in options if o in paths), f"{base}.__init__")
                    graph.add_edge(*(m.removeprefix("combinat_pmaj.") for m in (name, target)))
    return graph


def test_imports_have_no_circle_but_the_late_ones_of_an_element():
    graph = import_graph()
    finding = [m for m in graph["_elements.partition"] if m.startswith(ABOVE_AN_ELEMENT)]
    graph.remove_edges_from(("_elements.partition", module) for module in finding)
    assert list(networkx.simple_cycles(graph)) == []


def floors():
    """Return the rows of the manual's table, from the top, each as the modules that it names."""
    page = (ROOT / "doc" / "architecture.rst").read_text()
    rows = page.partition("\nFloors\n")[2].split("\n==")[1].splitlines()[1:]
    named = [re.findall(r"``(\S+?)(?:/|\.py)``", row.partition("  ")[0]) for row in rows]
    return [[name.replace("/", ".") for name in row] for row in named if row]


def test_imports_point_down_the_manuals_table():
    parts = {name: row for row, names in enumerate(floors()) for name in names}

    def part(module):
        [name] = [name for name in parts if f"{module}.".startswith(f"{name}.")]
        return name

    graph = import_graph()
    assert {part(module) for module in graph} == set(parts)
    for module, imported in graph.edges:
        if not (module == "_elements.partition" and imported.startswith(ABOVE_AN_ELEMENT)):
            ours, theirs = part(module), part(imported)
            assert ours == theirs or parts[ours] < parts[theirs], (module, imported)


def test_the_walk_knows_no_element():
    for module, imported in import_graph().edges:
        if module.startswith("_walk."):
            assert imported.startswith(("_walk", "_arithmetic", "_kernels", "_support")), module


def test_the_mathematics_of_the_walk_knows_no_budget():
    mathematics = "readings", "graph", "states", "unfolding", "semirings", "sums", "order"
    for module, imported in import_graph().edges:
        if module.startswith(tuple(f"_walk.{name}" for name in mathematics)):
            assert imported not in ("_support.costs", "_support.limits", "_support.watch")


def test_importing_loads_no_heavy_dependency():
    loaded = python("import sys, combinat_pmaj; print(*sys.modules)").split()
    assert not {"sympy", "flint", "networkx", "gmpy2", "joblib", "tqdm", "matplotlib", "sage"} & {
        *loaded
    }
    assert "inspect" not in loaded  # dataclasses would bring it, and a sixth more time


@pytest.mark.parametrize(
    ("missing", "call", "advice"),
    [
        ("sage", "import combinat_pmaj.sage", "[sage]"),
        ("matplotlib", "combinat_pmaj.SetPartition('1').plot()", "pip install matplotlib"),
    ],
)
def test_a_missing_extra_says_what_to_install(missing, call, advice):
    script = f"import sys, combinat_pmaj\nsys.modules[{missing!r}] = None\ntry: {call}\n"
    assert advice in python(script + "except ImportError as error: print(error)")


@pytest.mark.parametrize("ground", ["python", "gmpy", "flint"])
def test_large_coefficients_survive_each_of_sympys_ground_types(ground):
    script = "from combinat_pmaj import *; print(SetPartitions(40).generating_function().eval(1))"
    assert python(script, SYMPY_GROUND_TYPES=ground) == "157450588391204931289324344702531067\n"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_each_distribution_runs_outside_the_checkout(kind, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    if kind == "git":
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in ["init"], ["add", "."], [*identity, "commit", "-m", "Test"]:
            output("git", *step, cwd=source)
        target = f"git+{source.as_uri()}"
    else:
        output(sys.executable, "-m", "build", f"--{kind}", source)
        [target] = (source / "dist").iterdir()
    output(sys.executable, "-m", "venv", tmp_path / "env")
    output(tmp_path / "env/bin/pip", "install", target)
    shutil.rmtree(source)
    command = tmp_path / "env/bin/combinat-pmaj"
    assert ("compiled" in output(command, "--version", cwd=tmp_path)) == COMPILED
    assert output(command, "table", "partitions", 4, cwd=tmp_path).split()[2:] == [
        "0",
        "14",
        "1",
        "1",
    ]
    assert list(tmp_path.glob("env/lib/*/site-packages/combinat_pmaj/py.typed"))


def public_classes():
    things = [getattr(module, name) for module in (combinat_pmaj, guess) for name in module.__all__]
    classes = [x for x in things if inspect.isclass(x) and not issubclass(x, Exception | tuple)]
    return [*classes, combinat_pmaj.Parent, combinat_pmaj.Vertex]


@pytest.mark.parametrize("cls", public_classes(), ids=lambda cls: cls.__name__)
def test_the_table_of_a_class_in_the_reference_has_each_of_its_methods(cls):
    page = (ROOT / "doc" / "reference" / f"{cls.__name__}.rst").read_text()
    documented = [base for base in (*public_classes(), Mapping) if base in cls.__mro__[1:]]
    own = {name for name in dir(cls) if not name.startswith("_")}
    inherited = {name for base in documented for name in dir(base)}
    assert own - inherited <= set(re.findall(rf"~{cls.__name__}\.(\w+)", page))


@pytest.mark.parametrize("module", [combinat_pmaj, guess, words], ids=lambda m: m.__name__)
def test_the_table_of_a_module_in_the_reference_has_each_of_its_names(module):
    page = (ROOT / "doc" / "reference" / f"{module.__name__.split('.')[-1]}.rst").read_text()
    assert set(module.__all__) - {"limits"} == set(re.findall(r"(?m)^   (\w+)$", page))


def test_the_guessers_load_on_first_use():
    script = "import combinat_pmaj as c; print(c.guess.__name__, hasattr(c, 'guesses'))"
    assert python(script).split() == ["combinat_pmaj.guess", "False"]
