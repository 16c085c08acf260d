"""What a release has stored must open for ever. Add files to stored/, and never change one."""

import copy
import json
import operator
import pickle
import pickletools
from fractions import Fraction
from pathlib import Path

import pytest

import combinat_pmaj
from combinat_pmaj import SetPartition, guess
from combinat_pmaj._cli import main

pytestmark = [pytest.mark.kernels, pytest.mark.interpreter]

STORED = Path(__file__).parent / "stored"


def evaluated(expression):
    return eval(
        expression,
        vars(combinat_pmaj) | {"operator": operator, "Fraction": Fraction, "guess": guess},
    )


def stored(name):
    return json.loads((STORED / name).read_text()).items()


PICKLES = [pair for version in range(1, 7) for pair in stored(f"pickles-{version}.json")]
OUTPUTS = [pair for version in (1, 2, 5, 6) for pair in stored(f"output-{version}.json")]


@pytest.mark.parametrize(("expression", "text"), PICKLES)
def test_a_stored_pickle_opens_whole(expression, text):
    loaded, fresh = pickle.loads(text.encode()), evaluated(expression)
    assert (type(loaded), loaded, repr(loaded)) == (type(fresh), fresh, repr(fresh))
    if isinstance(fresh, SetPartition):
        assert loaded.parent() == fresh.parent()
    assert getattr(loaded, "statistics", None) == getattr(fresh, "statistics", None)


@pytest.mark.parametrize("expression", dict(PICKLES))
def test_a_new_pickle_names_nothing_private(expression):
    thing = evaluated(expression)
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        data = pickle.dumps(thing, protocol)
        assert pickle.loads(data) == copy.copy(thing) == copy.deepcopy(thing) == thing
        texts = [text for _, text, _ in pickletools.genops(data) if isinstance(text, str)]
        assert not [text for text in texts if "._" in text or ":_" in text]


class Marked(SetPartition):
    __slots__ = ("__dict__", "mark")

    def __init__(self, mark, x):
        super().__init__(x)
        self.mark, self.notes = mark, [mark]


class Doubled(combinat_pmaj.SetPartitions):
    def __init__(self, m):
        super().__init__(2 * m, [2] * m)
        self.m = m


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_users_subclass_keeps_its_class_and_its_attributes(duplicate):
    P = duplicate(Marked("red", "13-24"))
    assert (type(P), P, P.mark, P.notes) == (Marked, SetPartition("13-24"), "red", ["red"])
    C = Doubled(3)
    first, counts = C.first(), C.distribution()
    D = duplicate(C)
    assert (type(D), D, D.m, D.distribution()) == (Doubled, C, 3, counts)
    assert duplicate(first).parent() == C
    assert duplicate(C.subset(pmaj=1)) == C.subset(pmaj=1)
    assert b"._" not in pickle.dumps([P, C], 0).replace(b"copy_reg\n__", b"")


def test_a_users_subclass_of_a_parent_runs_on_two_jobs():
    class Local(combinat_pmaj.PerfectMatchings):
        pass

    assert Local(8).distribution(lambda P: P.pmaj(), n_jobs=2) == Local(8).distribution()


def test_an_element_of_a_subset_by_a_lambda_pickles():
    C = combinat_pmaj.PerfectMatchings(4)
    loaded = pickle.loads(pickle.dumps(C.subset(lambda P: P.pmaj()).first()))
    assert (loaded, loaded.parent()) == (SetPartition("13-24"), C)


@pytest.mark.parametrize(("expression", "table"), stored("ranks-1.json"))
def test_stored_ranks_mean_the_same_elements(expression, table):
    C = evaluated(expression)
    for rank, text in table.items():
        assert (C.unrank(int(rank)), C.rank(text)) == (SetPartition(text), int(rank))


@pytest.mark.parametrize(("line", "document"), OUTPUTS)
def test_json_output_keeps_its_stored_fields(capsys, line, document):
    assert main([*line.split(), "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out).items() >= document.items()
    assert document["format_version"] == 1
    for row in document.get("elements", []):
        assert SetPartition(row["partition"]).foata() == SetPartition(row["foata"])
