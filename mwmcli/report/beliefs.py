"""The beliefs of a run as a table."""

import csv
import io
import math
from collections.abc import Sequence
from pathlib import Path

from mwmcli.formats.grid.formulas import guarded
from mwmcli.paper.beliefs import Beliefs
from mwmcli.support.files import atomic_write


def write_beliefs(rounds: Sequence[Beliefs], path: Path) -> None:
    with atomic_write(path) as stream:
        stream.write(b"round,iteration,source,target,belief\n")
        for number, beliefs in enumerate(rounds, start=1):
            names = [_cells(guarded(u), guarded(v)) for u, v in beliefs.ends]
            for iteration, values in enumerate(beliefs.values, start=1):
                lines = (
                    f"{number},{iteration},{name},{value + 0:.15g}\n"
                    for name, value in zip(names, values.tolist(), strict=True)
                    if not math.isnan(value)
                )
                stream.write("".join(lines).encode())


def _cells(*names: str) -> str:
    csv.writer(text := io.StringIO()).writerow(names)
    return text.getvalue().removesuffix("\r\n")
