"""The Python functions where they are meant to be used: in a real Jupyter kernel, and in a bare script."""

import os
import subprocess
import sys

from jupyter_client.manager import KernelManager

CELLS = """
import mwmcli, networkx as nx
def heaviest(graph):
    return int(graph.w.argmax())
---
def one_edge(graph):
    return [(graph.u[heaviest(graph)], graph.v[heaviest(graph)])]
def ring(nodes, degree, rng):
    return nx.cycle_graph(nodes)
frame = mwmcli.sweep(nodes=[3, 6], methods=["exact", one_edge], family=ring, instances=2, jobs=1)
frame[["method", "failures"]].values.tolist()
---
mwmcli.plot(frame)
---
mwmcli.shrink(mwmcli.instance(6, family=ring), one_edge).m
---
def heaviest(graph):
    return graph.absent
mwmcli.sweep(nodes=6, methods=one_edge, instances=1, jobs=1)
"""


def test_functions_of_a_notebook_are_swept_plotted_and_blamed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # where the sockets of the kernel go
    manager = KernelManager(transport="ipc", ip="kernel") if os.name == "posix" else KernelManager()
    manager.start_kernel(cwd=tmp_path, env=os.environ | {"MWM_KERNELS": "auto", "IPYTHONDIR": str(tmp_path)})
    client, shown = manager.client(), {}
    try:
        client.start_channels()
        client.wait_for_ready(timeout=200)
        for number, cell in enumerate(CELLS.split("---")):
            client.execute_interactive(
                cell,
                timeout=200,
                output_hook=lambda sent, number=number: shown.update(
                    {(number, sent["msg_type"]): sent["content"]}
                ),
            )
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert [number for number, kind in shown if kind == "error"] == [4], shown
    rates, figure, edges = (shown[number, "execute_result"]["data"] for number in (1, 2, 3))
    assert rates["text/plain"] == "[['exact', 0], ['one_edge', 0], ['exact', 0], ['one_edge', 2]]"
    assert len(figure["image/png"]) > 10_000
    assert edges["text/plain"] == "2"
    assert "in heaviest: return graph.absent" in "".join(shown[4, "error"]["traceback"])


def test_a_script_needs_no_main_guard_and_leaves_no_file(tmp_path):
    script = "import mwmcli\nprint(*mwmcli.sweep(8, methods=[lambda g: [], lambda g: ()], jobs=1).method)"
    (tmp_path / "a.py").write_text(script)
    environment = os.environ | {"MWM_KERNELS": "auto", "TMPDIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "a.py"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.stdout == "lambda lambda-2\n", done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.py"]


RESUMING = """
import functools, mwmcli

@functools.cache
def first(count):
    return [] if count == 0 else first(count - 1)

class Idle:
    def __call__(self, graph):
        return first(2) if "a" in {"a", "b", "c", "d", "e", "f"} else None

ideas = {"idle": Idle()}
mwmcli.sweep(8, instances=2, methods=ideas, output="a.csv", jobs=1)
"""


def test_a_script_with_a_class_a_set_and_a_cache_resumes_in_a_new_process(tmp_path):
    def said(script, hash_seed):
        environment = os.environ | {"MWM_KERNELS": "auto", "PYTHONHASHSEED": hash_seed}
        command = [sys.executable, "-c", script]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stderr

    assert "index=0), ideas['idle'])\n" in said(RESUMING, "1")
    assert "Reusing 2 of 2" in said(RESUMING, "2")
    assert "Reusing 0 of 2" in said(RESUMING.replace("count - 1", "count // 2"), "2")
