"""`mwm plot`."""

from pathlib import Path

import click

EXAMPLES = """\b
Examples:
  mwm plot
  mwm plot rates.csv -o figure.png
  mwm plot results/figure3-nodes.csv results/figure3-degree.csv -o figure3.pdf
  mwm plot rates.csv --y outcomes -o outcomes.svg
"""


@click.command(epilog=EXAMPLES)
@click.argument("summaries", metavar="[CSV]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(path_type=Path),
    help="A .png, .pdf or .svg file; repeatable.  [default: the first summary's name, as .png]",
)
@click.option(
    "--y",
    type=click.Choice(["failure-rate", "outcomes", "cycles", "weight-lost", "seconds"]),
    default="failure-rate",
    show_default=True,
    help="What to show. The seconds come from the run log beside the summary.",
)
@click.option(
    "--x",
    type=click.Choice(["nodes", "degree", "iterations"]),
    help="If several parameters vary, the one on the axis.  [default: the one with most values]",
)
@click.option("--title", "titles", multiple=True, help="Replaces a panel's title; give one for each panel.")
def plot(
    summaries: tuple[Path, ...], outputs: tuple[Path, ...], y: str, x: str | None, titles: tuple[str, ...]
) -> None:
    """Draw the summaries of sweeps: a panel for each file, against the parameter that varies.

    With no file it draws the newest summary here or in results/. Among several files, it passes over run
    logs and whatever else is not a summary.
    """
    from mwmcli.plots import check_picture_path

    for output in outputs:
        check_picture_path(output)

    from mwmcli.plots.panels import read_panels
    from mwmcli.plots.sources import choose_summaries

    chosen, notes = choose_summaries(summaries)
    panels = read_panels(chosen, x, titles, y)
    for note in notes:
        click.echo(note, err=True)

    from mwmcli.plots.sweep_figure import save_sweep_figure

    for output in outputs or (chosen[0].with_suffix(".png"),):
        save_sweep_figure(panels, y, output)
        click.echo(f"Wrote {output}.", err=True)
