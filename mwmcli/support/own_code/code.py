"""What the rest of the package knows of a researcher's function."""

import hashlib
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from mwmcli.errors import MwmError

_MOST_FRAMES = 4


class OwnCodeError(MwmError):
    """A researcher's function raised an exception, or returned the wrong kind of thing."""


class Code(ABC):
    """A function that can be pickled whole, for a worker that shares no disk with us."""

    name: str
    """What results call it."""
    spec: str | None = None
    """What a command calls it; None if it has no file."""
    texts: Mapping[str, str]
    """The source of the researcher's files or cells, by file name."""

    @property
    @abstractmethod
    def function(self) -> Callable[..., Any]: ...

    @property
    @abstractmethod
    def revision(self) -> int:
        """It changes when the code does."""

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Report an exception with the researcher's own lines, and none of ours."""
        try:
            yield
        except (OwnCodeError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            places = [
                f"\n  {frame.filename}, line {frame.lineno}, in {frame.name}: {self._line(frame)}"
                for frame in traceback.extract_tb(error.__traceback__)
                if frame.filename in self.texts
            ]
            cause = f"{type(error).__name__}: {error}".removesuffix(": ")
            raise OwnCodeError(f"{self.name} raised {cause}{''.join(places[-_MOST_FRAMES:])}") from error

    def _line(self, frame: traceback.FrameSummary) -> str:
        lines, number = self.texts[frame.filename].split("\n"), frame.lineno or 0
        return lines[number - 1].strip() if 0 < number <= len(lines) else ""


def fingerprint(*parts: bytes) -> int:
    """Eleven digits, the most that a spreadsheet shows in full."""
    digest = hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).digest()
    return 10**10 + int.from_bytes(digest) % (9 * 10**10)
