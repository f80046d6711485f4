"""How long sweeps take, and how their time scales. Run it on at least two idle cores.

Times are for whole commands, start-up included, on the three methods of Figure 3.
"""

import os
import sys
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path
from shutil import copytree

from harness import RESULTS, best_in_turn, report, run_mwm

PROJECT = Path(__file__).resolve().parent.parent
TASKS = {
    "mwm sweep --nodes 10..100 --degree 5": ["sweep --nodes 10..100 --degree 5 --fresh -o results/rates.csv"],
    "make figures": [
        "sweep --config configs/figure3-nodes.toml --fresh",
        "sweep --config configs/figure3-degree.toml --fresh",
        "plot results/figure3-nodes.csv results/figure3-degree.csv -o figure3.png -o figure3.pdf",
    ],
}


def whole_commands(task: str) -> dict[str, object]:
    """The best of three runs, so that the time does not include compiling."""
    env = {name: value for name, value in os.environ.items() if name != "MWM_KERNELS"}
    (seconds,) = best_in_turn([lambda: [run_mwm(*command.split(), env=env) for command in TASKS[task]]], 3)
    return {"task": task, "seconds": f"{seconds:.2f}"}


def scaling(instances: int, folder: Path) -> list[dict[str, object]]:
    def sweep(count: int, jobs: int) -> None:
        options = ["--nodes", 50, "--degree", 5, "--instances", count, "--jobs", jobs, "--fresh"]
        run_mwm("sweep", *options, "-o", folder / f"{count}-{jobs}.csv")

    cases = (instances, 1), (10 * instances, 1), (10 * instances, 2)
    few, many, shared = best_in_turn([partial(sweep, *case) for case in cases], rounds=3)
    if len({(folder / f"{10 * instances}-{jobs}.csv").read_bytes() for jobs in (1, 2)}) > 1:
        sys.exit("The summary depends on the number of workers.")
    rows = [
        (instances, 1, few, ""),
        (10 * instances, 1, many, f"{many / few:.1f} times the time of a tenth of the instances"),
        (10 * instances, 2, shared, f"{many / shared:.2f} times the speed of one worker"),
    ]
    return [
        {"instances": count, "workers": jobs, "seconds": f"{seconds:.2f}", "comparison": comparison}
        for count, jobs, seconds, comparison in rows
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, chdir(name):
        folder = Path(name).resolve()
        copytree(PROJECT / "configs", folder / "configs")
        report([whole_commands(task) for task in TASKS], RESULTS / "sweep_speed.csv")
        report(scaling(250, folder), RESULTS / "sweep_scaling.csv")
