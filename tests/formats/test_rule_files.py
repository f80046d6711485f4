import pytest

from mwmcli import InputError
from mwmcli.formats.rule_files import read_capacities, read_pairs


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "job.txt").write_text(text, encoding="utf-8")
        return tmp_path / "job.txt"

    return save


@pytest.mark.parametrize(
    "text",
    [
        "Ada Lee,3\nBen,10\n",
        "Ada Lee 3\nBen 10\n",
        "name,capacity\nAda Lee,3\nBen,10\nTotal,13\n",
        "Loads\nname;papers\nAda Lee;3,0\nBen;10,0\n",
        ",name,capacity\n0,Ada Lee,3.0\n1,Ben,10.0\n",
        "name,capacity\nAda Lee,3.000000e+00\nBen,1E+01\n",
        '{"Ada Lee": 3, "Ben": 10}',
    ],
)
def test_capacities_in_each_layout(saved, text):
    assert read_capacities(saved(text)) == {"Ada Lee": 3, "Ben": 10}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Ada,3\nBen,2.5\n", "line 2: the capacity of 'Ben' is '2.5'"),
        ("Ada,3\nBen,2.55e1\n", "line 2: the capacity of 'Ben' is '2.55e1'"),
        ("Ada,3\nBen,-1\n", "line 2: the capacity of 'Ben' is '-1'"),
        ("Ada,3\nAda,2\n", "two capacities, 3 and 2"),
        ("name,age,papers\nAda,41,3\n", "call that one capacity"),
        ("name,min\nAda,1\n", "call that one capacity or max"),
        ("name,min,max\nAda,4,3\n", "a least of 4, above its most of 3"),
        ("Ada,1,3\n", "write the header name,min,max"),
        ("name,capacity\n", "there are no capacities"),
    ],
)
def test_a_bad_capacity_is_named(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_capacities(saved(text))


@pytest.mark.parametrize("text", ["4 2\n1 3\n", "4 2 0.5\n1 3 7\n", "source,target,weight\n4,2,NA\n1,3,7\n"])
def test_forbidden_pairs_are_read_whatever_their_weights(saved, text):
    assert read_pairs(saved(text)) == [("4", "2"), ("1", "3")]


@pytest.mark.parametrize(
    "text",
    [
        "name,min,max\nAda,1,3\nBen,,2\n",
        "max load;who;min load\n3;Ada;1\n2;Ben;0\n",
        '{"Ada": [1, 3], "Ben": [0, 2]}',
    ],
)
def test_a_least_load_is_kept(saved, text):
    assert read_capacities(saved(text)) == {"Ada": (1, 3), "Ben": (0, 2)}


def test_no_column_is_dropped_in_silence(saved):
    with pytest.warns(UserWarning, match="not used: 'needs'"):
        assert read_capacities(saved("name,needs,capacity\nAda,1,3\n")) == {"Ada": 3}


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("white,black\nAda,Ben\n", [("Ada", "Ben")]),
        ("Ada,Gone\nAda,Ben\n", [("Ada", "Gone"), ("Ada", "Ben")]),
        ("Player,Ben\nAda,Cy\nDi,Ed\n", [("Player", "Ben"), ("Ada", "Cy"), ("Di", "Ed")]),
        ("a,b,1\na,c,2\nSum,Ada,3\n", [("a", "c"), ("Sum", "Ada")]),
    ],
)
def test_the_names_of_the_graph_tell_a_header_from_a_pair(saved, text, pairs):
    assert read_pairs(saved(text), {"Ada", "Ben", "Player", "c"}) == pairs
