"""Each node's least and most pairs, from what the user says of names and groups."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from mwmcli.errors import InputError
from mwmcli.model.names import listed, nodes_named
from mwmcli.model.rules import Capacity, Load, Sides


class Loads(NamedTuple):
    least: list[int] | None = None
    most: list[int] | None = None
    warnings: tuple[str, ...] = ()


def loads(labels: Sequence[Any], first_group: int | None, capacity: Capacity) -> Loads:
    if capacity is None or capacity == 1:
        return Loads()
    warnings: tuple[str, ...] = ()
    if not isinstance(capacity, Sides):
        wanted, shared = _by_node(labels, first_group, capacity)
        if numbers := [name for name in shared if isinstance(name, int)]:
            warnings = (
                f"the capacity of {listed(numbers)} applies to both the row and the column of that number; "
                "mwmcli.Sides(rows, columns) gives each group its own",
            )
    elif first_group is None:
        raise InputError("mwmcli.Sides needs two groups, and this is one; for a matrix, give --bipartite")
    else:
        groups = labels[:first_group], labels[first_group:]
        wanted = [
            load
            for group, side in zip(groups, capacity, strict=True)
            for load in _by_node(group, None, side)[0]
        ]
    if tuple not in map(type, wanted):
        return Loads(None, wanted, warnings)
    if first_group is None:
        raise InputError(
            "least loads need two groups, and this is one. If its columns are two groups, give "
            "--bipartite; otherwise give only the most, and --max-cardinality to come as near as possible"
        )
    least, most = map(
        list, zip(*(load if type(load) is tuple else (0, load) for load in wanted), strict=True)
    )
    return Loads(least, most, warnings)


def _by_node(
    labels: Sequence[Any], first_group: int | None, capacity: Load | Mapping[Any, Load] | None
) -> tuple[list[Any], list[Any]]:
    """Each node's load, and the names that set those of two nodes."""
    if not isinstance(capacity, Mapping):
        return [1 if capacity is None else capacity] * len(labels), []
    groups = nodes_named(labels, first_group, capacity)
    if strangers := [name for name in capacity if name not in groups[0] and name not in groups[-1]]:
        known = f", whose names include {listed(labels[:3])}" if len(labels) else ""
        verb = "is" if len(strangers) == 1 else "are"
        raise InputError(f"--capacity names {listed(strangers)}, which {verb} not in the graph{known}")
    wanted: list[Any] = [1] * len(labels)
    for group in groups:
        for name, node in group.items():
            wanted[node] = capacity[name]
    return wanted, [name for name in groups[0] if name in groups[1]] if len(groups) > 1 else []
