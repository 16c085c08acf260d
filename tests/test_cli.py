import csv
import io
import json
import math
import subprocess
import sys

import pytest

import combinat_pmaj
from combinat_pmaj import PartitionsMinMax, Pattern, PerfectMatchings, SetPartition, SetPartitions
from combinat_pmaj._cli import main

pytestmark = pytest.mark.interpreter

COMMAND = [sys.executable, "-P", "-m", "combinat_pmaj"]


@pytest.fixture
def cli(capsys):
    def run(line, *more, status=0):
        assert main([*line.split(), *map(str, more)]) == status
        out, err = capsys.readouterr()
        assert (out if status else err) == ""
        return err if status else out

    return run


def test_class_lists_each_element_in_every_format(cli):
    line = "class 8 1,2,3,5 4,6,7,8 --list --format"
    C = PartitionsMinMax(8, {1, 2, 3, 5}, {4, 6, 7, 8})
    expected = [[P, P.number_of_crossings(), P.pmaj(), P.foata()] for P in C]
    tables = [
        [row.split() for row in cli(line, "text").splitlines()[-18:]],
        list(csv.reader(io.StringIO(cli(line, "csv"))))[1:],
        [row.values() for row in json.loads(cli(line, "json"))["elements"]],
        [row[1:-4].split("$ & $") for row in cli(line, "latex").splitlines()[2:-1]],
    ]
    for table in tables:
        assert [
            [SetPartition(a), int(b), int(c), SetPartition(d)] for a, b, c, d in table
        ] == expected


def test_sets_are_read_in_each_form(cli):
    forms = ["1,2,3", "{1,2,3}", "1..3", "{ 1 .. 2, 3 }", "[1..3]", "3 2 1"]
    assert len({cli("class 6", S, "4..6") for S in forms}) == 1
    assert json.loads(cli("class 0 {} {} --format json"))["cardinality"] == 1
    assert "empty" in cli("class 2 2 1 --list")


def test_counts_of_more_than_4300_digits_print(cli):
    for style in "text", "json", "csv", "latex":
        for line in "class 4000 1..2000 2001..4000", "table matchings 4000 --stat blocks":
            assert any(len(word) > 5000 for word in cli(line, "--format", style).split())


def test_partitions_may_follow_an_option(cli):
    assert cli("show 13-24 --stat pmaj 12-3") == cli("show 13-24 12-3 --stat pmaj")


def test_table_gives_the_distribution(cli):
    rows = json.loads(cli("table partitions 7 --stat crossings --stat pmaj --format json"))["rows"]
    found = {(row["crossings"], row["pmaj"]): row["count"] for row in rows}
    assert found == SetPartitions(7).distribution("crossings", "pmaj")
    assert cli("table partial-matchings 4 --format csv") == "pmaj,count\n0,9\n1,1\n"


def test_a_range_of_sizes_gives_each_size_in_every_format(cli):
    line = "table matchings 3..6 --stat crossings --where nestings=0,1 --format"
    expected = [(4, 0, 2), (4, 1, 1), (6, 0, 3), (6, 1, 4), (6, 2, 3), (6, 3, 1)]
    for n in 4, 6:
        D = PerfectMatchings(n).subset(nestings=[0, 1]).distribution("crossings")
        assert [(n, *item) for item in D.items()] == [row for row in expected if row[0] == n]
    document = json.loads(cli(line, "json"))
    assert (document["sizes"], "n" in document) == ([3, 4, 5, 6], False)
    assert [(r["n"], r["crossings"], r["count"]) for r in document["rows"]] == expected
    assert cli(line, "csv").split()[1:] == [",".join(map(str, row)) for row in expected]
    triangle = [row.split() for row in cli(line, "text").splitlines()[1:]]
    assert triangle == [["3"], ["4", "2", "1"], ["5"], ["6", "3", "4", "3", "1"]]
    assert "$4$ & $2$ & $1$ &  &  \\\\" in cli(line, "latex")
    assert cli("table partitions 2..2 --stat arcs --stat pmaj").split()[4:] == list("20012101")


def test_count_gives_the_cardinalities(cli):
    assert cli("table matchings 0..4 --count --format bfile") == "0 1\n1 0\n2 1\n3 0\n4 3\n"
    assert cli("table partitions 9 --where pmaj=0..5 --where pmaj=0,7 --count") == "count\n4862\n"
    assert cli("table partitions 4 --where ls=1 --count --format bfile") == "4 3\n"


