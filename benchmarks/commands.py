"""Whole commands as a user runs them, from start-up to exit: on a new machine, and later.

Name some of the parts `small`, `first` and `large` to run only those.
"""

import compileall
import os
import subprocess
import sys
import tempfile
from contextlib import chdir
from functools import partial
from itertools import count
from pathlib import Path
from random import Random
from shutil import copy, copytree, ignore_patterns

from harness import RESULTS, SEED, Usage, best_in_turn, report, run_mwm

PROJECT = Path(__file__).resolve().parent.parent
NETWORKX_SCRIPT = """
import sys, networkx as nx
graph = nx.read_weighted_edgelist(sys.argv[1])
for u, v in nx.max_weight_matching(graph):
    print(u, v, graph[u][v]["weight"])
"""
SMALL = ["graph.edgelist", "graph.edgelist --method cp-bp", "fifty.edgelist --method cp-bp"]
ROUNDS = 7
FIRST = {"3,000 points": "points.csv --format points --minimize", "20,000 nodes": "medium.edgelist"}
FIRST_ROUNDS = 5
# In order from an empty cache, with how many runs to take the best of.
LARGE = [
    ("--help", 5),
    (f"generate --nodes 1000000 --seed {SEED} -o large.edgelist", 1),
    ("solve large.edgelist", 1),
    ("solve large.edgelist", 2),
    ("solve large.edgelist --method cp-bp", 1),
]
_caches = count()


class Install:
    """A copy of the package with its bytecode ready, as pip leaves it, and a cache of kernels of its own."""

    def __init__(self, folder: Path) -> None:
        compileall.compile_dir(folder, quiet=1)
        self._folder = folder
        self.forget_kernels()

    def forget_kernels(self) -> None:
        self._cache = Path(f"cache{next(_caches)}").resolve()

    @property
    def kernels(self) -> int:
        return len(list(self._cache.rglob("*.nbc")))

    def run(self, command: str) -> Usage:
        env = {name: value for name, value in os.environ.items() if not name.startswith(("MWM", "NUMBA"))}
        env |= {"PYTHONPATH": str(self._folder), "NUMBA_CACHE_DIR": str(self._cache)}
        return run_mwm(*command.split(), env=env)

    def run_first(self, command: str) -> Usage:
        self.forget_kernels()
        return self.run(command)


def run_networkx(file: str) -> None:
    subprocess.run([sys.executable, "-c", NETWORKX_SCRIPT, file], stdout=subprocess.DEVNULL, check=True)


def small(arguments: str, ours: Install) -> list[dict[str, object]]:
    command = f"solve {arguments}"
    rivals = [partial(run, command) for run in (ours.run_first, ours.run)]
    first, later, peer = best_in_turn([*rivals, partial(run_networkx, arguments.split()[0])], ROUNDS)
    return [
        {
            "command": f"mwm {command}",
            "run": run,
            "seconds": f"{seconds:.3f}",
            "NetworkX seconds": f"{peer:.3f}",
            "times NetworkX": f"{seconds / peer:.2f}",
        }
        for run, seconds in (("first", first), ("later", later))
    ]


def first_and_next(name: str, arguments: str, ours: Install) -> dict[str, object]:
    command = f"solve {arguments}"
    first, later = best_in_turn([partial(run, command) for run in (ours.run_first, ours.run)], FIRST_ROUNDS)
    return {
        "input": name,
        "kernels compiled": ours.kernels,
        "first seconds": f"{first:.2f}",
        "next seconds": f"{later:.2f}",
        "times the next": f"{first / later:.1f}",
    }


def large(command: str, runs: int, ours: Install) -> dict[str, object]:
    kernels = ours.kernels
    seconds, megabytes = min(ours.run(command) for _ in range(runs))
    return {
        "command": f"mwm {command}",
        "kernels compiled": ours.kernels - kernels,
        "seconds": f"{seconds:.2f}",
        "peak MB": round(megabytes),
    }


def small_solves(ours: Install) -> None:
    copy(PROJECT / "examples" / "graph.edgelist", ".")
    ours.run(f"generate --nodes 50 --seed {SEED} -o fifty.edgelist")
    report([row for case in SMALL for row in small(case, ours)], RESULTS / "small_solves.csv")


def first_solves(ours: Install) -> None:
    draw = Random(SEED).random  # not NumPy, since a child's peak memory starts at that of this process
    Path("points.csv").write_text("x,y\n" + "".join(f"{draw()},{draw()}\n" for _ in range(3000)))
    ours.run(f"generate --nodes 20000 --seed {SEED} -o medium.edgelist")
    report([first_and_next(*case, ours) for case in FIRST.items()], RESULTS / "first_solves.csv")


def large_commands(ours: Install) -> None:
    ours.forget_kernels()
    report([large(command, runs, ours) for command, runs in LARGE], RESULTS / "commands.csv")


PARTS = {"small": small_solves, "first": first_solves, "large": large_commands}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"There is no part {min(unknown)!r}; choose from {', '.join(PARTS)}.")
    with tempfile.TemporaryDirectory() as name, chdir(name):
        folder = Path(name).resolve()
        copytree(PROJECT / "mwmcli", folder / "current" / "mwmcli", ignore=ignore_patterns("__pycache__"))
        ours = Install(folder / "current")
        for part in sys.argv[1:] or PARTS:
            PARTS[part](ours)
