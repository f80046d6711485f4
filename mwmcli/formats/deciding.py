"""The one place that decides what a grid means.

The user's options come first, and then the best fit. Among equals an edge list is read, with a warning that
names the others; equals without it are refused.
"""

from collections.abc import Callable
from dataclasses import dataclass

from mwmcli.errors import InputError
from mwmcli.formats.grid.cells import Grid
from mwmcli.formats.grid.footers import without_footers
from mwmcli.formats.known import FORMATS
from mwmcli.formats.meanings import points
from mwmcli.formats.meanings.claim import Claim, Content, Fit
from mwmcli.formats.meanings.edges import evidence as edges
from mwmcli.formats.meanings.matrix import evidence as matrix
from mwmcli.formats.options import ReadOptions


@dataclass(frozen=True)
class Meaning:
    format: str
    claim: Callable[[Grid], Claim]

    @property
    def title(self) -> str:
        return FORMATS[self.format].title

    @property
    def advice(self) -> str:
        return f"{self.title} (--format {self.format})"


EDGES = Meaning("edgelist", edges.claim)
MATRIX = Meaning("matrix", matrix.claim)
POINTS = Meaning("points", points.claim)


def read_grid(grid: Grid) -> tuple[str, Content]:
    """What the grid was taken for, and its content."""
    grid = without_footers(grid)
    if asked := _asked_for(grid.options):
        return asked.title, asked.claim(grid).read()
    trials = {meaning: grid.on_trial() for meaning in (EDGES, MATRIX, POINTS)}
    claims = {meaning: meaning.claim(trial) for meaning, trial in trials.items()}
    chosen, rivals = _choose({meaning: claim.fit for meaning, claim in claims.items()}, grid.options)
    others = " or ".join(rival.advice for rival in rivals)
    try:
        content = claims[chosen].read()
    except InputError as error:
        hint = f"{'' if str(error).endswith('?') else '.'} The table could also be {others}" if rivals else ""
        raise InputError(f"{error}{hint}") from None
    grid.document.adopt(trials[chosen].document)
    if rivals:
        grid.document.warnings.append(f"this was read as {chosen.title}, and could also be {others}")
    return chosen.title, content


def _asked_for(options: ReadOptions) -> Meaning | None:
    if options.asks_for_points:
        return POINTS
    return next((meaning for meaning in (EDGES, MATRIX) if meaning.format == options.format), None)


def _choose(fits: dict[Meaning, Fit], options: ReadOptions) -> tuple[Meaning, list[Meaning]]:
    """The meaning to read, and those that the user should hear of."""
    if options.columns or options.weight:
        if fits[MATRIX] == Fit.EVIDENT:
            option = "--columns" if options.columns else "--weight"
            raise InputError(f"this is a matrix, in which every cell is a weight; leave out {option}")
        return EDGES, [meaning for meaning in (MATRIX, POINTS) if fits[meaning] >= Fit.LIKELY > fits[EDGES]]
    if options.zeros and not options.unweighted and fits[MATRIX] >= max(fits[EDGES], Fit.SENSIBLE):
        return MATRIX, []
    best = max(fits.values())
    first, *equals = (meaning for meaning, fit in fits.items() if fit == best)
    if equals and (first != EDGES or best == Fit.STRAINED):
        readings = " or ".join(meaning.advice for meaning in (first, *equals))
        raise InputError(f"this table could be {readings}; say which")
    # An edge list was once the only meaning, so it is never passed over in silence on slight evidence.
    is_close = first != EDGES and best == Fit.SENSIBLE
    return first, [EDGES] if is_close else equals