LINES = "# from FindStat\n\n{{1,3},{2,4}} => 9\n[(1,4),(2,6),(3,5)] # a matching\n12\u20133\n"
RESULT = "{{1,3},{2,4}} => 1\n[(1,4),(2,6),(3,5)] => 2\n{{1,2},{3}} => 0\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_are_read_as_editors_save_them(cli, tmp_path, encoding, newline):
    file = tmp_path / "in.txt"
    file.write_bytes(LINES.replace("\n", newline).encode(encoding))
    assert cli("show --stat crossings --format findstat --file", file) == RESULT


def test_an_error_names_its_line_and_leaves_the_old_picture(cli, tmp_path):
    file, picture = tmp_path / "in.txt", tmp_path / "out.svg"
    file.write_text("12\n\n1-1\n")
    picture.write_text("old")
    assert "line 3" in cli("show --file", file, "--draw", picture, status=2)
    assert picture.read_text() == "old"
    (tmp_path / "folder.svg").mkdir()
    assert "cannot write" in cli("show 12 --draw", tmp_path / "folder.svg", status=2)
    assert sorted(p.name for p in tmp_path.iterdir()) == ["folder.svg", "in.txt", "out.svg"]


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("svg", b"<svg"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("tex", b"\\documentclass")],
)
def test_draw_writes_each_format(cli, tmp_path, suffix, start):
    cli("show 13-24 1457-26-3 --labels --draw", tmp_path / f"out.{suffix}")
    assert (tmp_path / f"out.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("show 12-2", "2 is repeated"),
        ("show 12 --colour", "--colour"),
        ("show", "give a partition"),
        ("show --file /no/such/file", "/no/such/file"),
        ("show 12 --stat nope", "'nope'"),
        ("show 12 --draw out.gif", "out.gif"),
        ("show 12 --labels --format json", "--draw"),
        ("show 12 --stat pmaj --stat blocks --format findstat", "one statistic"),
        ("class -3 {} {}", "-3"),
        ("class 2.5 1 2", "'2.5'"),
        ("class 3 1,4 2,3", "point 4"),
        ("class 3 1-2 2,3", "'1-2'"),
        ("class 3 1 2 2 3", "quotes"),
        ("class 3 1..1000000000000 3", "--limit points"),
        ("class 40 1..20 21..40 --list", "--limit memory"),
        ("table partitions 5 --limit steps=0.1e2", "limit is 10;"),
        ("table partitions 5 --limit time=1", "time=1"),
        ("table partitions 5 --where major=1", "'major'"),
        ("table partitions 5 --where pmaj", "NAME=VALUES"),
        ("table partitions 5..3", "'5..3'"),
        ("table partitions 5 --format bfile --stat pmaj --stat blocks", "one statistic"),
        ("table partitions 5 --format findstat --count", "one statistic"),
        ("table partitions 5 --by-arcs", "matchings"),
        ("table partitions 5 --stat pmaj*blocks", "a sum such as"),
        ("table partitions 5 --stat pmaj-", "a sum such as"),
        ("table partitions 5 --stat 2*pmja", "pmja"),
        ("table partitions 4..5 --stat 1000000000000*pmaj", "the triangle"),
        ("table partitions 5 --count --stat pmaj", "--stat"),
        ("table partitions 50 --limit memory=8E3", "0.008 MB; to go on, pass --limit memory=2"),
        ("table partitions 900", "pass --limit memory=3e10."),
        ("table trees 5", "trees"),
        ("", "required"),
    ],
)
def test_bad_input_is_one_line_and_status_2(cli, line, cause):
    [message] = cli(line, status=2).splitlines()
    assert cause in message


