"""NAME.runs.csv: a row for each instance and method, appended as the work is done.

Each row ends in a checksum. It tells a whole row from a torn one, and shows if a spreadsheet has
rounded or respelled a value.
"""

import codecs
import os
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import Any

from mwmcli.errors import InputError, MwmError
from mwmcli.experiment.records import CASE_TYPES, FORMAT_VERSION, Case, Run, cell
from mwmcli.experiment.values import plain_number
from mwmcli.model.result import Outcome

COLUMNS = (*Case._fields, "index", *Run._fields[2:], "format_version", "checksum")
_HEADER = ",".join(COLUMNS).encode() + b"\n"
_CHECKSUM_LENGTH = 9
_SECONDS_BETWEEN_SYNCS = 5
WAY_OUT = "choose another -o, or start over with --fresh"


class RunLog:
    """Read it to the end with `runs`, then add to it with `appending`. Without `runs`, it starts over."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._sound_bytes = 0
        self._ends_in_newline = True

    def runs(self) -> Iterator[Run]:
        """The logged runs, without a torn last row. Any other damage is an error. Changes nothing."""
        if not self.path.exists():
            return
        with self.path.open("rb") as stream:
            for number, padded in enumerate(stream, start=1):
                stored = padded.rstrip(b"\0")  # a power cut can leave zeros at the end
                line = stored.replace(b'"', b"")  # a spreadsheet may quote; no value holds a quote or a comma
                if _is_torn(line, is_header=number == 1):
                    return
                if number == 1:
                    self._check_header(line)
                elif line.strip(b", \t\r\n"):
                    yield self._parse(line, number)
                self._sound_bytes += len(stored)
                self._ends_in_newline = line.endswith(b"\n")

    @contextmanager
    def appending(self) -> Iterator["Appender"]:
        with self.path.open("ab", buffering=0) as stream:
            stream.truncate(self._sound_bytes)
            appender = Appender(self.path, stream)
            if self._sound_bytes == 0:
                appender.write(_HEADER)
            elif not self._ends_in_newline:
                appender.write(b"\n")
            yield appender
            os.fsync(stream.fileno())

    def _check_header(self, line: bytes) -> None:
        if line.removeprefix(codecs.BOM_UTF8).rstrip() != _HEADER.rstrip():
            raise InputError(
                f"{self.path} is not a run log of format {FORMAT_VERSION}, or a spreadsheet has changed "
                f"its columns, separator or encoding; restore it, {WAY_OUT}"
            )

    def _parse(self, line: bytes, number: int) -> Run:
        try:
            return _decode(line)
        except ValueError:
            raise InputError(
                f"{self.path}, line {number}: the row was changed after it was written, perhaps by a "
                f"spreadsheet; delete the line to have it computed again, {WAY_OUT}"
            ) from None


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
    facts = ",".join(map(cell, (*run.case, *run[1:-1])))
    return f"{facts},{run.seconds:.6f},{FORMAT_VERSION},{_checksum(facts)}\n".encode()


def _decode(line: bytes) -> Run:
    facts, seconds, version, checksum = line.decode().rstrip().rsplit(",", 3)
    if checksum != _checksum(facts) or version != str(FORMAT_VERSION):
        raise ValueError(line)
    case, index, outcome, succeeded, weight, optimum, rounds, cycles, hit_cap = facts.rsplit(",", 8)
    return Run(
        case=_decode_case(case),
        instance=int(index),
        outcome=Outcome(outcome),
        succeeded=succeeded == "1",
        weight=int(weight),
        optimum=int(optimum),
        rounds=int(rounds),
        cycles=int(cycles),
        hit_cap=hit_cap == "1",
        seconds=float(seconds),
    )


@lru_cache(maxsize=4096)
def _decode_case(text: str) -> Case:
    readers: dict[type, Callable[[str], Any]] = {
        int: int,
        str: str,
        bool: lambda flag: flag == "1",
        float: lambda number: plain_number(float(number)),
    }
    kinds = CASE_TYPES.values()
    return Case._make(readers[kind](value) for kind, value in zip(kinds, text.split(","), strict=True))


def _checksum(facts: str) -> str:
    """It leaves out the time, which no summary uses. The letter stops it from being read as a number."""
    return f"x{zlib.crc32(facts.encode()):08x}"


def _is_torn(line: bytes, is_header: bool) -> bool:
    """Whether the line is the start of one whose writing was cut short."""
    if line.endswith(b"\n"):
        return False
    if is_header:
        return _HEADER.startswith(line)
    cells = line.split(b",")
    is_short = (len(cells), len(cells[-1])) < (len(COLUMNS), _CHECKSUM_LENGTH)
    return is_short and (not line or line[:1].isdigit())
