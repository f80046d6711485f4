"""How a sweep's time scales with workers and with instances. Run it on at least two idle cores.

Times are for the whole command, start-up included, on the three methods of Figure 3.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RESULTS = Path(__file__).parent / "results" / "sweep_scaling.csv"


def time_sweep(instances: int, jobs: int) -> tuple[float, bytes]:
    """The seconds that the command takes, and the summary that it writes."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "rates.csv")
        options = ["--nodes", 50, "--degree", 5, "--instances", instances, "--jobs", jobs, "-o", output]
        command = [sys.executable, "-m", "mwmcli", "sweep", *map(str, options)]
        started = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        return time.perf_counter() - started, output.read_bytes()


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=250, help="in the smaller sweep (default: 250)")
    parser.add_argument("--output", type=Path, default=RESULTS, help="the CSV file to write")
    arguments = parser.parse_args()
    rows = measure(arguments.instances)
    for line in (rows[0].keys(), ["---"] * len(rows[0]), *(row.values() for row in rows)):
        print("|", " | ".join(map(str, line)), "|")
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    with arguments.output.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