def test_a_closed_pipe_ends_quietly():
    arguments = [*COMMAND, "class", "14", "1..7", "8..14", "--list"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_standard_input_is_a_file():
    arguments = [*COMMAND, "show", "--file", "-", "--format", "findstat"]
    assert subprocess.check_output(arguments, input=b"14-26-35") == b"{{1,4},{2,6},{3,5}} => 1\n"


def test_patterns_are_avoided_and_counted(cli):
    line = "table partitions 5..6 --avoid arcs:14-25-36 --avoid word:12312 --count --format bfile"
    A = SetPartitions(6).avoiding(Pattern.in_arcs("14-25-36"), Pattern.in_word("12312"))
    assert cli(line) == f"5 51\n6 {A.cardinality()}\n"
    found = cli("table matchings 4 --pattern 13-24 --stat nestings --format csv")
    assert found == "13-24,nestings,count\n0,0,1\n0,1,1\n1,0,1\n"
    found = cli("show 13-24 14-23 --avoid 13-24 --pattern word:121 --format findstat")
    assert found == "{{1,4},{2,3}} => 2\n"
    assert json.loads(cli("table partitions 3 --avoid 13-2 --format json"))["avoid"] == ["13-2"]


@pytest.mark.parametrize(
    ("pattern", "cause"), [("1212", "write word:1212"), ("arc:12", "no sense"), ("word:1-2", "'-'")]
)
def test_a_bad_pattern_is_named(capsys, pattern, cause):
    assert main(["table", "partitions", "3", "--avoid", pattern]) == 2
    assert cause in capsys.readouterr().err


def test_a_range_past_any_length_is_refused(cli):
    assert "limit" in cli(f"table partitions 0..{10**22} --count", status=2)


def test_a_triangle_of_a_sum_shows_its_negative_values(cli):
    lines = cli("table matchings 1..3 --by-arcs --stat", "pmaj - 2*crossings + 1").splitlines()
    values = [P.pmaj() - 2 * len(P.crossings()) + 1 for P in PerfectMatchings(6)]
    assert lines[0].split() == ["n/pmaj", "-", "2*crossings", "+", "1", "-2", "-1", "0", "1"]
    assert lines[3].split() == ["3", *(str(values.count(v)) for v in range(min(values), 2))]
    assert "{rrr}" in cli("table partitions 3..4 --format latex")


def test_a_bfile_of_a_triangle_has_the_zeros_within_a_row_and_no_empty_row(cli):
    terms = [1, 1, 2, 0, 1]
    found = cli("table matchings 0..4 --stat 2*crossings+blocks --format bfile")
    assert found == "".join(f"{k} {term}\n" for k, term in enumerate(terms, 1))
    assert cli("table matchings 1..3 --by-arcs --count --format bfile") == "1 1\n2 3\n3 15\n"


def test_a_term_that_is_too_long_for_the_oeis_gets_a_note(capsys):
    assert main(["table", "partitions", "600", "--count", "--format", "bfile"]) == 0
    out, err = capsys.readouterr()
    assert (out.split()[0], "1,000 digits" in err) == ("600", True)


def test_a_table_for_findstat_lists_each_element(cli):
    found = cli("table matchings 1..2 --by-arcs --stat crossings --format findstat").splitlines()
    assert found[0] == "[(1,2)] => 0"
    assert sorted(found[1:]) == ["[(1,2),(3,4)] => 0", "[(1,3),(2,4)] => 1", "[(1,4),(2,3)] => 0"]
    assert cli("table partitions 4 --where pmaj=1 --format findstat") == "{{1,3},{2,4}} => 1\n"


def test_a_bfile_can_start_where_the_oeis_does(cli):
    line = "table matchings 0..3 --by-arcs --stat short_arcs --format bfile --offset 0 --least 0"
    a079267 = [1, 0, 1, 1, 1, 1, 5, 6, 3, 1]
    assert cli(line) == "".join(f"{k} {term}\n" for k, term in enumerate(a079267))
    assert cli("table partitions 3..4 --count --format bfile --offset=-1") == "-1 5\n0 15\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table partitions 2..4 --format bfile --least 1", "lose the value 0 at n = 2"),
        ("table partitions 2..4 --offset 0", "for --format bfile"),
        ("table partitions 2..4 --count --format bfile --least 0", "--count gives none"),
        ("table partitions 4..6 --avoid word:1212,1221", "--avoid word:1212 --avoid word:1221"),
        ("table matchings 6 --avoid arcs:312", "write arcs:14-26-35"),
        ("show 13-24 --avoid 13-24 --draw x.svg", "nothing to draw"),
    ],
)
def test_what_would_mislead_is_refused(cli, line, message):
    assert message in cli(line, status=2)


def test_at_least_and_contain_are_the_opposites_of_a_bound_and_of_avoid(capsys):
    def output(line):
        assert main([*line.split(), "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)

    found = output("table partitions 7 --where pmaj=2.. --contain 14-23 --where blocks=3 --count")
    pattern, C = combinat_pmaj.Pattern("14-23"), combinat_pmaj.SetPartitions(7, 3)
    assert found["rows"] == [{"count": sum(P.pmaj() >= 2 and pattern(P) > 0 for P in C)}]
    assert found["where"] == [
        {"statistic": "pmaj", "at_least": 2},
        {"statistic": "blocks", "values": [3]},
    ]
    assert found["contain"] == ["14-23"]
    rows = output("table matchings 0..60 --by-arcs --where crossings=1.. --count")["rows"]
    assert rows[60]["count"] == math.prod(range(1, 120, 2)) - math.comb(120, 60) // 61
    shown = output("show 13-24 14-23 12-34 --contain 14-23")["elements"]
    assert [row["partition"] for row in shown] == [[[1, 4], [2, 3]]]
