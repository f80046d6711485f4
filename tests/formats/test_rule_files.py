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
        "Loads\nname;papers\nAda Lee;3,0\nBen;10,0\n",
        ",name,capacity\n0,Ada Lee,3.0\n1,Ben,10.0\n",
        "name,age,capacity\nAda Lee,41,3\nBen,35,10\n",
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
        ("name,capacity\n", "there are no capacities"),
    ],
)
def test_a_bad_capacity_is_named(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_capacities(saved(text))


@pytest.mark.parametrize("text", ["4 2\n1 3\n", "4 2 0.5\n1 3 7\n", "source,target,weight\n4,2,NA\n1,3,7\n"])
def test_forbidden_pairs_are_read_whatever_their_weights(saved, text):
    assert read_pairs(saved(text)) == [("4", "2"), ("1", "3")]
