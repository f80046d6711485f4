"""Whole commands as a user runs them: the time from start-up to exit, and the peak memory."""

import os
import tempfile
from contextlib import chdir
from pathlib import Path
from shutil import copy

from harness import RESULTS, SEED, report, run_mwm

EXAMPLE = Path(__file__).parent.parent / "examples" / "graph.edgelist"
# With how many runs to take the best of. The first solves meet an empty cache.
COMMANDS = [
    ("--help", 5),
    ("solve graph.edgelist --method cp-bp", 1),
    ("solve graph.edgelist --method cp-bp-damped", 1),
    ("solve graph.edgelist", 5),
    ("solve graph.edgelist --method cp-bp", 5),
    ("sweep --nodes 10..100 --degree 5", 1),
    (f"generate --nodes 1000000 --seed {SEED} -o large.edgelist", 1),
    ("solve large.edgelist", 2),
    ("solve large.edgelist --method cp-bp", 1),
]


def measure(command: str, runs: int, cache: Path) -> dict[str, object]:
    kernels = len(list(cache.rglob("*.nbc")))
    env = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    seconds, megabytes = min(run_mwm(*command.split(), env=env) for _ in range(runs))
    compiled = len(list(cache.rglob("*.nbc"))) - kernels
    return {
        "command": f"mwm {command}",
        "kernels compiled": compiled,
        "seconds": f"{seconds:.2f}",
        "peak MB": round(megabytes),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        copy(EXAMPLE, folder)
        rows = [measure(command, runs, Path(folder, "cache")) for command, runs in COMMANDS]
    report(rows, RESULTS / "commands.csv")
