"""The files in each stored/ were written by that release, with the command in each test. Never edit them."""

from pathlib import Path
from shutil import copytree

import pytest
from mwmcli.generate import Instance, generate

import mwmcli


@pytest.fixture(params=["0.1.0", "0.2.0"])
def stored(request, tmp_path):
    folder = Path(__file__).parent / request.param / "stored"
    copytree(folder, tmp_path, dirs_exist_ok=True)
    return folder


def test_a_stored_sweep_resumes_whole_and_is_drawn(mwm, tmp_path, stored):
    assert "Reusing 96 of 96" in mwm("sweep", "--config", "sweep.toml").stderr
    for name in ("rates.csv", "rates.runs.csv"):
        assert (tmp_path / name).read_bytes() == (stored / name).read_bytes()
    mwm("plot", "rates.csv")
    assert (tmp_path / "rates.png").stat().st_size > 1000


def test_run_afresh_it_gives_the_same_summary(mwm, tmp_path, stored):
    mwm("sweep", "--config", "sweep.toml", "--fresh")
    assert (tmp_path / "rates.csv").read_bytes() == (stored / "rates.csv").read_bytes()


def test_a_generated_graph_is_the_same_graph(stored):
    """From `mwm generate --nodes 12 --degree 2 -o NAME`. 0.1.0 wrote spaces under any extension."""
    made = generate(Instance(12, 2))
    for path in stored.glob("graph.*"):
        graph = mwmcli.read_graph(path)
        assert graph.rows() == [(str(u), str(v), w) for u, v, w in made.rows()], path.name
    assert mwmcli.read_graph(stored / "graph.edgelist").n == made.n
