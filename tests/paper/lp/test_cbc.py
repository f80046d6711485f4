"""Finding CBC, and what happens when it, or the process that waits for it, ends badly."""

import os
import signal
import struct
import subprocess
import sys
from importlib import invalidate_caches

import psutil
import pytest
from experiment.helpers import has_ended, wait_until
from paper.cases import last_x, parsed

import mwmcli
from mwmcli.paper.lp import cbc_search

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-in for CBC is a script")

TRIANGLE = parsed("0-1:2 1-2:2 2-0:2")
FIRST_EDGE = struct.pack("2i13d", 3, 3, -2, *[0] * 6, 1, *[0] * 5)  # the real CBC gives halves


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\n[ "$1" = -quit ] && exit\n{text}\n')
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder of packages, first on the path, with a PuLP and a cbcbox that hold no CBC."""
    (tmp_path / "pulp").mkdir()
    (tmp_path / "pulp/__init__.py").touch()
    (tmp_path / "cbcbox.py").write_text("raise ImportError")
    for name in ("pulp", "cbcbox"):
        monkeypatch.setitem(sys.modules, name, None)  # so that it is put back afterwards
        del sys.modules[name]
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    cbc_search.cbc_path.cache_clear()
    yield tmp_path
    cbc_search.cbc_path.cache_clear()


def searched():
    cbc_search.cbc_path.cache_clear()
    return cbc_search.cbc_path()


def answer_with(site, verdict="Optimal - objective value -2", values=FIRST_EDGE, status=0):
    (site / "values").write_bytes(values)
    writing = f"command -p cp '{site}/values' values.bin; echo '{verdict}' > verdict.txt"
    script(site / "cbc", f"{'' if verdict is None else writing}\nexit {status}")


def test_a_missing_cbc_is_an_error_that_spares_the_other_methods(site):
    with pytest.raises(mwmcli.SolverError, match=r"CBC was not found.*pulp\[cbc\]"):
        TRIANGLE.solve("cp-lp")
    assert TRIANGLE.solve("cp-lp", lp_solver="highs").weight == 2


def test_cbc_comes_from_pulp_3_or_else_from_the_extra_or_else_from_the_path(site):
    answer_with(site)
    assert last_x(TRIANGLE.solve("lp")) == [1, 0, 0]

    extra = script(site / "extra/cbc", "")
    (site / "cbcbox.py").write_text(f"def cbc_bin_path(): return {extra!r}")
    invalidate_caches()
    assert searched() == extra

    bundled = script(site / "pulp/solverdir/cbc" / cbc_search._builds()[0] / "cbc", "")
    assert searched() == bundled


@pytest.mark.parametrize("content", [b"\xcf\xfa\xed\xfe for another processor", b"#!/bin/sh\nexit 127\n"])
def test_a_cbc_that_cannot_run_hides_none_that_can(site, content):
    bundled = site / "pulp/solverdir/cbc" / cbc_search._builds()[0] / "cbc"
    script(bundled, "")
    bundled.write_bytes(content)
    with pytest.raises(mwmcli.SolverError, match=r"solverdir.* does not run here"):
        searched()
    assert script(site / "cbc", "") == searched()


def test_the_search_prints_nothing(site, capsys):
    extra = script(site / "extra/cbc", "")
    (site / "cbcbox.py").write_text(f"def cbc_bin_path(): return print('the avx2 build') or {extra!r}")
    assert (searched(), capsys.readouterr().out) == (extra, "")


@pytest.mark.parametrize(
    "fault",
    [
        {"status": 1},
        {"verdict": None},
        {"verdict": ""},
        {"values": FIRST_EDGE[:-8]},
        *(
            {"verdict": f"{word} - objective value 0"}
            for word in ("Infeasible", "Stopped on time", "Garbage")
        ),
    ],
)
def test_a_cbc_that_fails_or_stops_short_is_an_error(site, fault):
    answer_with(site, **fault)
    with pytest.raises(mwmcli.SolverError, match=r"CBC (failed|ended without an optimum)"):
        TRIANGLE.solve("lp")


def test_the_temporary_folder_may_have_a_space_in_its_name(tmp_path, monkeypatch):
    (tmp_path / "a b").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "a b"))
    assert TRIANGLE.solve("cp-lp").weight == 2
    assert not list((tmp_path / "a b").iterdir())


COMMAND = "from mwmcli.cli import main; main(['solve', 'graph.edgelist', '--method', 'lp'])"
LIBRARY = "import mwmcli; mwmcli.solve(mwmcli.Graph.from_arrays(2, [0], [1], [1]), 'lp')"


@pytest.mark.parametrize(
    ("program", "name", "status"),
    [
        (COMMAND, "SIGINT", 130),
        (COMMAND, "SIGTERM", -15),
        (COMMAND, "SIGHUP", -1),
        (COMMAND, "SIGKILL", -9),
        (LIBRARY, "SIGTERM", -15),
    ],
)
def test_neither_cbc_nor_its_files_outlive_a_solve(site, program, name, status):
    script(site / "cbc", f"echo > '{site}/started'; command -p sleep 300")
    (site / "graph.edgelist").write_text("a b 1\n")
    (site / "temp").mkdir()
    # A background shell, or nohup, hands these down ignored.
    reset = "from signal import *; signal(SIGINT, default_int_handler); signal(SIGHUP, SIG_DFL); "
    environment = os.environ | {"TMPDIR": str(site / "temp"), "MWM_KERNELS": "auto"}
    with subprocess.Popen([sys.executable, "-c", reset + program], cwd=site, env=environment) as solve:
        wait_until((site / "started").exists)
        descendants = psutil.Process(solve.pid).children(recursive=True)
        assert list((site / "temp").iterdir())
        solve.send_signal(getattr(signal, name))
    assert solve.returncode == status
    wait_until(lambda: all(map(has_ended, descendants)))
    assert not list((site / "temp").iterdir())
