"""Tell what a solve found: as JSON, in plain words, and a line per round."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mwmcli import tie_break
from mwmcli.arrays import Int8s
from mwmcli.cycles import Cycle
from mwmcli.exact import could_pair_more
from mwmcli.formats.wording import counted
from mwmcli.graph import Graph
from mwmcli.relaxation import HALF, ONE
from mwmcli.result import Outcome, Result
from mwmcli.settings import METHODS, Settings

_NAMES_SHOWN = 15
_CYCLES_SHOWN = 3

_WHY_ROUNDED = {
    Outcome.FRACTIONAL: "edges were left at 1/2",
    Outcome.NO_ODD_CYCLE: "edges were left at 1/2, with no odd cycle among them that avoids the cycles added",
    Outcome.NOT_HALF_INTEGRAL: "some edges ended at values other than 0, 1/2 and 1",
    Outcome.NOT_A_MATCHING: "two of the edges chosen share a node",
}


def as_json(result: Result) -> dict[str, Any]:
    return {
        "method": result.method,
        "nodes": result.graph.n,
        "edges": result.graph.m,
        "outcome": result.outcome.value,
        "weight": result.weight,
        "optimum": result.optimum,
        "optimal": result.optimal,
        "error_bound": result.error_bound,
        "rounds": result.rounds,
        "hit_cap": result.hit_cap,
        "seconds": round(result.seconds, 6),
        "cycles": [[str(label) for label in cycle] for cycle in result.cycles],
        "matching": [[str(u), str(v), w] for u, v, w in result.graph.rows(result.edges)],
    }


def summary(result: Result, settings: Settings) -> Iterator[str]:
    """Sentences on what was found, whether it is optimal, and if not, why and what to try."""
    yield f"{_what_was_found(result)} {_verdict(result, settings)}"
    fell_short = result.outcome is not Outcome.INTEGRAL or result.optimal is False
    if fell_short:
        yield from _causes(result, settings)
    if result.hit_cap:
        capped = counted(sum(step.hit_cap for step in result.history), "round")
        yield f"In {capped}, messages still moved at the cap of {counted(settings.sweeps, 'iteration')}."
    if fell_short:
        yield f"Try {', or '.join(_remedies(result, settings))}."
    if result.error_bound:
        yield (
            "The weights have too many digits to scale exactly and were rounded, "
            f"which can move the optimum by at most {_rounded_up(result.error_bound)}."
        )
    yield from _about_singles(result, settings)


def trace(result: Result) -> Iterator[str]:
    """A line for each round: what x looked like, and what the loop did about it."""
    graph = result.graph
    if result.given_cycles:
        yield f"Start: {_cycle_list(graph, result.given_cycles)}."
    if not result.history:
        yield "The exact method has no rounds to trace."
    rounds = zip(result.history, result.x_4x_by_round(), strict=True)
    for number, (step, x_4x) in enumerate(rounds, start=1):
        cap = "hit the iteration cap; " if step.hit_cap else ""
        action = f"added {_cycle_list(graph, step.added)}" if step.added else f"stopped: {result.outcome}"
        yield f"Round {number}: {cap}{_describe_x(graph, x_4x)}; {action}."


def _what_was_found(result: Result) -> str:
    effort = ""
    if METHODS[result.method].adds_cycles:
        effort = f" ({counted(result.rounds, 'round')}, {counted(len(result.cycles), 'cycle')})"
    pairs = counted(len(result.edges), "pair")
    return f"{result.method} found {pairs} of weight {result.weight} in {result.seconds:.3f} s{effort}."


def _verdict(result: Result, settings: Settings) -> str:
    if result.method == "exact":
        aim = "lightest" if settings.minimize else "heaviest"
        if settings.pairs_first:
            among = "perfect matching" if settings.perfect else "matching with the most pairs"
            return f"This is optimal, the {aim} {among}; its certificate was checked."
        return "This is optimal; its certificate was checked."
    if result.optimum is None:
        return "It was not compared with the optimum."
    if result.optimal:
        return "This is optimal."
    gap = result.optimum - result.weight
    shown = gap if isinstance(gap, int) else f"{gap:.6g}"
    share = f" ({100 * gap / result.optimum:.3g}%)" if result.optimum else ""
    return f"This is not optimal: it is {shown}{share} below the optimum, {result.optimum}."


def _causes(result: Result, settings: Settings) -> Iterator[str]:
    if result.outcome is not Outcome.INTEGRAL:
        yield (
            f"The outcome is {result.outcome}: {_WHY_ROUNDED[result.outcome]}, "
            "so this matching was rounded from the last state."
        )
    elif METHODS[settings.method].relaxation == "lp":
        yield "The LP solver works in floating point, and can miss a difference this small."
    else:
        yield "BP ended on a matching, but that proves nothing: its beliefs can favour the wrong edges."
    fit = tie_break.fit(result.graph)
    if fit.coarsened:
        yield "The weights have too many digits for this method, which saw them without their last few."
    if settings.tie_break and not fit.noise_levels:
        yield "Weights this large, on this many nodes, leave no room for the noise that breaks ties."


def _remedies(result: Result, settings: Settings) -> Iterator[str]:
    method = METHODS[settings.method]
    if not settings.transform:
        yield "leaving out --no-transform"
    elif not method.adds_cycles and result.outcome is Outcome.FRACTIONAL:
        yield f"--method cp-{settings.method} to add odd cycles"
    elif method.relaxation == "bp":
        yield "--method cp-bp-damped"
    if result.hit_cap:
        yield "more --iterations"
    if not settings.tie_break:
        yield "leaving out --no-tie-break"
    yield "--method exact, which always finds the optimum"


def _about_singles(result: Result, settings: Settings) -> Iterator[str]:
    graph = result.graph
    singles = graph.n - 2 * len(result.edges)
    if not singles or not (result.optimal or settings.method == "exact"):
        return
    left = f"{singles:,} of the {counted(graph.n, 'node')} {'stays' if singles == 1 else 'stay'} single"
    weight_is_size = graph.m > 0 and graph.w.min() == graph.w.max() > 0
    if not (settings.max_cardinality or weight_is_size) and could_pair_more(graph, result.edges):
        option = "--max-cardinality" if settings.method == "exact" else "--method exact --max-cardinality"
        yield f"{left}, since only weight counts; {option} makes more pairs."
    else:
        yield f"{left}; no matching has more pairs."


def _describe_x(graph: Graph, x_4x: Int8s) -> str:
    support = np.flatnonzero(x_4x)
    ones, halves = np.count_nonzero(x_4x == ONE), np.count_nonzero(x_4x == HALF)
    others = len(support) - ones - halves
    value = float(np.dot(graph.weights.values(support), x_4x[support] / ONE))
    counts = f"{counted(int(ones), 'edge')} at 1, {halves:,} at 1/2"
    return f"{counts}{f', {others:,} at other values' if others else ''}, w.x = {value:.15g}"


def _cycle_list(graph: Graph, cycles: tuple[Cycle, ...]) -> str:
    shown = [_cycle_text(graph, cycle) for cycle in cycles[:_CYCLES_SHOWN]]
    if len(cycles) == 1:
        return f"the cycle {shown[0]}"
    return f"{len(cycles):,} cycles: {' '.join(shown)}{' ...' if len(cycles) > len(shown) else ''}"


def _cycle_text(graph: Graph, cycle: Cycle) -> str:
    names = [str(graph.labels[node]) for node in cycle.nodes[:_NAMES_SHOWN].tolist()]
    names = [name if name.isprintable() and "," not in name else repr(name) for name in names]
    rest = f", ... of {len(cycle.nodes):,} nodes" if len(cycle.nodes) > _NAMES_SHOWN else ""
    return f"({', '.join(names)}{rest})"


def _rounded_up(bound: float) -> str:
    """Two digits, and never less than the bound."""
    return f"{bound * 1.05:.2g}"
