"""How a sweep's time scales with workers and with instances. Run it on at least two idle cores.

Times are for the whole command, start-up included, on the three methods of Figure 3.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from harness import RESULTS, best_in_turn, report, run_mwm


def measure(instances: int, folder: Path) -> list[dict[str, object]]:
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
    with tempfile.TemporaryDirectory() as folder:
        report(measure(250, Path(folder)), RESULTS / "sweep_scaling.csv")
