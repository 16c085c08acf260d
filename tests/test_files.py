"""Files as people save them. Each of the good ones holds 12, 13-24 and 14-2-3."""

import errno
import io
import sys

import pytest

from combinat_pmaj import SetPartition
from combinat_pmaj._cli import main
from combinat_pmaj._cli.files import partitions_in

RULE = "-" * 60
EXPECTED = [SetPartition(text) for text in ("12", "13-24", "14-2-3")]
GOOD = {
    "download": f"** from a database **\n{RULE}\nDescription: such as {{{{1}},{{2}}}}\n\n{RULE}\n"
    f"Statistic values:\n\n{{{{1,2}}}} => 0\n13-24 => 1\n14-2-3 => 0\n\n{RULE}\nCreated: 2020\n",
    "one line": "{{1,2}} => 1, {{1,3},{2,4}} => -2 14-2-3 => 3",
    "partitions as values": "12 => {{1}, {2}} 13-24 => [(1,4), (2,3)]\n14-2-3 => 1 2 | 3",
    "arrows on the next line": "12\n=> 5\n13-24\n  => 12\n14-2-3\n=> x\n",
    "values on the next line": "12 =>\n{{1},{2}}\n13-24 =>\n14-2-3 =>\n1\n",
    "a printed map": "[{{1,2}} => 1, {{1,3},{2,4}} => 2,\n {{1,4},{2},{3}} => 3]",
    "a printed list": "[{{1, 2}},\n {{1, 3},\n  {2, 4}}, {{1, 4}, {2}, {3}}]\n",
    "a list from GAP": "[ [ [ 1, 2 ] ], [ [ 1, 3 ], [ 2, 4 ] ],\n  [ [ 1, 4 ], [ 2 ], [ 3 ] ] ];\n",
    "a list of texts": "['12', '13-24', '1,4|2|3']",
    "a list of calls": "[Partition({1,2}), Partition({1,3}, {2,4}), Partition({2}, {3}, {1,4})]",
    "trailing commas": "{{1,2}},\n{{1,3},{2,4}}, {{1,4},{2},{3}},\n",
    "titles": "Table 1: some partitions of [4]\nmade on 2024-01-05\n\n12\n13-24\n14-2-3",
    "a label": "pairs = {{{1, 2}}, {{1, 3}, {2, 4}}};\n14-2-3",
    "labels": "L := [[[1,2]]];;\nfirst: 13|24\nOut[3]= {{1,4},{2},{3}}",
    "a label before a long list": "found = [\n {{1,2}},\n {{1,3},{2,4}}, {{1,4},{2},{3}}]",
    "a title with numbers": "Partitions, n = 2-4 (version 3/2024)\n12\n13-24\n14-2-3",
    "spaces between brackets": "{{1,2}} {{1,3},{2,4}}\n{{1,4},{2},{3}}",
    "a sentence": "12, 13|24, 14|2|3.",
    "semicolons and spaces": "12; 13-24;\n14-2-3",
    "a page with links": "Identifier\n(click for more)\nValues\n=>\nCc0009;cc-rep\n"
    "12=>0 13-24=>1\n14-2-3=>0\n>>> Load all 99 entries. <<<\nDescription\nSuch as 1-2.",
    "one column": 'partition\n"{{1,2}}"\n13-24\n14-2-3\n',
    "a sheet": 'Data;;\nid;Set partition;note\n1;12;"a;\nb"\n;;\n7;;x\n2;"13-24"\n3;14-2-3;12\n',
    "tabs": "n\tPartition\n2\t{{1,2}}\n4\t{{1,3},{2,4}}\n4\t14-2-3\n",
}
BAD = {
    "12 => 1 {{1,3},{2,4}}": "line 1: '{{1,3},{2,4}}' follows a value",
    "12 => 13-24 => 1 14-23 => 0": "not a value and a partition",
    "13-24 is my favourite\n12": "line 1: .*start it with #",
    "Here is 13-24\n12": "line 1: .*start it with #",
    "#,partition\n1,12-3\n#2,12-33": "line 3: .*repeated",
    "n;partition\n#2;{{1,2},{4}": "line 2",
    "1|23, 12|33": "line 1: .*'12.33'",
    "1, 1|2": "1 is repeated",
    "12\nsome words\n13-24": "line 2",
    "{{1,2},{1}}": "1 is repeated",
    "[{{1,2}},\n\n {{1,1}}]": "line 3: .*repeated",
    "12\n{{1,2}\n13-24": "line 2: a bracket",
    "partition,pmaj\n{{1,3},{2,4}},1": "line 2: .*in quotes",
    "partition;note\n;13-24": "line 2: .*empty",
    "partition;matching\n12;12": "2 columns",
    'partition;note\n12;"open\n13-24;x': "line 2: a quotation mark",
    '{"format_version": 1, "command": "table"}': '"elements"',
    "0,1,0,1": "from_word",
    "first: 13|25\n12": "line 1: .*4",
    "see {{1,3},{2,5}} here\n12": "line 1",
    "such as 13-25\n12": "line 1",
    "12\n\x1b[32m13-24\x1b[0m": "line 2: .*colour codes",
    "only a title": "no partition",
}


