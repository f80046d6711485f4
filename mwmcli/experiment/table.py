"""The table that `mwm sweep` prints: a line for each point, a column for each method."""

from collections.abc import Sequence

from mwmcli.experiment.summary import Row, swept_parameters


def format_table(rows: Sequence[Row]) -> str:
    methods = list(dict.fromkeys(row.case.method for row in rows))
    by_iterations = "iterations" in swept_parameters(rows)
    parameters = ["nodes", "degree", "iterations"] if by_iterations else ["nodes", "degree"]
    points: dict[tuple[str, ...], dict[str, str]] = {}
    for row in rows:
        values = (row.case.nodes, row.case.degree, row.case.iterations or "any")[: len(parameters)]
        point = (*map(str, values), str(row.instances))
        points.setdefault(point, {})[row.case.method] = _rate(row)
    lines = [[*parameters, "instances", *methods]]
    lines += [[*point, *(rates.get(method, "") for method in methods)] for point, rates in points.items()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    body = ("  ".join(map(str.rjust, line, widths)).rstrip() for line in lines)
    return "\n".join(["Failure rate in percent (95% interval)", *body])


def _rate(row: Row) -> str:
    low, high = row.interval
    return f"{100 * row.failure_rate:.1f} " + f"({100 * low:.1f}-{100 * high:.1f})".rjust(12)
