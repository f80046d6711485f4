"""`mwm generate`."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from mwmcli.files import atomic_write

EXAMPLES = """\b
Examples:
  mwm generate --nodes 50 --degree 5 -o graph.edgelist
  mwm generate --nodes 50 --degree 5 --index 7 | mwm solve - --method cp-bp
  mwm generate --nodes 1000 --family triangulation
"""
_ROWS_AT_ONCE = 1 << 16


@click.command(epilog=EXAMPLES, context_settings={"show_default": True})
@click.option("--nodes", type=int, required=True, help="Number of nodes.")
@click.option("--degree", type=float, default=5, help="Expected degree. A triangulation has its own.")
@click.option("--family", default="er", help="er (Erdos-Renyi), bipartite or triangulation.")
@click.option("--max-weight", type=int, default=1_000_000, help="Weights are integers from 1 to this.")
@click.option("--seed", type=int, default=0, help="The seed of the sweep.")
@click.option("--index", type=int, default=0, help="Which of the sweep's instances, from 0.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write here, not to standard output.")
def generate(output: Path | None, **parameters: Any) -> None:
    """Write one random graph, the same that a sweep would use."""
    import numpy as np

    from mwmcli import generate as instances

    instance = instances.Instance(**parameters)
    degree_given = click.get_current_context().get_parameter_source("degree") != ParameterSource.DEFAULT
    if degree_given and instance.degree != parameters["degree"]:
        click.echo(f"Note: --degree has no effect on the {instance.family} family.", err=True)
    graph = instances.generate(instance)
    rows = np.column_stack((graph.u, graph.v, graph.w))
    with atomic_write(output) if output and str(output) != "-" else nullcontext(sys.stdout.buffer) as stream:
        stream.write(f"# {instance.command}\n".encode())
        for start in range(0, graph.m, _ROWS_AT_ONCE):
            block = rows[start : start + _ROWS_AT_ONCE]
            stream.write(b"%d %d %d\n" * len(block) % tuple(block.ravel().tolist()))
