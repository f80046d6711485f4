"""The tables that `mwm sweep` prints: a line for each point, a column for each method."""

from collections.abc import Callable, Mapping, Sequence

from mwmcli.experiment.families import FILES
from mwmcli.experiment.paired import Paired
from mwmcli.experiment.records import Case
from mwmcli.experiment.summary import Row, pooled, swept_parameters
from mwmcli.model.result import Outcome


def format_table(rows: Sequence[Row]) -> str:
    rates = _table("Failure rate in percent (95% interval)", _points(rows), _rate)
    return f"{_table('How each method ends', rows, _ending)}\n\n{rates}" if rows[0].case.graph else rates


def format_tests(rows: Sequence[Row], tests: Mapping[Case, Paired], against: str) -> str:
    def test(row: Row) -> str:
        found = tests[row.case]
        return f"{found.fails_alone} : {found.other_fails_alone} " + f"(p {found.p_value:.2g})".rjust(12)

    title = f"Instances on which only this method fails : only {against} fails (McNemar's exact test)"
    return _table(title, [row for row in _points(rows) if row.case in tests], test)


def _points(rows: Sequence[Row]) -> Sequence[Row]:
    return pooled(rows) if rows[0].case.graph else rows


def _table(title: str, rows: Sequence[Row], entry: Callable[[Row], str]) -> str:
    methods = list(dict.fromkeys(row.case.method for row in rows))
    points: dict[tuple[str, ...], dict[str, str]] = {}
    by_iterations = "iterations" in swept_parameters(rows)
    for row in rows:
        place = _place(row, by_iterations)
        points.setdefault(tuple(map(str, place.values())), {})[row.case.method] = entry(row)
    lines = [[*place, *methods]]
    lines += [[*point, *(cells.get(method, "") for method in methods)] for point, cells in points.items()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join([title, *("  ".join(map(str.rjust, line, widths)).rstrip() for line in lines)])


def _place(row: Row, by_iterations: bool) -> dict[str, object]:
    case = row.case
    size = {"nodes": case.nodes, "degree": case.degree}
    iterations = {"iterations": case.iterations or "any"} if by_iterations else {}
    if case.graph:
        return {"graph": case.graph, **size, **iterations}
    if case.family == FILES:
        return {**iterations, "graphs": row.instances}
    return {**size, **iterations, "instances": row.instances}


def _rate(row: Row) -> str:
    low, high = row.interval
    return f"{100 * row.failure_rate:.1f} " + f"({100 * low:.1f}-{100 * high:.1f})".rjust(12)


def _ending(row: Row) -> str:
    if row.outcomes[Outcome.INTEGRAL]:
        return "suboptimal" if row.failures else "optimal"
    return next(outcome for outcome, count in row.outcomes.items() if count)
