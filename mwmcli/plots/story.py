"""What the panels of a drawing say: the rounds worth showing, and then the matching."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mwmcli.arrays import Int8s
from mwmcli.cycles import Cycle
from mwmcli.formats.wording import counted
from mwmcli.relaxation import HALF, ONE
from mwmcli.result import Outcome, Result
from mwmcli.settings import METHODS

_FIRST_ROUNDS, _LAST_ROUNDS = 3, 2

_WHY_STOPPED = {
    Outcome.INTEGRAL: "x is a matching, so the method stops.",
    Outcome.FRACTIONAL: "x is not a matching, and this method adds no cycles.",
    Outcome.NO_ODD_CYCLE: "Stuck: no new odd cycle among the edges at 1/2.",
    Outcome.NOT_HALF_INTEGRAL: "Stuck: some values are not 0, 1/2 or 1.",
    Outcome.NOT_A_MATCHING: "Stuck: two edges at 1 share a node.",
}


@dataclass(frozen=True, eq=False)
class Scene:
    """One panel. Its words and its x are about the whole graph, whatever part of it is drawn."""

    title: str
    caption: tuple[str, str]
    x_4x: Int8s
    in_model: tuple[Cycle, ...] = ()
    added: tuple[Cycle, ...] = ()


def tell(result: Result) -> list[Scene]:
    return [*_round_scenes(result), _matching_scene(result)]


def all_cycles(scenes: Sequence[Scene]) -> tuple[Cycle, ...]:
    return max((scene.in_model for scene in scenes), key=len)


def rounds_left_out(result: Result) -> list[str]:
    """A sentence on the rounds that have no panel, if there are any."""
    if not (skipped := _skipped(result)):
        return []
    which = f"Round {skipped[0]}" if len(skipped) == 1 else f"Rounds {skipped[0]} to {skipped[-1]:,}"
    return [f"{which} of {result.rounds:,} {'is' if len(skipped) == 1 else 'are'} not drawn."]


def _skipped(result: Result) -> range:
    return range(_FIRST_ROUNDS + 1, result.rounds - _LAST_ROUNDS + 1)


def _round_scenes(result: Result) -> Iterator[Scene]:
    in_model = list(result.given_cycles)
    for number, (step, x_4x) in enumerate(zip(result.history, result.x_4x_by_round(), strict=True), start=1):
        if number not in _skipped(result):
            title = f"Round {number:,}: {_model_name(result, len(in_model))}"
            action = _cut(step.added) if step.added else _WHY_STOPPED[result.outcome]
            yield Scene(title, (_values(result, x_4x), action), x_4x, tuple(in_model), step.added)
        in_model += step.added


def _model_name(result: Result, cycles: int) -> str:
    if METHODS[result.method].relaxation == "lp":
        return f"the LP with {counted(cycles, 'cycle')}" if cycles else "the bare LP"
    return f"BP with {counted(cycles, 'cycle') if cycles else 'no cycles'}"


def _values(result: Result, x_4x: Int8s) -> str:
    support = np.flatnonzero(x_4x)
    ones, halves = (int(np.count_nonzero(x_4x == value)) for value in (ONE, HALF))
    others = len(support) - ones - halves
    value = float(np.dot(result.graph.weights.values(support), x_4x[support] / ONE))
    rest = f", {others:,} other" if others else ""
    return f"{counted(ones, 'edge')} at 1, {halves:,} at 1/2{rest}; w·x = {_number(value)}."


def _cut(added: tuple[Cycle, ...]) -> str:
    if len(added) > 1:
        return f"Add {len(added):,} odd cycles of edges at 1/2."
    length = len(added[0].edges)
    return f"Add the {length:,}-cycle: x sums to {length // 2:,}.5 on it, over its limit of {length // 2:,}."


def _matching_scene(result: Result) -> Scene:
    x_4x = np.zeros(result.graph.m, dtype=np.int8)
    x_4x[result.edges] = ONE
    if result.optimum is None:
        verdict = "Not compared with the optimum."
    elif result.optimal:
        verdict = "This is optimal."
    else:
        verdict = f"Not optimal: the optimum is {_number(result.optimum)}."
    title = "The matching" if result.outcome is Outcome.INTEGRAL else "The matching, rounded from x"
    found = f"{result.method} found {counted(len(result.edges), 'pair')} of weight {_number(result.weight)}."
    return Scene(title, (found, verdict), x_4x)


def _number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.12g}"
