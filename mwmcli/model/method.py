"""All that the rest of the package may ask about a method."""

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from mwmcli.support.own_code import Code


class Look(NamedTuple):
    """How a method is plotted. Markers and dashes tell the methods apart in greyscale."""

    colour: str
    marker: str
    marker_size: float
    dashes: str | tuple[float, ...]
    width: float = 1.2
    hollow: bool = False


@dataclass(frozen=True)
class Method:
    relaxation: Literal["lp", "bp", "damped", "own"] | None
    """What gives x in each round; None for a method with no rounds."""
    adds_cycles: bool
    """It is a cutting-plane method, to which `--all-cycles` applies."""
    default_iterations: int | None = None
    """None if the method does not iterate."""
    revision: int = 1
    """Raise it whenever a change can alter an outcome, so that sweeps do not reuse older rows."""
    _: KW_ONLY
    run: str
    """The function from a `Problem` and `Parameters` to an `Ending`, as "module:name"."""
    name: str = ""
    solver: str | None = None
    """What makes its relaxation."""
    untransformed_solver: str | None = None
    """The same under `--no-transform`, if the method allows that."""
    narrator: str = ".cutting_planes"
    """The module of the report that puts its rounds into words."""
    proves: bool = False
    """It should end with a certificate of its own."""
    takes_cycles: bool = True
    """It can start from the odd cycles that `--cycle` names."""
    objectives: bool = False
    """It can put the number of pairs first, and minimize."""
    any_problem: bool = False
    """It can also make K pairs, fill capacities, shuffle ties, and take points as they are."""
    with_cycles: str | None = None
    """The method to suggest when this one leaves edges at 1/2."""
    steadier: str | None = None
    """The method to suggest when this one falls short in any other way."""
    code: "Code | None" = None
    """The function, if the method is a researcher's own."""
    look: Look = Look("#999933", "*", 6, "solid")  # noqa: RUF009

    @property
    def uses_lp_solver(self) -> bool:
        return self.relaxation == "lp"

    def solver_for(self, transform: bool) -> str | None:
        return self.solver if transform else self.untransformed_solver
