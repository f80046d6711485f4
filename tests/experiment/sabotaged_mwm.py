"""`mwm`, with the fault that $SABOTAGE names. The workers start from this file too, and so get the fault."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

SABOTAGE = os.environ["SABOTAGE"]
NODES, INDEX = 20, 7


def stall():
    """Wait as a worker does on a long CBC solve: on a child process, with a temporary folder."""
    with tempfile.TemporaryDirectory():
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
        Path("stalled").touch()
        child.wait()


def strike():
    if SABOTAGE == "raise":
        raise ZeroDivisionError("planted")
    if SABOTAGE == "stall":
        stall()
    if SABOTAGE == "die" or (SABOTAGE == "die-once" and not Path("died").exists()):
        Path("died").touch()
        os.kill(os.getpid(), signal.SIGKILL)


def serve(*arguments):
    from mwmcli.experiment import running, worker_process

    record = running._record

    def sabotaged(case, index, result):
        if (case.nodes, index, case.method) == (NODES, INDEX, "bp"):
            strike()
        if SABOTAGE == "raise-always":
            raise ZeroDivisionError("planted")
        return record(case, index, result)

    running._record = sabotaged
    worker_process.serve(*arguments)


def fill_disk_at(size):
    import resource

    from mwmcli.experiment.run_log import Appender

    write = Appender.write

    def limited(appender, data):
        # Only around the log's writes, or workers would inherit the limit and fail to cache kernels.
        before = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            write(appender, data)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)

    Appender.write = limited


def interrupt_on_spawning():
    """Press Ctrl-C when a worker exists but has not been told what to run."""
    from multiprocessing import util

    spawn = util.spawnv_passfds
    threading.Thread(target=time.sleep, args=(300,), daemon=True).start()  # takes signals, as BLAS's do

    def interrupted(path, arguments, descriptors):
        pid = spawn(path, arguments, descriptors)
        if "--multiprocessing-fork" in arguments:
            os.killpg(0, signal.SIGINT)
            time.sleep(0.1)
        return pid

    util.spawnv_passfds = interrupted


def drop_results():
    """Break the connection that fetches results, while the scheduler's other connections stay up."""
    from distributed import Client
    from distributed.comm import CommClosedError

    async def broken(*_):
        raise CommClosedError("planted")

    assert hasattr(Client, "_gather_remote")
    Client._gather_remote = broken


if __name__ == "__main__":
    import sabotaged_mwm

    from mwmcli.cli import main
    from mwmcli.experiment import local

    local.serve = sabotaged_mwm.serve
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background shell hands it down ignored
    if SABOTAGE == "full-disk":
        fill_disk_at(3000)
    if SABOTAGE == "interrupt-spawn":
        interrupt_on_spawning()
    if SABOTAGE == "drop-results":
        drop_results()
    main(prog_name="mwm")
