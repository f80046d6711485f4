"""From tables to a `Pairing`, by way of the steps that every problem takes."""

from dataclasses import fields, replace
from typing import Any

from mwmcli.errors import InputError, TooManyPairsError
from mwmcli.model.parameters import Parameters
from mwmcli.model.result import Result
from mwmcli.model.scaling.weights import scaled_weights
from mwmcli.rosters.options import PairOptions
from mwmcli.rosters.pairing import Pairing
from mwmcli.rosters.roster import Roster
from mwmcli.rosters.stating import stated
from mwmcli.rosters.trios import trios_for
from mwmcli.solving.methods import method_named
from mwmcli.solving.steps import solved
from mwmcli.support.wording import counted


def paired(roster: Roster, options: PairOptions) -> Pairing:
    statement = stated(roster, options)
    is_a_draw = not (roster.by or roster.choices)
    parameters = Parameters(method_named("exact"), shuffle=options.shuffle or is_a_draw, seed=options.seed)
    try:
        result = _unscaled(solved(statement.problem, parameters), statement.scale)
    except TooManyPairsError as error:
        raise InputError(
            f"there is no way to make {counted(error.pairs, 'pair')}: the most possible is {error.most:,}; "
            f"give --pairs {error.most}, or leave --pairs out"
        ) from None
    trios = []
    if options.trio:
        ends = result.graph.ends(result.edges)
        trios = trios_for(statement.problem, *ends, result.single_nodes, options.seed)
    parts: dict[str, Any] = {field.name: getattr(result, field.name) for field in fields(Result)}
    parts |= {"notes": (*roster.notes, *statement.notes), "warnings": (*roster.warnings, *statement.warnings)}
    return Pairing(**parts, roster=roster, statement=statement, joined=trios)


def _unscaled(result: Result, scale: float) -> Result:
    if scale == 1:
        return result
    graph = replace(
        result.graph, weights=scaled_weights(result.graph.weights.values() / scale), positions=None
    )
    weight = graph.weights.total(result.edges)
    return replace(result, graph=graph, weight=weight, optimum=weight, error_bound=result.error_bound / scale)
