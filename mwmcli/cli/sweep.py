"""`mwm sweep`."""

import signal
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from mwmcli.cli.solve import solve
from mwmcli.cli.solve_options import SectionedCommand
from mwmcli.cli.terminal import printing_aside, say
from mwmcli.solving.methods import METHODS

EXAMPLES = """\b
Examples:
  mwm sweep --nodes 10..100 --degree 5
  mwm sweep --nodes 50 --degree 2,3,5..45:5 --instances 1000 -o rates.csv
  mwm sweep --nodes 50 --iterations 10..10000:log --methods cp-lp,cp-bp
  mwm sweep --nodes 50 --methods cp-bp,idea.py:greedy --against cp-bp
  mwm sweep --graphs 'data/*.csv' -o mine.csv
  mwm sweep --config configs/figure3-nodes.toml --scheduler tcp://HOST:8786
"""


@click.command(cls=SectionedCommand, epilog=EXAMPLES)
@click.argument("more", nargs=-1, metavar="")
@click.option("--nodes", metavar="VALUES", help="Numbers of nodes.")
@click.option("--degree", metavar="VALUES", help="Expected degrees.  [default: 5]")
@click.option(
    "--iterations",
    metavar="VALUES",
    help="How often BP updates its messages in each round; a limit for the damped methods.",
)
@click.option(
    "--instances",
    metavar="N",
    help="How many graphs to try at each point, or a list with a count for each of --nodes.  [default: 100]",
)
@click.option(
    "--methods",
    metavar="LIST",
    help=f"From {', '.join(METHODS)}, or your own as FILE.py:NAME.  [default: lp,cp-lp,cp-bp]",
)
@click.option(
    "--family",
    metavar="NAME",
    help="er (the default), bipartite, triangulation, or your own as FILE.py:NAME.",
)
@click.option(
    "--graphs",
    metavar="PATH",
    multiple=True,
    help="Use the graphs in this file, folder or pattern, not random ones; repeatable.",
)
@click.option(
    "--against",
    metavar="METHOD",
    help="Test whether each other method differs from this one by more than chance.",
)
@click.option("--max-weight", type=int, help="Weights are integers from 1 to this.  [default: 1000000]")
@click.option("--seed", type=int, help="Chooses the instances.  [default: 0]")
@click.option(
    "--all-cycles/--one-cycle", default=None, help="How many odd cycles each round adds.  [default: one]"
)
@click.option(
    "--lp-solver",
    metavar="NAME",
    help="What solves the linear programs: cbc, highs, or any solver of PuLP's.  [default: cbc]",
)
@click.option("--tie-break/--no-tie-break", default=None, help="Noise that breaks ties.  [default: on]")
@click.option("--config", type=click.Path(path_type=Path), help="A TOML file of options; flags override it.")
@click.option(
    "-o",
    "--output",
    type=click.Path(),
    multiple=True,
    help="Write the summary to this .csv file.  [default: under results/]",
)
@click.option("--fresh/--resume", default=None, help="Discard earlier runs, or reuse them (the default).")
@click.option("--jobs", type=int, help="How many worker processes to run.  [default: all cores]")
@click.option(
    "--shard", metavar="K/N", help="Run only the K-th of N parts, from 1, as one task of a job array."
)
@click.option(
    "--merge",
    metavar="LOG",
    multiple=True,
    help="Take in the runs of another log, such as a shard's; repeatable.",
)
@click.option("--scheduler", metavar="tcp://HOST:PORT", help="Run on this Dask cluster.")
def sweep(config: Path | None, output: tuple[str, ...], more: tuple[str, ...], **options: Any) -> None:
    """Measure how often each method fails on random graphs, or on your own.

    Prints a table, and writes a summary (NAME.csv) and a log of the runs (NAME.runs.csv). Running
    the same command again resumes from the log.

    VALUES is a number, a list or a range: 50, 10,20,50, 10..100, 10..100:5 or 10..10000:log.
    """
    # An option that was left out must not override the config file.
    source = click.get_current_context().get_parameter_source
    flags = {name: value for name, value in options.items() if source(name) is not ParameterSource.DEFAULT}
    if config is None and not flags.keys() & {"nodes", "graphs"}:
        raise click.UsageError("give --nodes or --config, or --graphs")
    if len(set(output)) > 1:
        raise click.UsageError("give -o once: a sweep has one summary, and resumes from the log beside it")
    flags["output"] = output[0] if output else None
    if more:
        _take_expanded_pattern(more, flags)

    from mwmcli.experiment.options import make_request
    from mwmcli.experiment.paired import paired
    from mwmcli.experiment.replay import failures_to_shrink
    from mwmcli.experiment.session import run_sweep
    from mwmcli.experiment.table import format_table, format_tests

    with printing_aside():
        request = make_request(config, flags)
    _ignore_repeated_interrupts()
    ledger = run_sweep(request)
    if not (rows := list(ledger.rows())):
        say([f"This shard has no instance. Wrote {request.log}."])
        return
    click.echo(format_table(rows))
    if request.against and (tests := paired(request.sweep, ledger, request.against)):
        click.echo(f"\n{format_tests(rows, tests, request.against)}")
    if cap_hits := sum(row.cap_hits for row in rows):
        say([f"Note: {cap_hits:,} of the runs hit the iteration cap; see cap_hits."])
    say([*failures_to_shrink(request.sweep, ledger), f"Wrote {request.output} and {request.log}."])


sweep.params += [each for each in solve.params if getattr(each, "section", "") == "Reading"]


def _take_expanded_pattern(more: tuple[str, ...], flags: dict[str, Any]) -> None:
    """The shell leaves all but the first file as arguments. Pass over what a quoted pattern would."""
    from mwmcli.experiment.given_graphs import may_be_a_graph

    def is_kept(option: str, path: str) -> bool:
        is_log_to_merge = option == "merge" and path.endswith(".runs.csv")
        return is_log_to_merge or not Path(path).is_file() or may_be_a_graph(Path(path))

    given = [option for option in ("graphs", "merge") if option in flags]
    for path in more:
        if (option := "merge" if path.endswith(".runs.csv") else "graphs") in given:
            flags[option] += (path,)
        elif not given or is_kept("graphs", path):
            raise click.UsageError(f"got an unexpected extra argument ({path})")
    for option in given:
        flags[option] = tuple(path for path in flags[option] if is_kept(option, path)) or flags[option]


def _ignore_repeated_interrupts() -> None:
    """A second Ctrl-C must not cut short the clean-up after the first."""

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
