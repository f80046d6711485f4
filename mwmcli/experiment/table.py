"""The table that `mwm sweep` prints: a line for each point, a column for each method."""

from collections.abc import Sequence

from mwmcli.experiment.summary import Row, swept_parameters


def format_table(rows: Sequence[Row]) -> str:
    methods = list(dict.fromkeys(row.case.method for row in rows))
    by_iterations = "iterations" in swept_parameters(rows)
    parameters = ["nodes", "degree", "iterations"] if by_iterations else ["nodes", "degree"]
    points: dict[tuple[str, ...], dict[str, str]] = {}
    for row in rows:
        point = (*(str(getattr(row.case, name) or _zero(name)) for name in parameters), str(row.instances))
        points.setdefault(point, {})[row.case.method] = _rate(row)
    lines = [[*parameters, "instances", *methods]]
    lines += [[*point, *(rates.get(method, "") for method in methods)] for point, rates in points.items()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    body = ("  ".join(map(str.rjust, line, widths)).rstrip() for line in lines)
    return "\n".join(["Failure rate in percent (95% interval)", *body])


def _zero(parameter: str) -> str:
    return "any" if parameter == "iterations" else "0"


def _rate(row: Row) -> str:
    low, high = row.interval
    return f"{100 * row.failure_rate:.1f} " + f"({100 * low:.1f}-{100 * high:.1f})".rjust(12)
