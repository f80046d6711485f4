"""Follow a message's advice as a user would."""

import re
import shlex

from mwmcli import InputError
from mwmcli.cli.solve import solve as command
from mwmcli.formats import ReadOptions


def as_keywords(flags):
    """Through the command's own parser, so that the advice must also be spelled as it takes it."""
    given = command.make_context("solve", ["-", *shlex.split(flags)]).params
    return {name: given[name] for name in ReadOptions.__dataclass_fields__ if given.get(name) is not None}


def messages(load, text, **options):
    try:
        return "\n".join(load(text, **options).warnings)
    except InputError as error:
        return str(error)


def offers(message):
    return [found.strip() for found in re.findall(r", use (--[^;(\n]*)", message)]