@pytest.fixture
def read(capsys, tmp_path):
    def run(text):
        (tmp_path / "in.txt").write_text(text)
        status = main(["show", "--file", str(tmp_path / "in.txt"), "--format", "findstat"])
        out, err = capsys.readouterr()
        if status:
            raise ValueError(err)
        return [SetPartition(line.partition("=>")[0]) for line in out.splitlines()]

    return run


@pytest.mark.parametrize("name", GOOD)
def test_each_form_holds_just_its_partitions(read, name):
    assert read(GOOD[name]) == read(GOOD[name].replace("\n", "\r\n")) == EXPECTED


@pytest.mark.parametrize("style", ["csv", "json", "findstat"])
def test_the_command_reads_its_own_output(read, capsys, style):
    assert main(["show", "12", "13-24", "14-2-3", "{}", "--format", style]) == 0
    assert read(capsys.readouterr().out) == [*EXPECTED, SetPartition([])]


@pytest.mark.parametrize("text", BAD)
def test_what_is_unclear_is_refused_with_its_cause(read, text):
    with pytest.raises(ValueError, match=BAD[text].replace("{", r"\{")):
        read(text)


@pytest.mark.parametrize("word", ["0,1,0,1", "0101", "1,2,1,2", "[1, 2, 1, 2]", [0, 1, 0, 1]])
def test_the_advice_for_a_word_works(word):
    with pytest.raises(ValueError, match="from_word") as caught:
        SetPartition(word)
    assert "standardize" not in str(caught.value)
    assert SetPartition.from_word(word) == SetPartition("13-24") == SetPartition("{{1,3},{2,4}},")


def test_a_growth_word_may_start_at_1():
    assert SetPartition.from_restricted_growth_word([1, 2, 1, 2]) == SetPartition("13-24")
    for word in [1, 0], [1, 3], [2, 3]:
        with pytest.raises(ValueError, match="from_word"):
            SetPartition.from_restricted_growth_word(word)


@pytest.mark.parametrize(
    "text", ["ABAB CDCD", "abab cdcd", "ABAB, CDCD", "ABAB/CDCD", "ABAB-CDCD", '"ABAB CDCD".']
)
def test_a_rhyme_scheme_in_stanzas_is_refused_with_both_ways_to_write_it(text):
    with pytest.raises(ValueError, match=r"(?i)'ABABCDCD'.*\['ABAB', 'CDCD'\]"):
        SetPartition.from_word(text)
    assert SetPartition.from_word(["ABAB", "CDCD"]) == SetPartition("1-2")


@pytest.mark.parametrize(
    "text",
    [
        "ABABAB, ABABAC, ABABCD",
        "ababab ababac ababcd",
        "{ 121212, 121213, 121234 }",
        "010101; 010102; 010123.",
        "['ABABAB', 'ABABAC', 'ABABCD']",
    ],
)
def test_several_growth_words_are_refused_as_one_and_are_read_from_a_file(text):
    with pytest.raises(ValueError, match="several words"):
        SetPartition.from_word(text)
    expected = list(map(SetPartition, ["135-246", "135-24-6", "13-24-5-6", "12"]))
    assert [P for _, P in partitions_in(f"{text}\naa\n", "word")] == expected


