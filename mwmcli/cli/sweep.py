"""`mwm sweep`."""

import signal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from mwmcli.solving.methods import METHODS

if TYPE_CHECKING:
    from mwmcli.experiment.spec import Sweep

EXAMPLES = """\b
Examples:
  mwm sweep --nodes 10..100 --degree 5
  mwm sweep --nodes 50 --degree 2,3,5..45:5 --instances 1000 -o rates.csv
  mwm sweep --nodes 50 --iterations 10..10000:log --methods cp-lp,cp-bp
  mwm sweep --config configs/figure3-nodes.toml --scheduler tcp://HOST:8786
"""


# No option has a default here, so that one left out does not override the config file.
@click.command(epilog=EXAMPLES)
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
@click.option("--methods", metavar="LIST", help=f"From {', '.join(METHODS)}.  [default: lp,cp-lp,cp-bp]")
@click.option("--family", metavar="NAME", help="er (the default), bipartite or triangulation.")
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
@click.option("--scheduler", metavar="tcp://HOST:PORT", help="Run on this Dask cluster.")
def sweep(config: Path | None, output: tuple[str, ...], **flags: Any) -> None:
    """Measure how often each method fails on random graphs.

    Prints a table, and writes a summary (NAME.csv) and a log of the runs (NAME.runs.csv). Running
    the same command again resumes from the log.

    VALUES is a number, a list or a range: 50, 10,20,50, 10..100, 10..100:5 or 10..10000:log.
    """
    if config is None and flags["nodes"] is None:
        raise click.UsageError("give --nodes or --config")
    if len(set(output)) > 1:
        raise click.UsageError("give -o once: a sweep has one summary, and resumes from the log beside it")
    flags["output"] = output[0] if output else None

    from mwmcli.experiment.options import make_request
    from mwmcli.experiment.session import run_sweep
    from mwmcli.experiment.table import format_table

    request = make_request(config, flags)
    _note_idle_options(request.sweep)
    _ignore_repeated_interrupts()
    rows = run_sweep(request)
    click.echo(format_table(rows))
    if cap_hits := sum(row.cap_hits for row in rows):
        click.echo(f"Note: {cap_hits:,} of the runs hit the iteration cap; see cap_hits.", err=True)
    click.echo(f"Wrote {request.output} and {request.log}.", err=True)


def _note_idle_options(sweep: "Sweep") -> None:
    if sweep.iterations and not any(case.iterations for case in sweep.counts):
        click.echo("Note: --iterations has no effect on these methods.", err=True)
    if sweep.degree != type(sweep).degree and {case.degree for case in sweep.counts} != set(sweep.degree):
        click.echo(f"Note: --degree has no effect on the {sweep.family} family.", err=True)


def _ignore_repeated_interrupts() -> None:
    """A second Ctrl-C must not cut short the clean-up after the first."""

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
