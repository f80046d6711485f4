"""Turn a config file and command-line flags into a checked request."""

import difflib
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mwmcli.errors import InputError
from mwmcli.experiment.small_text import read_small_text
from mwmcli.experiment.spec import Sweep
from mwmcli.experiment.values import parse_integers, parse_numbers
from mwmcli.support.cores import usable_cores

MAX_JOBS = 1024


@dataclass(frozen=True)
class Request:
    """A sweep, and where and how to run it. Only `sweep` affects the results."""

    sweep: Sweep
    output: Path
    jobs: int
    scheduler: str | None = None
    fresh: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.jobs <= MAX_JOBS:
            raise InputError(f"--jobs must be from 1 to {MAX_JOBS:,}, not {self.jobs}")
        if self.output.suffix.lower() != ".csv" or self.output.stem.lower().endswith(".runs"):
            raise InputError(
                f"{self.output}: the output's name must end in .csv, and not in .runs.csv; "
                "a spreadsheet opens that file, and `mwm plot` draws it"
            )
        if self.output.exists() and not self.output.is_file():
            raise InputError(f"{self.output} is not a regular file")

    @property
    def log(self) -> Path:
        return self.output.with_suffix(".runs.csv")


def make_request(config: Path | None, flags: Mapping[str, object]) -> Request:
    """Flags override the file; a flag that is None was not given."""
    options = read_config(config) if config else {}
    options |= {key: _convert(key, value) for key, value in flags.items() if value is not None}
    if "nodes" not in options:
        raise InputError(f"{config} does not set `nodes`; add it there, or give --nodes")
    output, jobs = options.pop("output", None), options.pop("jobs", usable_cores())
    scheduler, fresh = options.pop("scheduler", None), options.pop("fresh", False)
    sweep = Sweep(**options)
    default_output = Path("results", f"{config.stem if config else sweep.name}.csv")
    return Request(sweep, default_output if output is None else Path(output), jobs, scheduler, fresh)


def read_config(path: Path) -> dict[str, Any]:
    options = {}
    text = read_small_text(path, "a config file")
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f'{path} is not valid TOML: {error}; a line reads like nodes = "10..100"') from None
    for spelling, value in table.items():
        key = spelling.replace("-", "_")
        if key not in _CONVERTERS:
            likely = difflib.get_close_matches(key.lower(), _CONVERTERS, n=1)
            hint = f"did you mean {likely[0]!r}?" if likely else f"the keys are {', '.join(_CONVERTERS)}"
            raise InputError(f"{path}: unknown key {spelling!r}; {hint}")
        if key in options:
            raise InputError(f"{path}: {key} is set twice")
        try:
            options[key] = _convert(key, value)
        except InputError as error:
            raise InputError(f"{path}: {str(error).removeprefix('--')}") from None
    return options


def _convert(key: str, value: object) -> Any:
    return _CONVERTERS[key](key.replace("_", "-"), value)


def _as_typed(value: object) -> str:
    """A TOML value or array, as it would be typed after a flag."""
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _integers(name: str, value: object) -> tuple[int, ...]:
    return parse_integers(name, _as_typed(value))


def _integer(name: str, value: object) -> int:
    first, *others = _integers(name, value)
    if others:
        raise InputError(f"--{name} takes one number, not {value!r}")
    return first


def _numbers(name: str, value: object) -> tuple[float, ...]:
    return parse_numbers(name, _as_typed(value))


def _names(_: str, value: object) -> tuple[str, ...]:
    return tuple(name.strip().lower() for name in _as_typed(value).split(","))


def _name(name: str, value: object) -> str:
    return str(_text(name, value)).lower()


def _one(kind: type, description: str) -> Callable[[str, object], object]:
    def check(name: str, value: object) -> object:
        if type(value) is not kind:
            raise InputError(f"--{name} must be {description}, not {value!r}")
        return value

    return check


_flag, _text = _one(bool, "true or false"), _one(str, "text in quotes")
_CONVERTERS: dict[str, Callable[[str, object], object]] = {
    "nodes": _integers,
    "degree": _numbers,
    "iterations": _integers,
    "instances": _integers,
    "methods": _names,
    "family": _name,
    "max_weight": _integer,
    "seed": _integer,
    "all_cycles": _flag,
    "lp_solver": _name,
    "tie_break": _flag,
    "output": _text,
    "jobs": _integer,
    "scheduler": _text,
    "fresh": _flag,
}