@pytest.mark.parametrize(
    "text",
    [
        *["A B A", "red green red", "red, green, red", "10 7 10", "10, 7, 10", "[101, 102, 101]"],
        *["a' a a'", "'a' 'b' 'a'", "aa, ab, aa", "(+(", "a.a", "Mr. Mrs. Mr."],
    ],
)
def test_other_texts_are_one_word(text):
    assert SetPartition.from_word(text) == SetPartition("13-2")
    assert SetPartition.from_word("to be or not to be") == SetPartition("15-26-3-4")


@pytest.mark.parametrize("word", ["aabb", "a, a, b, b", "a a b b"])
@pytest.mark.parametrize("form", ['"{}"', "'{}'", "“{}”", "{}.", '"{}".', '"{}."'])
def test_quotes_or_a_full_stop_around_a_word_are_refused(form, word):
    with pytest.raises(ValueError, match="no letter of a word"):
        SetPartition.from_word(form.format(word))


@pytest.mark.parametrize("text", ['"aabb', "aabb'", "(aabb)", "$aabb$", "aabb;", "aabb..."])
def test_other_punctuation_around_a_word_is_refused(text):
    with pytest.raises(ValueError, match="no letter of a word"):
        SetPartition.from_word(text)


@pytest.mark.parametrize("text", ["{13, 25, 46}, {14, 25, 36}", "[13|25|46] [14|25|36]."])
def test_partitions_with_runs_of_digits_share_a_line(text):
    assert [P for _, P in partitions_in(text)] == list(map(SetPartition, ["13-25-46", "14-25-36"]))


def test_a_closed_pipe_as_windows_reports_it_ends_quietly(monkeypatch, tmp_path):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with open(tmp_path / "out", "wb") as file:
        monkeypatch.setattr(sys, "stdout", Closed(file))
        assert main(["show", "12"]) == 0


@pytest.mark.parametrize(
    "text",
    [
        'note,partition\n#1,13-24\n# a comment, "unclosed\n#N/A,12-34\n5 inch,14-23\n',
        '#,partition\n1,13-24\n# two, words\n"a\n\n# b ""c""",12-34\n3" wide,14-23\n',
        'a;b;partition\n#N/A;"two\nlines";13-24\n;;12-34\nx"y;"z";14-23',
        "# n, partition\n13-24\n12-34\n#1234\n14-23\n",
    ],
)
def test_a_row_is_data_whatever_its_notes_hold(text):
    assert [written for written, _ in partitions_in(text)] == ["13-24", "12-34", "14-23"]


@pytest.mark.parametrize(
    ("text", "notation"),
    [
        ("Identifier\nValues\n13-24 => 1\n14-23 => 0\nDescription\nAs in 12-34.\n", None),
        ("Values\n13-24 => 12-34 => 1\n14-23 => 12-34 => 0\n", None),
        ("[1,1,0,0] => [(1,3),(2,4)] => 1\n[1,0,1,0] => [(1,4),(2,3)] => 0\n", None),
        ("[[1]]\n[1] (1,3)(2,4)\n\n[[2]]\n[1] (1,4)(2,3)\n", None),
        ("# words\n1,2,1,2\nabba\n", "word"),
        ("[3, 4, 1, 2]\n\n4 3 2 1  # nested\n", "involution"),
    ],
)
def test_what_other_programs_print_is_read(text, notation):
    found = [P for _, P in partitions_in(text, notation)]
    assert found == [SetPartition("13-24"), SetPartition("14-23")]


@pytest.mark.parametrize(
    ("text", "notation"),
    [
        ("13-24 => 12-34 => 1\n14-22 => 12-34 => 0\n", None),
        ("2,1\n2,3,1\n", "involution"),
        ("2,1\n2,-1\n", "involution"),
    ],
)
def test_a_broken_line_of_theirs_is_named(text, notation):
    with pytest.raises(ValueError, match="line 2"):
        list(partitions_in(text, notation))


@pytest.mark.parametrize("text", ["1,2,1", "[3, 4, 1, 2]"])
def test_the_refusal_of_a_word_or_an_involution_names_the_option(text, capsys):
    assert main(["show", text]) == 2
    assert "--notation" in capsys.readouterr().err
