import os
import subprocess
import sys

import pytest

KERNELS = """
import sys
import numpy as np
from mwmcli.support import jit

@jit.kernel
def count(cells, steps):
    for _ in range(steps):
        cells[0] += 1
    return cells[0]

@jit.kernel
def inverse(cells):
    cells[1] += 1
    return 1 / cells[0]

def cells(size=2):
    return np.zeros(size, dtype=np.int64)

jit.announce_compiles()
"""


class Machine:
    """Runs scripts that use two tiny kernels, each in a process of its own, starting with an empty cache."""

    def __init__(self, folder):
        self.folder, self.cache = folder, folder / "tiny" / "__pycache__"
        (folder / "tiny").mkdir()
        (folder / "tiny" / "__init__.py").write_text(KERNELS)
        inherited = {
            name: value for name, value in os.environ.items() if not name.startswith(("NUMBA", "MWM"))
        }
        self.env = inherited | {"XDG_CACHE_HOME": str(folder / "user"), "HOME": str(folder / "home")}

    def run(self, script, **env):
        """What the script printed, and what it said on standard error."""
        command = [sys.executable, "-c", f"from tiny import *\n{script}"]
        done = subprocess.run(
            command, cwd=self.folder, env=self.env | env, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
        return done.stdout.strip(), done.stderr

    def compiled(self, before="", **env):
        """Run one kernel compiled, and return what was said."""
        printed, said = self.run(f"{before}\nprint(count(cells(), 7))", MWM_KERNELS="compiled", **env)
        assert printed == "7"
        return said


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)
