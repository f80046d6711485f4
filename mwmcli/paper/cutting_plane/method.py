"""The paper's methods, in the form that the table of methods asks for."""

from pkgutil import resolve_name

from mwmcli.model.cycles import named_cycles
from mwmcli.model.graph import Graph
from mwmcli.model.parameters import Parameters
from mwmcli.model.problem import Problem
from mwmcli.model.result import Ending
from mwmcli.paper.cutting_plane.loop import advance, rounds
from mwmcli.paper.tie_break import working_graph


def run(problem: Problem[Graph], parameters: Parameters) -> Ending:
    assert parameters.solver is not None
    graph, given = problem.graph, named_cycles(problem.graph, parameters.cycles)
    relax = resolve_name(parameters.solver)(working_graph(graph, parameters), parameters)
    steps = rounds(graph, given, parameters)
    cycles = next(steps)
    while not isinstance(step := advance(steps, relax(cycles)), Ending):
        cycles = step
    return step
