"""How a sweep's time scales with workers and with instances. Run it on at least two idle cores.

Times are for the whole command, start-up included, on the three methods of Figure 3.
"""

import sys
import tempfile
from pathlib import Path

from harness import RESULTS, report, run_mwm


def time_sweep(instances: int, jobs: int) -> tuple[float, bytes]:
    """The seconds that the command takes, and the summary that it writes."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "rates.csv")
        options = ["--nodes", 50, "--degree", 5, "--instances", instances, "--jobs", jobs, "-o", output]
        return run_mwm("sweep", *options).seconds, output.read_bytes()


def measure(instances: int) -> list[dict[str, object]]:
    time_sweep(5, jobs=1)  # fills the cache of compiled kernels
    few, _ = time_sweep(instances, jobs=1)
    many, one_worker_summary = time_sweep(10 * instances, jobs=1)
    shared, two_worker_summary = time_sweep(10 * instances, jobs=2)
    if one_worker_summary != two_worker_summary:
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
    report(measure(instances=250), RESULTS / "sweep_scaling.csv")
