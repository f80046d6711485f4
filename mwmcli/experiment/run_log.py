"""NAME.runs.csv: a row for each instance and method, appended as the work is done.

Each row ends in a checksum. It tells a whole row from a torn one, and shows if a spreadsheet has
rounded or respelled a value.
"""

import codecs
import csv
import os
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import Any

from mwmcli.errors import InputError, MwmError
from mwmcli.experiment.records import CASE_COLUMNS, CASE_TYPES, Case, Run, cell, csv_line
from mwmcli.experiment.values import plain_number
from mwmcli.model.result import Outcome

_RUN_COLUMNS = ("index", *Run._fields[2:], "format_version", "checksum")
_HEADERS = {version: csv_line((*case, *_RUN_COLUMNS)).encode() for version, case in CASE_COLUMNS.items()}
_CHECKSUM_LENGTH = 9
_SECONDS_BETWEEN_SYNCS = 5
WAY_OUT = "choose another -o, or start over with --fresh"


def log_beside(summary: Path) -> Path:
    return summary.with_suffix(".runs.csv")


class RunLog:
    """Read it to the end with `runs`, then add to it with `appending`. Without `runs`, it starts over."""

    def __init__(self, path: Path, way_out: str = WAY_OUT) -> None:
        self.path = path
        self._way_out = way_out
        self._version = 1
        self._sound_bytes = 0
        self._ends_in_newline = True

    def runs(self) -> Iterator[Run]:
        """The logged runs, without a torn last row. Any other damage is an error. Changes nothing."""
        if not self.path.exists():
            return
        with self.path.open("rb") as stream:
            for number, padded in enumerate(stream, start=1):
                stored = padded.rstrip(b"\0")  # a power cut can leave zeros at the end
                line = stored.replace(b'"', b"")  # a spreadsheet may quote
                if not line.endswith(b"\n") and self._is_torn(stored, is_header=number == 1):
                    return
                if number == 1:
                    self._check_header(line)
                elif line.strip(b", \t\r\n"):
                    yield self._parse(stored, number)
                self._sound_bytes += len(stored)
                self._ends_in_newline = line.endswith(b"\n")

    @contextmanager
    def appending(self, version: int = 1) -> Iterator["Appender"]:
        if version != self._version:  # it has no runs, or they would have been refused as another sweep's
            self._sound_bytes = 0
        with self.path.open("ab", buffering=0) as stream:
            stream.truncate(self._sound_bytes)
            appender = Appender(self.path, stream)
            if self._sound_bytes == 0:
                appender.write(_HEADERS[version])
            elif not self._ends_in_newline:
                appender.write(b"\n")
            yield appender
            os.fsync(stream.fileno())

    def _check_header(self, line: bytes) -> None:
        versions = {header.rstrip(): version for version, header in _HEADERS.items()}
        self._version = versions.get(line.removeprefix(codecs.BOM_UTF8).rstrip(), 0)
        if not self._version:
            raise InputError(
                f"{self.path} is not a run log of format 1 or 2, or a spreadsheet has changed "
                f"its columns, separator or encoding; restore it, {self._way_out}"
            )

    def _parse(self, line: bytes, number: int) -> Run:
        try:
            return _decode(_cells(line), self._version)
        except ValueError:
            raise InputError(
                f"{self.path}, line {number}: the row was changed after it was written, perhaps by a "
                f"spreadsheet; delete the line to have it computed again, {self._way_out}"
            ) from None

    def _is_torn(self, line: bytes, is_header: bool) -> bool:
        """Whether the last line is the start of one whose writing was cut short."""
        if is_header:
            return any(header.startswith(line.replace(b'"', b"")) for header in _HEADERS.values())
        cells, columns = _cells(line), len(CASE_COLUMNS[self._version]) + len(_RUN_COLUMNS)
        return (len(cells), len(cells[-1])) < (columns, _CHECKSUM_LENGTH) and (cells[0] or "0")[0].isdigit()


class Appender:
    """Unbuffered, so a row that was added outlives the process."""

    def __init__(self, path: Path, stream: FileIO) -> None:
        self._path = path
        self._stream = stream
        self._synced_at = time.monotonic()

    def add(self, run: Run) -> None:
        self.write(encode(run))

    def write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._stream.write(data) :]
            if time.monotonic() - self._synced_at > _SECONDS_BETWEEN_SYNCS:  # bounds what a power cut takes
                os.fsync(self._stream.fileno())
                self._synced_at = time.monotonic()
        except OSError as error:
            raise MwmError(f"cannot write {self._path}: {error.strerror or error}") from error


def encode(run: Run) -> bytes:
    version = run.case.format_version
    facts = [*map(cell, (*run.case[: len(CASE_COLUMNS[version])], *run[1:-1]))]
    return csv_line([*facts, f"{run.seconds:.6f}", str(version), _checksum(facts)]).encode()


def _cells(line: bytes) -> list[str]:
    text = line.decode(errors="replace").rstrip()
    with suppress(csv.Error):
        return next(csv.reader([text])) if '"' in text else text.split(",")
    return [text]


def _decode(cells: list[str], version: int) -> Run:
    *facts, seconds, stated_version, checksum = cells
    if checksum != _checksum(facts) or stated_version != str(version):
        raise ValueError(cells)
    *case, index, outcome, succeeded, weight, optimum, rounds, cycles, hit_cap = facts
    return Run(
        case=_decode_case(*case),
        instance=int(index),
        outcome=Outcome(outcome),
        succeeded=succeeded == "1",
        weight=_weight(weight),
        optimum=_weight(optimum),
        rounds=int(rounds),
        cycles=int(cycles),
        hit_cap=hit_cap == "1",
        seconds=float(seconds),
    )


def _weight(text: str) -> int | float:
    return int(text) if text.removeprefix("-").isdigit() else float(text)


@lru_cache(maxsize=4096)
def _decode_case(*cells: str) -> Case:
    readers: dict[type, Callable[[str], Any]] = {
        int: int,
        str: str,
        bool: lambda flag: flag == "1",
        float: lambda number: plain_number(float(number)),
    }
    kinds = CASE_TYPES.values()
    return Case(*(readers[kind](value) for kind, value in zip(kinds, cells, strict=False)))


def _checksum(facts: list[str]) -> str:
    """It leaves out the time, which no summary uses. The letter stops it from being read as a number."""
    return f"x{zlib.crc32(','.join(facts).encode()):08x}"
