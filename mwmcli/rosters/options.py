"""What the user can say about a roster."""

import csv
import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from mwmcli.errors import InputError
from mwmcli.model.metrics import METRICS
from mwmcli.model.rules import Rules, count
from mwmcli.support.wording import shown


@dataclass(frozen=True)
class PairOptions:
    """`mwmcli.pair` explains each field. Creating one checks it, and puts lists of columns in tuples."""

    id: Hashable = None
    by: Any = ()
    metric: str | None = None
    between: Any = None
    """Then the column, and the first group's value or None."""
    ratio: int = 1
    same: Any = ()
    different: Any = ()
    within: Any = ()
    """Then pairs of a column and a limit."""
    max_distance: float | None = None
    choices: Any = ()
    capacity: Any = None
    trio: bool = False
    pairs: int | None = None
    forbid: Any = ()
    avoid: Any = ()
    shuffle: bool = False
    seed: int = 0
    has_other: bool = False
    """Whether a second table is the second group."""

    def __post_init__(self) -> None:
        vars(self).update(
            {
                name: _columns(f"--{name}", getattr(self, name))
                for name in ("by", "same", "different", "choices")
            },
            between=_between(self.between),
            within=_within(self.within),
            max_distance=None if self.max_distance is None else _limit("--max-distance", self.max_distance),
            ratio=count("--ratio", self.ratio),
            pairs=None if self.pairs is None else count("--pairs", self.pairs),
            seed=count("--seed", self.seed),
            capacity=Rules(capacity=self.capacity).capacity,
            forbid=Rules(forbid=self.forbid).forbid,
            avoid=_avoided(self.avoid),
        )
        if self.metric not in (None, *METRICS):
            raise InputError(f"--metric must be one of {', '.join(METRICS)}, not {self.metric!r}")
        if not self.ratio:
            raise InputError("--ratio must be at least 1")
        for flag, column in self.columns:
            if not isinstance(column, Hashable):
                raise InputError(f"{flag} takes a column's name or number, not a {type(column).__name__}")
        self._check_combination()

    @property
    def columns(self) -> list[tuple[str, Hashable]]:
        """Every column that an option names, after that option's flag."""
        named = {
            "--id": () if self.id is None else (self.id,),
            "--between": self.between[:1] if self.between else (),
            "--within": [column for column, _ in self.within],
        } | {f"--{name}": getattr(self, name) for name in ("by", "same", "different", "choices")}
        return [(flag, column) for flag, columns in named.items() for column in columns]

    def _check_combination(self) -> None:
        other = "a second table"
        given = {flag for flag, _ in self.columns} | {
            name
            for name, is_given in (
                ("--metric", self.metric),
                ("--ratio", self.ratio > 1),
                ("--max-distance", self.max_distance is not None),
                ("--capacity", self.capacity is not None),
                ("--pairs", self.pairs is not None),
                ("--trio", self.trio),
                (other, self.has_other),
            )
            if is_given
        }
        for flag, rivals, reason in (
            ("--between", (other,), "each makes the two groups"),
            (
                "--choices",
                ("--by", "--between", other, "--same", "--different", "--within", "--ratio", "--trio"),
                "rows go to what they chose, and not to other rows",
            ),
            ("--trio", ("--between", other), "a trio is for the odd one of a single group"),
            ("--trio", ("--pairs",), "a trio is for someone who cannot be paired"),
        ):
            for rival in rivals:
                if {flag, rival} <= given:
                    raise InputError(f"{flag} and {rival} exclude each other: {reason}")
        for flag, needs, what in (
            ("--metric", {"--by"}, "--by, to say what is measured"),
            ("--max-distance", {"--by"}, "--by, to say what is measured"),
            ("--ratio", {"--between", other}, "two groups, from --between or a second table"),
            ("--capacity", {"--choices"}, "--choices; between two groups, use --ratio"),
        ):
            if flag in given and not needs & given:
                raise InputError(f"{flag} needs {what}")


def _columns(flag: str, given: Any) -> tuple[Hashable, ...]:
    """Text is split at commas, and a name that holds one goes in double quotes."""
    if isinstance(given, str):
        try:
            names = tuple(next(csv.reader([given], skipinitialspace=True)))
        except csv.Error:
            names = ()
        if not names or not all(names):
            raise InputError(f"{flag} takes columns with commas between them, not {shown(given)}")
        return names
    return () if given is None else tuple(given) if isinstance(given, Iterable) else (given,)


def _between(given: Any) -> tuple[Hashable, Any] | None:
    if isinstance(given, str):
        column, sign, value = given.partition("=")
        return column, value.strip() if sign else None
    if isinstance(given, list | tuple):
        if len(given) != 2:
            raise InputError("--between takes a column, or a column and the value of the first group")
        return given[0], given[1]
    return None if given is None else (given, None)


def _within(given: Any) -> tuple[tuple[Hashable, float], ...]:
    limits = []
    given = given.items() if isinstance(given, Mapping) else [given] if isinstance(given, str) else given
    for entry in given if isinstance(given, Iterable) else () if given is None else [given]:
        parts = entry.rsplit("=", 1) if isinstance(entry, str) else entry
        if not isinstance(parts, list | tuple) or len(parts) != 2:
            raise InputError(f"--within takes a column and a limit, such as 'age=3', not {entry!r}")
        limits.append((parts[0], _limit(f"the limit on {shown(str(parts[0]))} in --within", parts[1])))
    return tuple(limits)


def _limit(name: str, given: Any) -> float:
    try:
        limit = float(given)
    except (TypeError, ValueError, OverflowError):
        limit = math.nan
    if not 0 <= limit < math.inf:
        raise InputError(f"{name} must be a number from 0 up, not {given!r}")
    return limit


def _avoided(pairs: Any) -> Any:
    try:
        return Rules(forbid=pairs).forbid
    except InputError:
        raise InputError("avoid must be a list of pairs, such as [('Ann', 'Bob')]") from None
