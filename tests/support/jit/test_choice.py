"""When kernels run as Python, and when compiled."""

import os
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[3] / "examples" / "graph.edgelist"
LOADED = "print('numba' in sys.modules)"
IMPATIENT = "jit.kernels.SECONDS_BEFORE_COMPILING = 0.02"


@pytest.mark.parametrize("method", ["exact", "cp-bp"])
def test_a_small_solve_imports_nothing_heavy(mwm, tmp_path, method):
    env = {"MWM_KERNELS": "auto", "NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPROFILEIMPORTTIME": "1"}
    said = mwm("solve", EXAMPLE, "--method", method, env=os.environ | env).stderr
    imported = {line.split("|")[-1].strip() for line in said.splitlines()}
    assert "numpy" in imported and "weight 38" in said
    assert not imported & {"numba", "pandas", "scipy", "networkx", "matplotlib"}


def test_a_long_call_is_undone_and_run_compiled_and_later_runs_load_it_sooner(machine):
    printed, said = machine.run(f"{IMPATIENT}\nprint(count(cells(), 10**9))")
    assert printed == str(10**9) and said.count("Compiling") == 1
    script = f"""
jit.kernels.SECONDS_BEFORE_COMPILING = 1000
count(cells(), 5)
{LOADED}
print(count(cells(), 10**9))
"""
    assert machine.run(script) == (f"False\n{10**9}", "")


def test_many_small_calls_end_up_compiled(machine):
    script = f"{IMPATIENT}\nc = cells()\nfor _ in range(50_000): count(c, 1)\nprint(c[0])\n{LOADED}"
    assert machine.run(script)[0] == "50000\nTrue"


def test_large_arrays_are_compiled_for_at_once_and_the_clock_stands_still(machine):
    script = f"""
import time
wall, own = time.perf_counter(), jit.clock()
count(cells(10**6), 1)
print(jit.clock() - own < (time.perf_counter() - wall) / 2)
{LOADED}
"""
    assert machine.run(script)[0] == "True\nTrue"


def test_what_python_refuses_is_undone_and_left_to_machine_code(machine):
    assert machine.run("c = cells()\nprint(inverse(c), c[1])")[0] == "inf 1"


@pytest.mark.parametrize("env", [{"MWM_KERNELS": "uncompiled"}, {"NUMBA_DISABLE_JIT": "1"}])
def test_compiling_can_be_turned_off(machine, env):
    assert machine.run(f"print(count(cells(10**6), 3))\n{LOADED}", **env) == ("3\nFalse", "")


def test_numba_can_be_turned_off_from_python(machine):
    assert machine.compiled("import numba\nnumba.config.DISABLE_JIT = True") == ""


def test_an_unknown_mode_is_refused(mwm):
    said = mwm("solve", EXAMPLE, status=1, env=os.environ | {"MWM_KERNELS": "fast"}).stderr
    assert "MWM_KERNELS must be auto, compiled or uncompiled" in said
