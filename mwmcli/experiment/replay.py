"""The command that takes one run of a sweep to `mwm solve` or `mwm shrink`."""

import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from mwmcli.experiment.given_graphs import GivenGraph
from mwmcli.experiment.records import Case, Own
from mwmcli.experiment.spec import Sweep
from mwmcli.experiment.tally import Ledger
from mwmcli.experiment.variables import expression_for
from mwmcli.model.parameters import Parameters
from mwmcli.support.own_code import Code


def replay(sweep: Sweep, case: Case, index: int, verb: str = "solve") -> str:
    """It is Python if the method or the graphs have no file."""
    own = next(point.own for point in sweep.points if case in point.cases)
    given = next((each for each in sweep.graphs if each.name == case.graph), None)
    code, options = own.methods.get(case.method), _options(case.parameters(own))
    if (given and not given.path) or any(each and not each.spec for each in (code, own.family)):
        python = _Python()
        graph = python.graph(given) if given else python.instance(case, index, own)
        method = python.function(code or case.method, "method")
        return python.explained(f"mwmcli.{verb}({_arguments(graph, method, **options)})")
    flags = _flags({"method": code.spec if code else case.method} | options)
    if given:
        file = f"./{given.path}" if str(given.path).startswith("-") else str(given.path)
        return f"mwm {verb} {shlex.quote(file)} {flags} {_flags(given.reading)}".rstrip()
    return f"{case.instance(index, own).command} | mwm {verb} - {flags}"


def failures_to_shrink(sweep: Sweep, ledger: Ledger) -> Iterator[str]:
    """For each method that fails, the command for its first failure on the smallest graphs."""
    for method in sweep.method_names:
        if failing := [case for case in sweep.counts if case.method == method and ledger.failed(case)]:
            case = min(failing, key=lambda case: (case.nodes * case.degree, -case.iterations))
            failed = ledger.failed(case)
            command = replay(sweep, case, (failed & -failed).bit_length() - 1, "shrink")
            output = f" -o small-{method}.edgelist" if command.startswith("mwm ") else ""
            yield f"To shrink a failure of {method}: {command}{output}"


def _options(parameters: Parameters) -> dict[str, Any]:
    names = ("iterations", "all_cycles", "lp_solver", "tie_break")
    return {
        name: value for name in names if (value := getattr(parameters, name)) != getattr(Parameters, name)
    }


def _flags(options: Mapping[str, Any]) -> str:
    words = []
    for name, value in options.items():
        words.append(f"--{'no-' * (value is False)}{name.replace('_', '-')}")
        if not isinstance(value, bool):
            words.append(",".join(map(str, value)) if isinstance(value, list | tuple) else str(value))
    return shlex.join(words)


class _Python:
    """Writes the parts of a call. An object that no variable holds gets a placeholder, and a comment."""

    def __init__(self) -> None:
        self._placeholders: list[str] = []

    def graph(self, given: GivenGraph) -> str:
        if given.path:
            return f"mwmcli.read_graph({_arguments(repr(str(given.path)), **given.reading)})"
        return self._object(given.source, "graph", f"graph {given.name}")

    def instance(self, case: Case, index: int, own: Own) -> str:
        family = self.function(own.family or case.family, "family")
        rest = _arguments(max_weight=case.max_weight, seed=case.seed, index=index)
        return f"mwmcli.instance({case.nodes}, {case.degree}, {family}, {rest})"

    def function(self, given: Code | str, role: str) -> str:
        if isinstance(given, str):
            return repr(given)
        return repr(given.spec) if given.spec else self._object(given.function, role, given.name)

    def explained(self, call: str) -> str:
        return f"{call}  # {', '.join(self._placeholders)}" if self._placeholders else call

    def _object(self, thing: object, placeholder: str, name: str) -> str:
        if expression := expression_for(thing):
            return expression
        self._placeholders.append(f"{placeholder} is your {name}")
        return placeholder


def _arguments(*written: str, **keywords: Any) -> str:
    return ", ".join([*written, *(f"{name}={value!r}" for name, value in keywords.items())])
