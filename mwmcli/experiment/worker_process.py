"""The life of a local worker. NumPy must not load before `serve` has limited its threads."""

import gc
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
from contextlib import suppress
from multiprocessing.connection import Connection

import psutil

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def serve(connection: Connection, scratch: str, announces: bool) -> None:
    """Run batches until killed or orphaned. Temporary files go under `scratch`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    gc.set_threshold(100_000)  # importing Numba makes many objects and next to no garbage
    tempfile.tempdir = scratch
    sys.stdout = sys.stderr  # what a researcher's own code prints must not get into the table
    with suppress(OSError):  # nor what a solver prints that it starts; there may be no console
        os.dup2(2, 1)
    watcher = threading.Thread(target=_end_with_parent, args=(scratch,), daemon=True)
    watcher.start()

    from mwmcli.experiment.batch import run_batch
    from mwmcli.support.jit import announce_compiles

    if announces:
        announce_compiles()
    with suppress(EOFError, OSError):  # the parent is gone
        while True:
            for event in run_batch(connection.recv()):
                connection.send(event)
    watcher.join()


def kill_with_children(pid: int) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        process.suspend()  # or it could start another CBC after its children are listed
        try:
            _kill_children(process)
        finally:
            process.kill()


def _kill_children(process: psutil.Process) -> None:
    for child in process.children(recursive=True):
        with suppress(psutil.Error):
            child.kill()


def _end_with_parent(scratch: str) -> None:
    """A parent that was killed outright cannot clean up, so its workers do."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    try:
        _kill_children(psutil.Process())
        shutil.rmtree(scratch, ignore_errors=True)
    finally:
        os._exit(1)
