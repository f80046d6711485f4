"""The records that pass between the workers, the run log and the summary."""

from typing import NamedTuple, get_type_hints

from mwmcli.experiment.families import Instance
from mwmcli.model.parameters import Parameters
from mwmcli.model.result import Outcome
from mwmcli.solving.methods import method_named

FORMAT_VERSION = 1
SHARED_PARAMETERS = ("family", "max_weight", "seed", "all_cycles", "lp_solver", "tie_break")
"""These have one value throughout a sweep, and throughout its files."""


class Case(NamedTuple):
    """One method at one point: everything that a run depends on, apart from the instance's index."""

    nodes: int
    degree: float
    iterations: int
    """0 for a method that does not iterate."""
    method: str
    family: str
    max_weight: int
    seed: int
    all_cycles: bool
    lp_solver: str
    tie_break: bool
    revision: int

    def instance(self, index: int) -> Instance:
        return Instance(self.nodes, self.degree, self.family, self.max_weight, self.seed, index)

    def parameters(self) -> Parameters:
        """The parameters of `replay`'s command, on one thread since the workers fill the cores."""
        method = method_named(self.method)
        return Parameters(
            method,
            iterations=self.iterations or None,
            all_cycles=self.all_cycles and method.adds_cycles,
            lp_solver=self.lp_solver if method.uses_lp_solver else Parameters.lp_solver,
            tie_break=self.tie_break or method.relaxation is None,
            threads=1,
        )

    def replay(self, index: int) -> str:
        """The command that repeats this case's run on one instance."""
        parameters = self.parameters()
        options = {
            f"--method {self.method}": True,
            f"--iterations {parameters.iterations}": parameters.iterations is not None,
            "--all-cycles": parameters.all_cycles,
            f"--lp-solver {parameters.lp_solver}": parameters.lp_solver != Parameters.lp_solver,
            "--no-tie-break": not parameters.tie_break,
        }
        chosen = " ".join(option for option, applies in options.items() if applies)
        return f"{self.instance(index).command} | mwm solve - {chosen}"


CASE_TYPES = get_type_hints(Case)


class Task(NamedTuple):
    """One instance, and the cases to run on it."""

    instance: int
    cases: tuple[Case, ...]


class Run(NamedTuple):
    """What one method did on one instance."""

    case: Case
    instance: int
    outcome: Outcome
    succeeded: bool
    weight: int
    optimum: int
    rounds: int
    cycles: int
    hit_cap: bool
    seconds: float


class Fault(NamedTuple):
    """A run that ended in an error. It says nothing about the method, and is not logged."""

    case: Case
    instance: int
    reason: str


def cell(value: object) -> str:
    """A value as both CSV files write it. Flags are 1 or 0, which spreadsheets leave alone."""
    return str(int(value) if isinstance(value, bool) else value)
