"""Rosters as people have them, and what is said of those that cannot be used."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import mwmcli

COHORT = """id,treat,sex,age,bmi
s1,1,F,50,27.1
s2,1,M,63,31.0
s3,0,F,44,24.2
s4,0,F,52,27.5
s5,0,M,61,30.2
s6,0,M,35,21.9
"""
RULES = {"between": "treat", "by": "age,bmi", "same": "sex"}
PAIRS = [("s1", "s4"), ("s2", "s5")]


def cohort(text=COHORT):
    return pd.read_csv(io.StringIO(text))


@pytest.fixture
def saved(tmp_path):
    def save(text, name="roster.csv"):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "text",
    [
        COHORT,
        COHORT.replace(",", ";").replace(".", ","),
        COHORT.replace(",", "\t").replace("\n", "\r\n"),
        COHORT.replace(",", "  "),
        COHORT.replace("id,", "").replace(",", " "),  # write.table in R
        COHORT.replace("id,", '"",'),
        COHORT.replace("id,", "#,"),
        COHORT.replace(",1,", ",1.0,", 1),
        COHORT.replace("F", "f\u00e9m. a", 1).replace("F", "fe\u0301m.\u00a0a"),
        COHORT.replace(",1,", ",TRUE,").replace(",0,", ",FALSE,"),
        COHORT.replace("s4", "\n" + COHORT.split("\n")[0] + "\ns4"),
        "\ufeffThe 2024 cohort,,,,\n\n" + COHORT + ",,,,\nSource: the registry,,,,\n",
        "# exported today\n" + COHORT.replace("age", "Age"),
    ],
)
def test_each_way_to_save_a_roster_gives_the_same_answer(saved, text):
    result = mwmcli.pair(saved(text), **RULES)
    assert result.matching == PAIRS
    assert result.weight == pytest.approx(mwmcli.pair(cohort(), **RULES).weight)


@pytest.mark.parametrize("suffix", [".xlsx", ".dta", ".parquet"])
def test_binary_tables(tmp_path, suffix):
    path, table = tmp_path / f"cohort{suffix}", cohort()
    if suffix == ".dta":
        table.to_stata(path, write_index=False)
    else:
        (table.to_excel if suffix == ".xlsx" else table.to_parquet)(path, index=False)
    result = mwmcli.pair(path, **RULES)
    assert result.matching == PAIRS
    assert result.table.drop(columns="set").to_dict("list") == table.to_dict("list")


def test_columns_go_by_number_with_or_without_a_header(saved):
    rules = {"between": 2, "by": [4, 5], "same": 3}
    bare = saved(COHORT.split("\n", 1)[1], "bare.csv")
    assert mwmcli.pair(saved(COHORT), **rules).matching == PAIRS
    assert mwmcli.pair(bare, **rules, header=False).matching == PAIRS
    with pytest.raises(mwmcli.InputError, match="may be a header or a row; say header=True or header=False"):
        mwmcli.pair(bare, **rules)


def test_a_list_of_names_has_spaces_and_no_header(saved):
    names = ["Ana Lopez", "Ben", "Cal de Vries", "Nan"]
    result = mwmcli.pair(saved("\n".join(names)))
    assert sorted(name for pair in result.matching for name in pair) == names
    assert result.matching == mwmcli.pair(names).matching
    headed = saved("\n".join(["Name", *names]))
    assert mwmcli.pair(headed, header=True).matching == result.matching
    with pytest.warns(UserWarning, match="if it is a heading, use header=True"):
        assert len(mwmcli.pair(headed).singles) == 1


def test_where_the_names_come_from():
    table = cohort()
    assert mwmcli.pair(table.set_index("id"), **RULES).matching == PAIRS
    assert mwmcli.pair(table.iloc[:, ::-1], **RULES, id="id").matching == PAIRS
    assert mwmcli.pair(table.drop(columns="id"), **RULES).matching == [(1, 4), (2, 5)]
    assert mwmcli.pair(table.drop(columns="id", index=2), **RULES).matching == [(0, 3), (1, 4)]
    assert mwmcli.pair(table.drop(index=2), **RULES).matching == PAIRS
    with pytest.warns(UserWarning, match="row 1: the name 's1' returns"):
        assert mwmcli.pair(table.replace("s2", "s1"), **RULES).matching == [(1, 4), (2, 5)]


@pytest.mark.parametrize(
    ("values", "between", "first"),
    [
        ([0, 1, 1], "g", "g=1"),
        (["no", "Yes", "Yes"], "g", "g=Yes"),
        ([False, True, True], ("g", 1), "g=True"),
        (["b", "a", "b"], "g", "g=a"),
        (["b", "a", "b"], "g=b", "g=b"),
        ([0.0, 1.0, 1.0], ("g", 0), "g=0"),
    ],
)
def test_which_group_is_first(values, between, first):
    assert mwmcli.pair({"g": values}, between=between).roster.group_names[0] == first


def test_a_missing_value_is_refused_with_its_line_or_left_out_of_everything(saved):
    path = saved(COHORT + "s7,0,M,NA,90\ns8,,F,50,27.1\n")
    with pytest.raises(
        mwmcli.InputError, match=r"line 8: 'age' is missing; missing=.skip. leaves out 2 rows"
    ):
        mwmcli.pair(path, **RULES)
    result = mwmcli.pair(path, **RULES, missing="skip")
    assert result.weight == mwmcli.pair(cohort(), **RULES).weight
    assert "Left out 2 rows with a missing value in 'treat', 'age'." in result.notes
    assert result.table["set"].fillna(0).tolist() == [1, 2, 0, 1, 2, 0, 0, 0]


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ({"by": "age,bmy"}, "'bmy' is not a column; did you mean 'bmi'?"),
        ({"by": "age,bmi,sum"}, "'sum' is collinear with 'age', 'bmi'"),
        ({"by": "bmi,sex,male"}, "'male' is collinear with 'sex'"),
        ({"by": "age,one"}, "'one' is the same in every row"),
        ({"by": "age,treat", "between": "treat"}, "'treat' is settled by the group"),
        ({"by": "id,age"}, "6 rows are too few"),
        ({"by": "slip"}, "row 2: the 'slip' value 'about 44' is not a number"),
        ({"by": "born"}, "'born' holds dates"),
        ({"by": "age,age"}, "the same column twice"),
        ({"within": {"sex": 1}}, "'F' is not a number"),
        ({"within": {"age": -1}}, "must be a number from 0 up"),
        ({"between": "age"}, "two values, and 'age' has 6"),
        ({"between": "sex=X"}, "asks for 'X', and 'sex' has 'F', 'M'"),
        ({"id": "sex"}, "row 2: the name 'F' returns"),
        ({"ratio": 2}, "`ratio` needs two groups"),
        ({"max_distance": 1}, "`max_distance` needs `by`"),
        ({"capacity": 2}, "`capacity` needs `choices`"),
        ({"trio": True, "between": "treat"}, "trio=True and `between` exclude each other"),
        ({"choices": "sex", "by": "age"}, "`choices` and `by` exclude each other"),
        ({"choices": "sex", "capacity": {"F": 2}}, "row 1: 'M' is not in `capacity`"),
        ({"by": "sum,age", "metric": "haversine"}, "row 1: 'sum' is 94"),
    ],
)
def test_refusals_name_their_cause(rules, said):
    table = cohort().eval("sum = age + bmi").assign(one=1, born=pd.date_range("2000", periods=6))
    table = table.assign(male=table.sex == "M", slip=table.age.astype(str).replace("44", "about 44"))
    with pytest.raises(mwmcli.InputError, match=re.escape(said)):
        mwmcli.pair(table, **rules)


@pytest.mark.parametrize(
    ("columns", "metric", "distance"),
    [
        ({"x": [0, 3], "y": [0, 4]}, None, 5),
        ({"lon": [0, 90], "lat": [60, 60]}, None, 6371.0088 * np.arccos(0.75)),
        ({"a": [0, 3], "kind": ["p", "q"]}, "manhattan", 4),
        ({"a": [0, 3], "kind": ["p", "q"]}, "euclidean", 10**0.5),
    ],
)
def test_metrics_and_calipers_that_include_their_end(columns, metric, distance):
    result = mwmcli.pair(columns, by=list(columns), metric=metric, max_distance=distance * (1 + 1e-14))
    assert result.weight == pytest.approx(distance)
    assert not mwmcli.pair(columns, by=list(columns), metric=metric, max_distance=distance * 0.9999).matching


def test_decimals_are_subtracted_as_they_are_written():
    table = {"score": [0.61, 0.59], "other": [0.61, 0.59]}
    assert mwmcli.pair(table, by="score", max_distance=0.02, within={"other": 0.02}).weight == 0.02
