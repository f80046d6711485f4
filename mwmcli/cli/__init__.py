"""The `mwm` command. Each subcommand parses, calls and prints, and imports heavy modules only when run."""

import sys
from typing import Any

import click

from mwmcli import __version__
from mwmcli.cli.compile import compile_kernels
from mwmcli.cli.generate import generate
from mwmcli.cli.pair import pair
from mwmcli.cli.plot import plot
from mwmcli.cli.process import prepare_process
from mwmcli.cli.shrink import shrink
from mwmcli.cli.solve import solve
from mwmcli.cli.sweep import sweep
from mwmcli.cli.terminal import harmless, while_read
from mwmcli.cli.termination import termination_as_interrupt
from mwmcli.errors import MwmError

EXAMPLES = """\b
Examples:
  mwm solve graph.edgelist
  mwm pair cohort.csv --between treat --by age,bmi
  mwm generate --nodes 50 --degree 5 | mwm solve - --method cp-bp
  mwm sweep --nodes 10..100 --degree 5 -o rates.csv
  mwm plot rates.csv -o figure.png
"""


class _Commands(click.Group):
    """Turns failures into one line and an exit status: 1 for bad input or failed work, 130 for Ctrl-C."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        """The entry of the installed command, and of `python -m mwmcli`."""
        prepare_process()
        with termination_as_interrupt():
            return super().__call__(*arguments, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with while_read(sys.stdout):
                super().invoke(ctx)
                sys.stdout.flush()
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(130)
        except MwmError as error:
            raise click.ClickException(harmless(str(error))) from error
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(harmless(f"{place}{error.strerror or error}")) from error
        except MemoryError as error:
            raise click.ClickException("there is not enough memory for this graph") from error


@click.group(cls=_Commands, epilog=EXAMPLES, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="mwm")
def main() -> None:
    """Maximum weight matching: exactly, or by belief propagation and LP with odd cycles."""


main.add_command(generate)
main.add_command(solve)
main.add_command(pair)
main.add_command(sweep)
main.add_command(plot)
main.add_command(compile_kernels)
main.add_command(shrink)
